// Limited-memory BFGS (Nocedal and Wright, "Numerical Optimization", chapter 7). With an L1 penalty, each step stays in
// one orthant (Andrew and Gao, 2007) and uses the curvature of only those coordinates that are free to move.
import type { Pacer } from '../../core/pacer.ts'
import { addMultiple, dot } from '../../core/vectors.ts'

const SUFFICIENT_FALL = 1e-4
const SUFFICIENT_FLATTENING = 0.9
const MOST_TRIALS = 40
// Values this close, relative to their size, differ by rounding alone.
const ROUNDING = 64 * Number.EPSILON

export interface Evaluation {
  /** Infinity or NaN where the function is undefined, which makes the search step back. */
  readonly value: number
  readonly gradient: Float64Array
}

/** It must not change the point, nor reuse the gradient's array. */
export type Objective = (point: Float64Array) => Evaluation | Promise<Evaluation>

export interface LbfgsOptions {
  readonly maxIter: number
  /** It has converged once no item of the gradient is larger. */
  readonly tol: number
  /** How many steps it remembers. */
  readonly memory?: number
  /** Adds Σ l1[i] × |point[i]| to the objective. */
  readonly l1?: Float64Array
  /** For a problem so large that the algebra of one step should not block the thread. */
  readonly pacer?: Pacer
}

export interface Iterate {
  /** 0 for the start. */
  readonly iteration: number
  readonly point: Float64Array
  /** With any L1 penalty. */
  readonly value: number
  /** The largest item of the gradient. */
  readonly steepness: number
  /** Set on the last iterate. `stalled` means that no step lowers the value, as happens at the limit of float64. */
  readonly end?: 'converged' | 'stalled' | 'out of iterations'
}

interface Position extends Evaluation {
  readonly point: Float64Array
  /** The gradient with the L1 penalty's: zero where that holds a coordinate at zero. */
  readonly slope: Float64Array
}

interface Pair {
  readonly step: Float64Array
  readonly change: Float64Array
}

export function largestSize(values: Float64Array): number {
  let largest = 0
  for (const value of values) largest = Math.max(largest, Math.abs(value))
  return largest
}

async function visit(objective: Objective, point: Float64Array, l1?: Float64Array): Promise<Position> {
  const { value, gradient } = await objective(point)
  if (!l1) return { point, value, gradient, slope: gradient }
  const slope = gradient.map((item, at) =>
    point[at] === 0
      ? Math.sign(item) * Math.max(Math.abs(item) - l1[at], 0)
      : item + Math.sign(point[at]) * l1[at],
  )
  return { point, gradient, slope, value: value + dot(l1, point.map(Math.abs)) }
}

/** The two-loop recursion. Undefined while no remembered step shows any curvature. */
async function newtonDirection(
  { point, slope }: Position,
  pairs: readonly Pair[],
  { l1, pacer }: LbfgsOptions,
) {
  const free = (values: Float64Array) =>
    l1 ? values.map((item, at) => (point[at] === 0 && slope[at] === 0 ? 0 : item)) : values
  const direction = slope.map((item) => -item)
  const used: (Pair & { curvature: number; share: number })[] = []
  for (const pair of pairs.toReversed()) {
    const [step, change] = [free(pair.step), free(pair.change)]
    const curvature = dot(step, change)
    if (!(curvature > Number.EPSILON * dot(change, change))) continue
    const share = dot(step, direction) / curvature
    addMultiple(direction, -share, change)
    used.push({ step, change, curvature, share })
    await pacer?.checkpoint()
  }
  if (used.length === 0) return undefined
  const scale = used[0].curvature / dot(used[0].change, used[0].change)
  const scaled = direction.map((item) => item * scale)
  for (const { step, change, curvature, share } of used.toReversed()) {
    addMultiple(scaled, share - dot(change, scaled) / curvature, step)
    await pacer?.checkpoint()
  }
  return scaled
}

/** A point along the direction that meets Wolfe's conditions, or else the last that fell enough. */
async function searchLine(objective: Objective, from: Position, direction: Float64Array, l1?: Float64Array) {
  const startSlope = dot(from.slope, direction)
  if (!(startSlope < 0)) return undefined
  let [short, long, length] = [0, Infinity, 1]
  let best: Position | undefined
  for (let trial = 0; trial < MOST_TRIALS; trial++) {
    const reach = length
    const point = from.point.map((item, at) => {
      const moved = item + reach * direction[at]
      const side = item === 0 ? -from.slope[at] : item
      return l1 && l1[at] > 0 && moved * side <= 0 ? 0 : moved
    })
    const promised = dot(
      from.slope,
      point.map((item, at) => item - from.point[at]),
    )
    const next = await visit(objective, point, l1)
    const rise = next.value - from.value
    // Where the values can no longer tell, the gradient still can.
    const isLevel = Math.abs(rise) <= ROUNDING * Math.abs(from.value)
    const fell = isLevel
      ? dot(next.slope, next.slope) < dot(from.slope, from.slope)
      : rise < 0 && rise <= SUFFICIENT_FALL * promised
    if (fell) {
      if (l1 || dot(next.slope, direction) >= SUFFICIENT_FLATTENING * startSlope) return next
      best = next
      short = length
      length = Math.min(4 * length, (length + long) / 2)
    } else if (isLevel) {
      break
    } else {
      long = length
      const lowestOfParabola = promised / (2 * (promised - rise))
      length = short > 0 ? (short + long) / 2 : length * Math.min(Math.max(lowestOfParabola || 0, 0.1), 0.5)
    }
  }
  return best
}

/** Yields the start and each point after it. The last has an `end`, and is also returned. */
export async function* lbfgs(
  objective: Objective,
  start: Float64Array,
  options: LbfgsOptions,
): AsyncGenerator<Iterate, Iterate, void> {
  const { maxIter, tol, memory = 10, l1 } = options
  let here = await visit(objective, start, l1)
  let pairs: Pair[] = []

  async function advance(): Promise<Position | undefined> {
    const direction = await newtonDirection(here, pairs, options)
    const next = direction && (await searchLine(objective, here, direction, l1))
    if (next) return next
    pairs = []
    const length = Math.max(Math.sqrt(dot(here.slope, here.slope)), 1)
    return searchLine(
      objective,
      here,
      here.slope.map((item) => -item / length),
      l1,
    )
  }

  for (let iteration = 0; ; iteration++) {
    const { point, value, gradient, slope } = here
    const iterate = { iteration, point, value, steepness: largestSize(slope) }
    const isFlat = iterate.steepness <= tol
    const next = isFlat || iteration >= maxIter ? undefined : await advance()
    if (!next) {
      const otherwise = iteration >= maxIter ? 'out of iterations' : 'stalled'
      const last = { ...iterate, end: isFlat ? 'converged' : otherwise } as const
      yield last
      return last
    }
    yield iterate
    const step = next.point.map((item, at) => item - point[at])
    pairs.push({ step, change: next.gradient.map((item, at) => item - gradient[at]) })
    if (pairs.length > memory) pairs.shift()
    here = next
  }
}
