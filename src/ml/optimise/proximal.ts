// Methods that step on the smooth part, and deal with the L1 term and the bounds exactly.
import { dot } from '../../core/vectors.ts'
import { lbfgsFrom } from './curvature.ts'
import { largestSize } from './lbfgs.ts'
import { along, areLevel, clamp, minus, moveTo, placeAt } from './problem.ts'
import type { End, Means, Move, Place, Problem } from './problem.ts'

const MOST_HALVINGS = 200
const TRIES_PER_COORDINATE = 3
const INNER_STEPS = 50
/** ADMM is sure to converge only once its stiffness stays as it is. */
const BALANCED_STEPS = 200

/** Soft thresholding, and then the bounds. */
function shrink({ l1, low, high }: Problem, value: number, axis: number, length: number): number {
  const size = Math.abs(value) - length * l1
  return clamp(size > 0 ? Math.sign(value) * size : 0, low[axis], high[axis])
}

export interface Stride {
  readonly next: Place
  readonly length: number
  /** The distance moved for each unit of length, which is zero only at a minimum. */
  readonly steepness: number
  /** The length that suits the curvature just met (Barzilai and Borwein, 1988). */
  readonly nextLength: number
}

/** Halves the length until the function bends no more than the step assumes. Nothing if no step is short enough. */
export function backtrack(
  problem: Problem,
  from: Place,
  longest: number,
  pointFor: (length: number) => Float64Array | undefined,
): Stride | undefined {
  for (let halvings = 0, length = longest; halvings < MOST_HALVINGS; halvings++, length /= 2) {
    const point = pointFor(length)
    if (!point) continue
    const step = minus(point, from.point)
    const square = dot(step, step)
    if (square === 0) {
      const isLost = length * largestSize(from.gradient) < Number.EPSILON * largestSize(point)
      return halvings > 0 || isLost ? undefined : { next: from, length, steepness: 0, nextLength: length }
    }
    const next = placeAt(problem, point)
    const curvature = dot(minus(next.gradient, from.gradient), step) / square
    const isSafe = areLevel(next.value, from.value)
      ? curvature <= 1 / length
      : next.value <= from.value + dot(from.gradient, step) + square / (2 * length)
    if (!isSafe || !Number.isFinite(curvature)) continue
    const nextLength = curvature > 0 ? Math.min(0.99 / curvature, 100 * length) : 2 * length
    return { next, length, steepness: largestSize(step) / length, nextLength }
  }
  return undefined
}

/** Beck and Teboulle, 2009. The momentum is dropped whenever it points uphill (O'Donoghue and Candès, 2015). */
export function* fista(problem: Problem, { tol }: Means): Generator<Move, End> {
  let here = placeAt(problem, problem.start)
  let [ahead, pace, longest] = [here, 1, 1]
  for (;;) {
    const { point, gradient } = ahead
    if (largestSize(gradient) <= tol && problem.l1 === 0 && ahead === here) return 'converged'
    const stride = backtrack(problem, ahead, longest, (length) =>
      point.map((item, axis) => shrink(problem, item - length * gradient[axis], axis, length)),
    )
    if (!stride) {
      if (ahead === here) return 'stalled'
      ;[ahead, pace] = [here, 1]
      continue
    }
    const { next } = stride
    yield moveTo(problem, next)
    if (stride.steepness <= tol) return 'converged'
    const step = minus(next.point, here.point)
    if (dot(minus(point, next.point), step) > 0) pace = 1
    const nextPace = (1 + Math.sqrt(1 + 4 * pace * pace)) / 2
    ahead = pace === 1 ? next : placeAt(problem, along(next.point, (pace - 1) / nextPace, step))
    ;[here, pace, longest] = [next, nextPace, 1.1 * stride.length]
  }
}

/** A step goes once through the coordinates, and brings each near its lowest with the others held. */
export async function* coordinateDescent(problem: Problem, { space, tol }: Means): AsyncGenerator<Move, End> {
  let here = placeAt(problem, problem.start)
  const lengths = here.point.map(() => 1)
  for (;;) {
    let [steepest, isStuck] = [0, false]
    for (const axis of lengths.keys()) {
      for (let tries = 0; tries < TRIES_PER_COORDINATE; tries++) {
        const { point, gradient } = here
        if (problem.l1 === 0 && Math.abs(gradient[axis]) <= tol) break
        const stride = backtrack(problem, here, lengths[axis], (length) =>
          point.with(axis, shrink(problem, point[axis] - length * gradient[axis], axis, length)),
        )
        isStuck ||= !stride
        if (!stride) break
        ;[here, lengths[axis]] = [stride.next, stride.nextLength]
        steepest = Math.max(steepest, stride.steepness)
        if (stride.steepness <= tol) break
      }
      await space.pacer.checkpoint()
    }
    if (steepest > 0) yield moveTo(problem, here)
    if (steepest <= tol) return isStuck ? 'stalled' : 'converged'
  }
}

/**
 * Boyd and others, 2011. One copy of the point minimises the smooth part, the other takes the L1 term and the bounds,
 * and a spring between them is stiffened or eased to keep the two residuals alike.
 */
export async function* admm(problem: Problem, means: Means): AsyncGenerator<Move, End> {
  const { objective, start } = problem
  let [smooth, sparse, strain] = [start, start, start.map(() => 0)]
  for (let step = 0, stiffness = 1; ; step++) {
    const anchor = minus(sparse, strain)
    function tethered(point: Float64Array) {
      const [{ value, gradient }, stretch] = [objective.evaluate(point), minus(point, anchor)]
      return {
        value: value + (stiffness * dot(stretch, stretch)) / 2,
        gradient: along(gradient, stiffness, stretch),
      }
    }
    let slope = 0
    const inner = { ...means, maxIter: INNER_STEPS, tol: means.tol / 10 }
    for await (const iterate of lbfgsFrom(smooth, tethered, 0, inner))
      [smooth, slope] = [iterate.point, iterate.steepness]
    const before = sparse
    sparse = along(smooth, 1, strain).map((item, axis) => shrink(problem, item, axis, 1 / stiffness))
    const gap = minus(smooth, sparse)
    yield moveTo(problem, { point: sparse, value: objective.value(sparse) })
    const [primal, dual] = [largestSize(gap), stiffness * largestSize(minus(sparse, before))]
    if (Math.max(primal, dual) <= means.tol) return slope <= means.tol ? 'converged' : 'stalled'
    let factor = 1
    if (step < BALANCED_STEPS && primal > dual) factor = 2
    if (step < BALANCED_STEPS && dual > 100 * primal) factor = 0.5
    stiffness *= factor
    strain = strain.map((item, axis) => (item + gap[axis]) / factor)
  }
}
