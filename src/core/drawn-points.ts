// Points drawn by hand, as a notebook keeps them: "A12.5,40 B70,33". The page writes them and the engine reads them.
import { CoppiceError } from './errors.ts'
import { formatCount, quote } from './words.ts'

export const SHEET = { width: 160, height: 100, mostPoints: 2000 } as const
export const DRAWN_CLASSES: readonly string[] = ['A', 'B', 'C', 'D', 'E', 'F']

export interface DrawnPoint {
  readonly x: number
  readonly y: number
  /** An index into `DRAWN_CLASSES`. */
  readonly label: number
}

export function writePoints(points: readonly DrawnPoint[]): string {
  const short = (value: number) => Math.round(value * 10) / 10
  return points.map(({ x, y, label }) => `${DRAWN_CLASSES[label]}${short(x)},${short(y)}`).join(' ')
}

export function readPoints(text: string): DrawnPoint[] {
  const words = text
    .trim()
    .split(/\s+/, SHEET.mostPoints + 1)
    .filter(Boolean)
  if (words.length > SHEET.mostPoints) {
    const most = formatCount(SHEET.mostPoints)
    throw new CoppiceError('limit-exceeded', `Draw: there are more than ${most} points, the limit.`)
  }
  return words.map((word, index) => {
    const [, letter, across, up] = /^([A-Z])(\d+(?:\.\d+)?),(\d+(?:\.\d+)?)$/.exec(word) ?? []
    const point = { x: Number(across), y: Number(up), label: DRAWN_CLASSES.indexOf(letter) }
    if (point.label >= 0 && point.x <= SHEET.width && point.y <= SHEET.height) return point
    throw new CoppiceError(
      'invalid-parameter',
      `Draw: point ${index + 1} must be like "A12.5,40": a class from A to F, then a place up to ` +
        `${SHEET.width},${SHEET.height}; got ${quote(word)}.`,
    )
  })
}
