// A linear machine by Newton's method on its weights w, which minimise ½|w|² plus each row's cost times its loss.
// A row pulls on w with a force that grows with its shortfall from the margin. The squared hinge's force has no limit.
// The hinge's jumps from 0 to the cost, so it is reached through ever stiffer ramps: the augmented Lagrangian method.
import type { ChosenRows } from '../../compute/row-sums.ts'
import type { Pacer } from '../../core/pacer.ts'
import { itemsAt, placesWhere } from '../../core/places.ts'
import { portableLog } from '../../core/random.ts'
import { inSlices } from '../../core/slices.ts'
import { addMultiple, dot } from '../../core/vectors.ts'
import type { Solving } from '../multiclass/contests.ts'

const MOST_CONJUGATE_STEPS = 500
const CONJUGATE_SHARE = 0.01
const MOST_LINE_STEPS = 40
const STIFFENING = 3
const MOST_STIFFNESS = 1e4

export interface LinearMachine {
  readonly weights: Float64Array
  /** The rows on the margin or on its wrong side. */
  readonly rows: Int32Array
  readonly steps: number
  readonly isSolved: boolean
}

export interface PrimalProblem {
  readonly data: ChosenRows
  readonly rows: Int32Array
  readonly signs: Float64Array
  readonly costs: Float64Array
  readonly isSquared: boolean
  readonly tolerance: number
  readonly mostSteps: number
  readonly pacer: Pacer
}

/** A row's force is its cost times (rest + stiffness × shortfall), kept between 0 and `limit`. */
interface Springs {
  readonly costs: Float64Array
  readonly limit: number
  rests: Float64Array
  stiffness: number
}

function stretchOf({ rests, stiffness, limit }: Springs, at: number, shortfall: number): number {
  return Math.min(Math.max(rests[at] + stiffness * shortfall, 0), limit)
}

/** Solves (I + XᵀFX) d = downhill roughly, by conjugate gradients with the diagonal as preconditioner. */
async function newtonDirection(
  data: ChosenRows,
  downhill: Float64Array,
  diagonal: Float64Array,
): Promise<Float64Array> {
  const direction = new Float64Array(downhill.length)
  const left = downhill.slice()
  const precondition = () => left.map((value, at) => value / diagonal[at])
  let search = precondition()
  let size = dot(left, search)
  const enough = CONJUGATE_SHARE * CONJUGATE_SHARE * size
  for (let step = 0; step < MOST_CONJUGATE_STEPS && size > enough; step++) {
    const bent = await data.sum('projected', search)
    addMultiple(bent, 1, search)
    const length = size / dot(search, bent)
    addMultiple(direction, length, search)
    addMultiple(left, -length, bent)
    const [next, before] = [precondition(), size]
    size = dot(left, next)
    addMultiple(next, size / before, search)
    search = next
  }
  return direction
}

/** The best length of a step along which the shortfalls shrink by `gains`: where the slope, a broken line, is zero. */
async function bestLength(
  springs: Springs,
  shortfalls: Float64Array,
  gains: Float64Array,
  own: { slope: number; bend: number },
  pacer: Pacer,
): Promise<number> {
  const { costs, limit, stiffness } = springs
  let [low, high, length] = [0, Infinity, 1]
  for (let step = 0; step < MOST_LINE_STEPS; step++) {
    let slope = own.slope + length * own.bend
    let bend = own.bend
    for (let at = 0; at < gains.length; at++) {
      const stretch = stretchOf(springs, at, shortfalls[at] - length * gains[at])
      slope -= costs[at] * stretch * gains[at]
      if (stretch > 0 && stretch < limit) bend += costs[at] * stiffness * gains[at] * gains[at]
    }
    const guess = length - slope / bend
    if (!(Math.abs(guess - length) > 1e-6 * length)) break
    if (slope > 0) high = length
    else low = length
    length = guess > low && guess < high ? guess : (low + high) / 2
    await pacer.checkpoint()
  }
  return length
}

export async function* solvePrimal(problem: PrimalProblem): Solving<LinearMachine> {
  const { data, rows, signs, costs, isSquared, tolerance, mostSteps, pacer } = problem
  const springs = {
    costs,
    limit: isSquared ? Infinity : 1,
    rests: new Float64Array(rows.length),
    stiffness: isSquared ? 2 : 0.5,
  }
  const weights = new Float64Array(data.columns)
  const shortfalls = new Float64Array(rows.length).fill(1)
  const [forces, bends] = [new Float64Array(rows.length), new Float64Array(rows.length)]
  function measureSprings(from: number, to: number): void {
    for (let at = from; at < to; at++) {
      const stretch = stretchOf(springs, at, shortfalls[at])
      forces[at] = costs[at] * stretch * signs[at]
      bends[at] = stretch > 0 && stretch < springs.limit ? costs[at] * springs.stiffness : 0
    }
  }
  let steps = 0
  const machine = (isSolved = false) => {
    return {
      weights: weights.slice(),
      rows: itemsAt(
        rows,
        placesWhere(rows.length, (at) => stretchOf(springs, at, shortfalls[at]) > 0),
      ),
      steps,
      isSolved,
    }
  }
  const digitsWanted = -portableLog(Math.min(tolerance, 0.5))
  for (let progress = 0; steps < mostSteps;) {
    await inSlices(pacer, rows.length, measureSprings)
    data.choose(rows, forces)
    const downhill = await data.sum('plain')
    addMultiple(downhill, -1, weights)
    data.choose(rows, bends)
    const diagonal = (await data.sum('squared')).map((sum) => sum + 1)
    const direction = await newtonDirection(data, downhill, diagonal)
    const gains = await data.products(rows, direction)
    for (let at = 0; at < gains.length; at++) gains[at] *= signs[at]
    const length = await bestLength(
      springs,
      shortfalls,
      gains,
      { slope: dot(weights, direction), bend: dot(direction, direction) },
      pacer,
    )
    await pacer.checkpoint()
    addMultiple(weights, length, direction)
    addMultiple(shortfalls, -length, gains)
    steps++

    // Both tests are in units of the margin, so neither depends on the units of the columns.
    let error = gains.reduce((most, gain) => Math.max(most, Math.abs(gain)), 0)
    if (!isSquared) {
      const rests = shortfalls.map((shortfall, at) => stretchOf(springs, at, shortfall))
      const slip =
        rests.reduce((most, rest, at) => Math.max(most, costs[at] && Math.abs(rest - springs.rests[at])), 0) /
        springs.stiffness
      if (error < 0.1 * slip && slip >= tolerance)
        Object.assign(springs, { rests, stiffness: Math.min(springs.stiffness * STIFFENING, MOST_STIFFNESS) })
      error = Math.max(error, slip)
    }
    if (error < tolerance) return machine(true)
    progress = Math.max(progress, steps / mostSteps, -portableLog(Math.min(error, 1)) / digitsWanted)
    yield { progress, label: `step ${steps}`, machine }
  }
  return machine()
}
