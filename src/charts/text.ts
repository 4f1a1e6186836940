export const FONT_FAMILY = "'Inter Variable', system-ui, sans-serif"

// The web font may arrive after a label is measured, and runs a little wider than most system fonts.
const SAFETY = 1.03

let ruler: CanvasRenderingContext2D | null | undefined

export function textWidth(text: string, size = 11, weight = 400): number {
  ruler ??= document.createElement('canvas').getContext('2d')
  if (!ruler) return text.length * size
  ruler.font = `${weight} ${size}px ${FONT_FAMILY}`
  return ruler.measureText(text).width * SAFETY
}

/** Cuts the middle out of text that is too wide: long names often differ only at the end. */
export function fitText(text: string, width: number, size = 11, weight = 400): string {
  if (textWidth(text, size, weight) <= width) return text
  const letters = Array.from(text)
  const shortened = (kept: number) =>
    `${letters.slice(0, Math.ceil(kept * 0.65)).join('')}…${letters.slice(letters.length - Math.floor(kept * 0.35)).join('')}`
  let [fits, tooLong] = [0, Math.min(letters.length, Math.ceil(width))]
  while (tooLong - fits > 1) {
    const middle = (fits + tooLong) >> 1
    if (textWidth(shortened(middle), size, weight) <= width) fits = middle
    else tooLong = middle
  }
  return shortened(fits)
}

export function widestText(texts: readonly string[], size = 11, weight = 400): number {
  return texts.reduce((widest, text) => Math.max(widest, textWidth(text, size, weight)), 0)
}
