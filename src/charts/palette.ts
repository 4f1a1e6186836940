import { hcl, rgb } from 'd3-color'
import { interpolateRgbBasis } from 'd3-interpolate'
import type { Colouring } from '../notebook/pictures/shapes.ts'

// They differ in lightness as well as hue, for colour-blind readers, and show on both light and dark paper.
const CLASSES = [
  '#4269d0',
  '#e8890c',
  '#1b9e77',
  '#d05fa8',
  '#5bbcec',
  '#b83a22',
  '#7b4fc4',
  '#bfb520',
  '#7d8890',
  '#8f6134',
]
const GOLDEN_ANGLE = 137.5
const RAMP_STEPS = 64
const ramp = interpolateRgbBasis(['#4b3b9c', '#2f6fb7', '#1fa187', '#a3c33b', '#f5a915'])

export const MISSING_COLOUR = '#a5aba6'

export function classColour(index: number): string {
  if (index < 0) return MISSING_COLOUR
  return CLASSES[index] ?? hcl(index * GOLDEN_ANGLE, 52, 48 + 12 * (index % 3)).formatHex()
}

export function rampColour(share: number): string {
  return ramp(share)
}

/** Turns a class's index or an amount into one of a short list of colours. The last is for missing values. */
export class Paints {
  readonly colours: readonly string[]
  readonly channels: readonly (readonly [red: number, green: number, blue: number])[]
  /** Each colour as 0xBBGGRR. */
  readonly words: Int32Array
  readonly #domain: readonly [number, number] | undefined

  constructor(colouring: Colouring | undefined) {
    this.#domain = colouring?.kind === 'amounts' ? colouring.domain : undefined
    const classCount = colouring?.kind === 'classes' ? colouring.labels.length : 1
    const colours = this.#domain
      ? Array.from({ length: RAMP_STEPS }, (_, step) => ramp(step / (RAMP_STEPS - 1)))
      : Array.from({ length: classCount }, (_, index) => classColour(index))
    this.colours = [...colours, MISSING_COLOUR]
    this.channels = this.colours.map((colour) => rgb(colour)).map(({ r, g, b }) => [r, g, b])
    this.words = Int32Array.from(this.channels, ([r, g, b]) => r | (g << 8) | (b << 16))
  }

  indexOf(paint: number): number {
    const missing = this.colours.length - 1
    if (!this.#domain) return paint < 0 ? missing : paint
    if (Number.isNaN(paint)) return missing
    const [low, high] = this.#domain
    const share = high > low ? (paint - low) / (high - low) : 0.5
    return Math.round(Math.min(Math.max(share, 0), 1) * (RAMP_STEPS - 1))
  }

  colourOf(paint: number): string {
    return this.colours[this.indexOf(paint)]
  }
}

export function paintsOfRows(colouring: Colouring | undefined): ArrayLike<number> | undefined {
  return colouring?.kind === 'classes' ? colouring.codes : colouring?.values
}
