// Turns whatever a figure shows (SVG, canvases and HTML text) into one self-contained image.
const SVG = 'http://www.w3.org/2000/svg'
const PADDING = 12
const PNG_SCALE = 2
const STYLES =
  `fill fill-opacity stroke stroke-width stroke-opacity stroke-dasharray stroke-linejoin paint-order
  opacity font-family font-size font-weight`.split(/\s+/)

function element(name: string, attributes: Record<string, string | number>): SVGElement {
  const made = document.createElementNS(SVG, name)
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, String(value))
  return made
}

function styledCopy(svg: SVGSVGElement): SVGElement {
  const copy = svg.cloneNode(true) as SVGSVGElement
  const copies = copy.querySelectorAll<SVGElement>('*')
  svg.querySelectorAll<SVGElement>('*').forEach((original, index) => {
    const style = getComputedStyle(original)
    const target = copies[index]
    // Drawing programs read attributes more reliably than CSS.
    if (original.style.transform)
      target.setAttribute('transform', original.style.transform.replaceAll('px', ''))
    target.removeAttribute('style')
    for (const name of STYLES) target.setAttribute(name, style.getPropertyValue(name))
  })
  return copy
}

/** Each word's place, or each letter's where a line ends within a word. */
function* piecesOf(text: Text): Generator<{ start: number; end: number; box: DOMRect }> {
  const range = document.createRange()
  const measure = (start: number, { length }: string) => {
    range.setStart(text, start)
    range.setEnd(text, start + length)
    return [...range.getClientRects()].map((box) => ({ start, end: start + length, box }))
  }
  for (const { 0: word, index } of text.data.matchAll(/\S+/g)) {
    const whole = measure(index, word)
    if (whole.length < 2) yield* whole
    else for (const letter of word.matchAll(/./gu)) yield* measure(index + letter.index, letter[0]).slice(-1)
  }
}

/** The lines into which the browser has broken a run of text. */
function linesOf(text: Text): { words: string; box: DOMRect }[] {
  const lines: { start: number; end: number; box: DOMRect }[] = []
  for (const piece of piecesOf(text)) {
    const line = lines.at(-1)
    if (line && Math.abs(line.box.top - piece.box.top) < 2) {
      const [left, right] = [
        Math.min(line.box.left, piece.box.left),
        Math.max(line.box.right, piece.box.right),
      ]
      line.box = new DOMRect(left, line.box.top, right - left, line.box.height)
      line.end = piece.end
    } else lines.push(piece)
  }
  return lines.map(({ start, end, box }) => ({ words: text.data.slice(start, end), box }))
}

const isSticky = (node: Node) => node instanceof Element && getComputedStyle(node).position === 'sticky'

function* partsOf(node: Node, origin: { left: number; top: number }): Generator<SVGElement> {
  const placeOf = ({ left, top, width, height }: DOMRect) => ({
    x: left - origin.left,
    y: top - origin.top,
    width,
    height,
  })
  if (node instanceof Text) {
    const { color, fontFamily, fontSize, fontWeight } = getComputedStyle(node.parentElement!)
    for (const { words, box } of linesOf(node)) {
      const { x, y, width, height } = placeOf(box)
      const font = { 'font-family': fontFamily, 'font-size': fontSize, 'font-weight': fontWeight }
      // The picture is opened without the page's font, and another may be wider.
      const fit = { textLength: width, lengthAdjust: 'spacingAndGlyphs' }
      yield Object.assign(
        element('text', { x, y: y + height * 0.8, fill: color, 'xml:space': 'preserve', ...font, ...fit }),
        { textContent: words },
      )
    }
  } else if (node instanceof HTMLCanvasElement) {
    yield element('image', { ...placeOf(node.getBoundingClientRect()), href: node.toDataURL() })
  } else if (node instanceof SVGSVGElement) {
    const copy = styledCopy(node)
    for (const [key, value] of Object.entries(placeOf(node.getBoundingClientRect())))
      copy.setAttribute(key, String(value))
    yield copy
  } else if (node instanceof HTMLElement && !node.matches('[data-no-export], .tooltip, button, select')) {
    const { position, overflowX, backgroundColor } = getComputedStyle(node)
    const place = placeOf(node.getBoundingClientRect())
    // What is held in place, such as a table's headings, covers what scrolls under it.
    if (position === 'sticky') yield element('rect', { ...place, fill: backgroundColor })
    const children = [...node.childNodes].toSorted((a, b) => Number(isSticky(a)) - Number(isSticky(b)))
    const parts = children.flatMap((child) => [...partsOf(child, origin)])
    const fits = node.scrollWidth <= node.clientWidth && node.scrollHeight <= node.clientHeight
    if (overflowX === 'visible' || fits) return yield* parts
    const clipped = element('svg', { ...place, viewBox: Object.values(place).join(' ') })
    clipped.append(...parts)
    yield clipped
  }
}

export function figureAsSvg(figure: HTMLElement): Blob {
  const box = figure.getBoundingClientRect()
  const size = { width: Math.ceil(box.width) + 2 * PADDING, height: Math.ceil(box.height) + 2 * PADDING }
  const svg = element('svg', size)
  const paper = element('rect', { ...size, fill: getComputedStyle(figure).backgroundColor })
  svg.append(paper, ...partsOf(figure, { left: box.left - PADDING, top: box.top - PADDING }))
  return new Blob([new XMLSerializer().serializeToString(svg)], { type: 'image/svg+xml' })
}

export async function figureAsPng(figure: HTMLElement): Promise<Blob> {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(figureAsSvg(figure)) })
  try {
    await image.decode()
    const canvas = new OffscreenCanvas(image.width * PNG_SCALE, image.height * PNG_SCALE)
    canvas.getContext('2d')!.drawImage(image, 0, 0, canvas.width, canvas.height)
    return await canvas.convertToBlob()
  } finally {
    URL.revokeObjectURL(image.src)
  }
}
