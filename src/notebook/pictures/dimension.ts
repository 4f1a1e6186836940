// Lays amounts or categories along an axis, with a place for missing values.
import { Random } from '../../core/random.ts'
import { axisAround } from './colouring.ts'
import type { Axis } from './shapes.ts'

const JITTER = 0.3
const MISSING_STRIP = 0.1

/** Something to draw rows by. A category's value is its index, and a missing value is NaN. */
export interface Dimension {
  readonly name: string
  readonly values: Float64Array
  readonly categories?: readonly string[]
  readonly isDate?: boolean
}

export interface Layout {
  readonly axis: Axis
  /** Of each row. Those that would fall on one line are spread a little. */
  readonly places: Float64Array
  placeOf(value: number): number
  valueAt(place: number): number
}

export function jittered(
  values: Float64Array,
  seed: number,
  reach: (value: number) => number = () => JITTER,
): Float64Array {
  const random = new Random(seed)
  return values.map((value) => value + reach(value) * (2 * random.uniform() - 1))
}

function categoryLayout({ name, values }: Dimension, names: readonly string[], seed: number): Layout {
  const hasGaps = values.includes(NaN)
  const categories = hasGaps ? [...names, 'missing'] : names
  const placeOfGap = hasGaps ? names.length : NaN
  const placeOf = (code: number) => (code >= 0 ? code : placeOfGap)
  return {
    axis: { label: name, domain: [-0.5, categories.length - 0.5], categories },
    places: jittered(values.map(placeOf), seed),
    placeOf,
    valueAt: (place) => (place < names.length - 0.5 ? Math.max(Math.round(place), 0) : NaN),
  }
}

export function layOut(dimension: Dimension, seed: number): Layout {
  const { name, values, categories, isDate } = dimension
  if (categories) return categoryLayout(dimension, categories, seed)
  const axis = axisAround(name, values, { isDate })
  if (!values.includes(NaN)) return { axis, places: values, placeOf: Number, valueAt: Number }
  const [low, high] = axis.domain
  const strip = (high - low) * MISSING_STRIP
  const placeOf = (value: number) => (Number.isNaN(value) ? low - strip / 2 : value)
  return {
    axis: { ...axis, domain: [low - strip, high], missingBelow: low },
    places: jittered(values.map(placeOf), seed, (place) => (place < low ? strip * JITTER : 0)),
    placeOf,
    valueAt: (place) => (place < low ? NaN : place),
  }
}

/** For want of a second dimension. */
export function bareLayout(rowCount: number): Layout {
  const places = jittered(new Float64Array(rowCount), 2)
  return { axis: axisAround('', places, { isBare: true }), places, placeOf: () => 0, valueAt: () => 0 }
}
