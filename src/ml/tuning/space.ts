// The values that a search may try, and their places in the unit cube, where samplers work.
import { checkKeys } from '../../core/check-params.ts'
import { CoppiceError } from '../../core/errors.ts'
import { isRecord } from '../../core/json.ts'
import type { Json, JsonObject } from '../../core/json.ts'
import type { Random } from '../../core/random.ts'
import type { Choice, Dimension, Range, Space } from '../../core/search-space.ts'
import { quote } from '../../core/words.ts'
import { loadMaths } from '../../compute/scalar-maths.ts'
import type { Maths } from '../../table/formula/values.ts'

const MOST_DIMENSIONS = 100
const MOST_CHOICES = 1000
const LARGEST = 1e15
const DRAWS_BEFORE_COUNTING = 50

export type ValuesIn<Given extends Space> = {
  readonly [Name in keyof Given]: ValueIn<Given[Name]>
}
type ValueIn<Given> = Given extends Choice ? Given['values'][number] : number

function checkDimension(name: string, given: unknown): Dimension {
  const owner = `The range of ${quote(name)}`
  const refuse = (rule: string) =>
    new CoppiceError('invalid-parameter', `${owner} ${rule}; got ${quote(given)}.`)
  const type = isRecord(given) ? given.type : undefined
  if (type === 'choice') {
    const { values } = checkKeys(owner, given, ['type', 'values'])
    if (!Array.isArray(values) || values.length === 0 || values.length > MOST_CHOICES)
      throw refuse(`must list from 1 to ${MOST_CHOICES} values`)
    const texts = Array.from(values, (value) => JSON.stringify(value) as string | undefined)
    if (texts.includes(undefined)) throw refuse('must list plain data, such as numbers and names')
    if (new Set(texts).size < texts.length) throw refuse('must list each value once')
    return { type, values: [...(values as Json[])] }
  }
  if (type !== 'integer' && type !== 'real') throw refuse('must have the type "integer", "real" or "choice"')
  const { low, high, log = false } = checkKeys(owner, given, ['type', 'low', 'high', 'log'])
  const isEnd = (end: unknown): end is number =>
    typeof end === 'number' && Math.abs(end) <= LARGEST && (type === 'real' || Number.isInteger(end))
  if (!isEnd(low) || !isEnd(high))
    throw refuse(`needs ${type === 'real' ? 'numbers' : 'whole numbers'} within ±1e15 as low and high`)
  if (low >= high) throw refuse('must have low below high')
  if (typeof log !== 'boolean') throw refuse('must have true or false as log')
  if (log && low <= 0) throw refuse('must start above 0 to be logarithmic')
  return { type, low, high, log }
}

export function checkSpace(given: unknown): Space {
  const entries = isRecord(given) ? Object.entries(given) : []
  if (entries.length === 0 || entries.length > MOST_DIMENSIONS) {
    const message = `The space must give ranges for 1 to ${MOST_DIMENSIONS} parameters; got ${quote(given)}.`
    throw new CoppiceError('invalid-parameter', message)
  }
  return Object.fromEntries(entries.map(([name, dimension]) => [name, checkDimension(name, dimension)]))
}

/** One parameter, laid along 0 to 1. Each whole number or choice owns a stretch. */
export interface Axis {
  readonly name: string
  readonly dimension: Dimension
  /** How many unordered values it has. It is 0 for a range. */
  readonly choices: number
  /** How many values it has in all. */
  readonly size: number
  readonly valueAt: (place: number) => Json
  /** NaN for a value that it does not hold. */
  readonly placeOf: (value: Json | undefined) => number
}

const stretchAt = (place: number, count: number) =>
  Math.min(Math.max(Math.floor(place * count), 0), count - 1)

function choiceAxis(name: string, dimension: Choice): Axis {
  const { values } = dimension
  const places = new Map(values.map((value, index) => [JSON.stringify(value), (index + 0.5) / values.length]))
  return {
    name,
    dimension,
    choices: values.length,
    size: values.length,
    valueAt: (place) => values[stretchAt(place, values.length)],
    placeOf: (value) => places.get(JSON.stringify(value)) ?? NaN,
  }
}

const same = (value: number) => value

function rangeAxis(name: string, dimension: Range, maths: Maths): Axis {
  const { low, high, log } = dimension
  const isWhole = dimension.type === 'integer'
  const [warp, unwarp] = log ? [maths.log, maths.exp] : [same, same]
  const margin = isWhole ? 0.5 : 0
  const start = warp(low - margin)
  const length = warp(high + margin) - start
  const holds = (value: unknown): value is number =>
    typeof value === 'number' && value >= low && value <= high && (!isWhole || Number.isInteger(value))
  return {
    name,
    dimension,
    choices: 0,
    size: isWhole ? high - low + 1 : Infinity,
    valueAt(place) {
      const exact = unwarp(start + place * length)
      // Adding 0 turns −0 into 0. Twelve digits make 0.001 of 0.0010000000000000002.
      const tidy = log ? Number(exact.toPrecision(12)) : exact
      const value = isWhole ? Math.round(exact) + 0 : tidy
      return Math.min(Math.max(value, low), high)
    },
    placeOf: (value) => (holds(value) ? (warp(value) - start) / length : NaN),
  }
}

/** A checked space. A point has a place on each axis. */
export class Cube {
  readonly space: Space
  readonly axes: readonly Axis[]
  readonly maths: Maths
  /** Every proposal looks at all earlier trials, so what is worked out for each is kept. */
  readonly #points = new WeakMap<JsonObject, Float64Array>()
  readonly #keys = new WeakMap<JsonObject, string>()

  constructor(space: Space, maths: Maths) {
    this.space = space
    this.maths = maths
    this.axes = Object.entries(space).map(([name, dimension]) =>
      dimension.type === 'choice' ? choiceAxis(name, dimension) : rangeAxis(name, dimension, maths),
    )
  }

  static async of(given: unknown): Promise<Cube> {
    return new Cube(checkSpace(given), await loadMaths())
  }

  get size(): number {
    return this.axes.reduce((product, { size }) => product * size, 1)
  }

  paramsAt(point: ArrayLike<number>): JsonObject {
    return Object.fromEntries(this.axes.map(({ name, valueAt }, index) => [name, valueAt(point[index])]))
  }

  pointOf(params: JsonObject): Float64Array {
    const point =
      this.#points.get(params) ?? Float64Array.from(this.axes, ({ name, placeOf }) => placeOf(params[name]))
    this.#points.set(params, point)
    return point
  }

  /** Moves a point to where its values lie. */
  snap(point: Float64Array): Float64Array {
    return point.map((place, index) => {
      const { size, placeOf, valueAt } = this.axes[index]
      return size === Infinity ? Math.min(Math.max(place, 0), 1) : placeOf(valueAt(place))
    })
  }

  randomPoint(random: Random): Float64Array {
    return Float64Array.from(this.axes, () => random.uniform())
  }

  /** Tells whether none of the trials has some values. */
  novelty(trials: readonly { readonly params: JsonObject }[]): (params: JsonObject) => boolean {
    const tried = new Set(trials.map(({ params }) => this.#keyOf(params)))
    return (params) => !tried.has(this.#keyOf(params))
  }

  #keyOf(params: JsonObject): string {
    const key = this.#keys.get(params) ?? JSON.stringify(this.axes.map(({ name }) => params[name]))
    this.#keys.set(params, key)
    return key
  }

  /** Random values that are new, or nothing if all have been tried. */
  draw(random: Random, isNew: (params: JsonObject) => boolean): JsonObject | undefined {
    for (let attempt = 0; attempt < DRAWS_BEFORE_COUNTING; attempt++) {
      const params = this.paramsAt(this.randomPoint(random))
      if (isNew(params)) return params
    }
    const { size } = this
    for (let index = 0; index < size && size < Infinity; index++) {
      const params = this.#combination(index)
      if (isNew(params)) return params
    }
    return undefined
  }

  #combination(index: number): JsonObject {
    let rest = index
    const entries = this.axes.map(({ name, dimension, size }) => {
      const digit = rest % size
      rest = Math.floor(rest / size)
      return [name, dimension.type === 'choice' ? dimension.values[digit] : dimension.low + digit] as const
    })
    return Object.fromEntries(entries)
  }
}
