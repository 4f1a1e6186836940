// Methods that keep to constraints of any smooth shape.
import { addMultiple, dot } from '../../core/vectors.ts'
import { lbfgsFrom } from './curvature.ts'
import { largestSize } from './lbfgs.ts'
import { along, clamp, LEEWAY, minus, moveTo, placeAt, violationAt } from './problem.ts'
import type { End, Means, Move, Problem } from './problem.ts'
import { backtrack } from './proximal.ts'

const MOST_SWEEPS = 500
const MOST_CORRECTIONS = 40
const MOST_ENTRIES = 10
const INNER_STEPS = 100
const MOST_ROUNDS = 60
const STIFFEST = 1e14
const ROUNDING = 4 * Number.EPSILON

const withinBounds = ({ low, high }: Problem, point: Float64Array) =>
  point.map((item, axis) => clamp(item, low[axis], high[axis]))

/** The nearest point to `target` within the bounds and the constraints' tangent planes at `base` (Hildreth, 1957). */
function nearestWithinPlanes(problem: Problem, base: Float64Array, target: Float64Array): Float64Array {
  const planes = problem.constraints.map(({ evaluate, isEquality }) => ({
    ...evaluate(base),
    isEquality,
    push: 0,
  }))
  const pushed = target.slice()
  let point = withinBounds(problem, pushed)
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    let furthest = 0
    for (const plane of planes) {
      const { value, gradient, isEquality, push } = plane
      const square = dot(gradient, gradient)
      if (!(square > 0)) continue
      const wanted = push + (value + dot(gradient, minus(point, base))) / square
      plane.push = isEquality ? wanted : Math.max(wanted, 0)
      addMultiple(pushed, push - plane.push, gradient)
      point = withinBounds(problem, pushed)
      furthest = Math.max(furthest, Math.abs(push - plane.push) * Math.sqrt(square))
    }
    if (!(furthest > ROUNDING * largestSize(pushed))) break
  }
  return point
}

/** Newton's corrections, back onto constraints that curve away from their planes. */
function restored(problem: Problem, from: Float64Array): Float64Array | undefined {
  let [point, violation] = [from, violationAt(problem, from)]
  for (let correction = 0; correction < MOST_CORRECTIONS && violation > 0; correction++) {
    const next = nearestWithinPlanes(problem, point, point)
    const left = violationAt(problem, next)
    if (left === Infinity || (left >= violation && violation <= LEEWAY)) break
    ;[point, violation] = [next, left]
  }
  return violation <= LEEWAY ? point : undefined
}

/** The exact projection for bounds and linear constraints, and Rosen's gradient projection (1961) for curved ones. */
export async function* projectedGradient(problem: Problem, means: Means): AsyncGenerator<Move, End> {
  const { start } = problem
  let entry = restored(problem, start)
  // Corrections lead nowhere from a place, such as the centre of a circle, where a constraint has no slope.
  for (let tries = 0; !entry && tries < MOST_ENTRIES; tries++) {
    await means.space.pacer.checkpoint()
    const nearby = start.map((item) => item + means.random.normal())
    entry = restored(problem, withinBounds(problem, nearby))
  }
  if (!entry) return 'infeasible'
  let here = placeAt(problem, entry)
  if (entry !== start) yield here
  for (let longest = 1; !(largestSize(here.gradient) <= means.tol);) {
    const { point, gradient } = here
    const slack = 16 * ROUNDING * dot(gradient.map(Math.abs), point.map(Math.abs))
    const stride = backtrack(problem, here, longest, (length) => {
      const next = restored(problem, nearestWithinPlanes(problem, point, along(point, -length, gradient)))
      const step = next && minus(next, point)
      // A true projection always passes. This one fails if the constraints bend too much over the step.
      return step && dot(gradient, step) + dot(step, step) / (2 * length) <= slack ? next : undefined
    })
    if (!stride) return 'stalled'
    if (stride.next !== here) yield stride.next
    if (stride.steepness <= means.tol) break
    ;[here, longest] = [stride.next, stride.nextLength]
  }
  return 'converged'
}

/** A constraint or a bound, with its multiplier. */
interface Wall {
  readonly isEquality: boolean
  /** Gives the excess, and a way to add a multiple of its gradient. */
  readonly measure: (point: Float64Array) => [number, (total: Float64Array, factor: number) => void]
  multiplier: number
}

function wallsOf({ constraints, low, high }: Problem): Wall[] {
  const curved = constraints.map(({ evaluate, isEquality }): Wall => ({
    isEquality,
    multiplier: 0,
    measure(point) {
      const { value, gradient } = evaluate(point)
      return [value, (total, factor) => addMultiple(total, factor, gradient)]
    },
  }))
  const flat = (ends: Float64Array, sign: number) =>
    [...ends.keys()]
      .filter((axis) => Number.isFinite(ends[axis]))
      .map((axis): Wall => ({
        isEquality: false,
        multiplier: 0,
        measure: (point) => [
          sign * (point[axis] - ends[axis]),
          (total, factor) => (total[axis] += sign * factor),
        ],
      }))
  return [...curved, ...flat(low, -1), ...flat(high, 1)]
}

/** The method of multipliers (Hestenes, Powell and Rockafellar), with L-BFGS inside. Each step of that is a step. */
export async function* augmentedLagrangian(problem: Problem, means: Means): AsyncGenerator<Move, End> {
  const { objective, l1 } = problem
  const walls = wallsOf(problem)
  const plainValues = new WeakMap<Float64Array, number>()
  let [point, stiffness, lastBreach] = [problem.start, 10, Infinity]
  /** The excess that counts: an inequality lets go once its multiplier would turn negative. */
  const felt = ({ isEquality, multiplier }: Wall, excess: number) =>
    isEquality ? excess : Math.max(excess, -multiplier / stiffness)

  function lagrangian(at: Float64Array) {
    const { value: plain, gradient } = objective.evaluate(at)
    plainValues.set(at, plain)
    let value = plain
    for (const wall of walls) {
      const [excess, addSlope] = wall.measure(at)
      const breach = felt(wall, excess)
      value += breach * (wall.multiplier + (stiffness * breach) / 2)
      if (breach === excess) addSlope(gradient, wall.multiplier + stiffness * breach)
    }
    return { value, gradient }
  }

  const runaway = 1e6 * Math.max(largestSize(point), 1)
  for (let round = 0; round < MOST_ROUNDS && stiffness <= STIFFEST; round++) {
    const from = point
    let end: End | undefined
    for await (const iterate of lbfgsFrom(from, lagrangian, l1, { ...means, maxIter: INNER_STEPS })) {
      const isThroughWall = () => walls.some((wall) => felt(wall, wall.measure(iterate.point)[0]) > runaway)
      if (largestSize(iterate.point) > runaway && isThroughWall()) break
      ;({ point, end } = iterate)
      if (iterate.iteration > 0) yield moveTo(problem, { point, value: plainValues.get(point)! })
    }
    if (!end) {
      // The function falls faster beyond the walls than they rise.
      ;[point, stiffness] = [from, 10 * stiffness]
      continue
    }
    const breaches = Float64Array.from(walls, (wall) => felt(wall, wall.measure(point)[0]))
    for (const [index, wall] of walls.entries()) wall.multiplier += stiffness * breaches[index]
    const breach = largestSize(breaches)
    const isInside = breach <= Math.min(means.tol, LEEWAY) / 100
    if (isInside && end !== 'out of iterations') {
      const inside = withinBounds(problem, point)
      if (largestSize(minus(inside, point)) > 0)
        yield moveTo(problem, { point: inside, value: objective.value(inside) })
      return end
    }
    if (isInside) round--
    else if (breach > lastBreach / 10) stiffness *= 10
    lastBreach = breach
  }
  return 'stalled'
}
