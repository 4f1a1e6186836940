// Sequential minimal optimisation, a working set at a time. The steps within a set touch only its own small kernel matrix.
// The other rows then catch up with all of those steps at once, which is work enough to share between threads.
import { roundUp } from '../../compute/block.ts'
import { pairSolver, partOf } from '../../compute/dual-problem.ts'
import type { DualProblem } from '../../compute/dual-problem.ts'
import { KernelCache } from '../../compute/kernel-cache.ts'
import { kernelCost, KernelTargets } from '../../compute/kernel-rows.ts'
import type { KernelPoints, WeightedPoints } from '../../compute/kernel-rows.ts'
import type { Workspace } from '../../compute/workspace.ts'
import { itemsAt, placesWhere } from '../../core/places.ts'
import { portableLog, sequence } from '../../core/random.ts'
import { formatCount } from '../../core/words.ts'
import type { Solving } from '../multiclass/contests.ts'
import { isFree, Slopes } from './working-set.ts'

const [LEAST_SET_SIZE, MOST_SET_SIZE] = [32, 256]
// A set's own kernel matrix may cost this many arithmetic steps for each row of the problem, about what the rest of a round does.
const SET_WORK_PER_ROW = 1024
const MOST_ROWS_SOLVED_WHOLE = 512
const MOST_WORK_SOLVED_WHOLE = 2 ** 24
// A part is not worth solving exactly while the rest stands still: only until its gap is this share of the whole's.
const SET_SHARE = 0.2
const SHRUNK_SHARE = 0.05
const MOST_STEPS_PER_SET_ROW = 20
// A millisecond or two.
const MOST_STEPS_PER_REPORT = 2048

export interface KernelMachine extends WeightedPoints {
  readonly intercept: number
  readonly steps: number
  readonly isSolved: boolean
}

export interface SmoSettings {
  readonly tolerance: number
  readonly mostSteps: number
  readonly shrinking: boolean
  readonly cacheBytes: number
}

interface Run extends SmoSettings {
  readonly space: Workspace
  readonly points: KernelPoints
  steps: number
}

/** The parts being worked on, from the smallest out, each with its places in the next, and that one's gap. */
type Nest = readonly { readonly part: DualProblem; readonly places: Int32Array; readonly gap: number }[]

async function* solveWhole(
  run: Run,
  problem: DualProblem,
  tolerance: number,
  mostSteps: number,
): AsyncGenerator<Nest, void> {
  const solver = await pairSolver(run.space, run.points, problem)
  const end = Math.min(run.steps + mostSteps, run.mostSteps)
  for (let isMoving = true; isMoving && run.steps < end;) {
    // The first steps change the picture most, so they are reported one by one.
    const allowed = Math.min(1 + (run.steps >> 2), MOST_STEPS_PER_REPORT, end - run.steps)
    const taken = solver.step(tolerance, allowed)
    run.steps += taken
    isMoving = taken === allowed
    yield []
  }
  solver.release()
}

async function* solveInParts(
  run: Run,
  given: DualProblem,
  tolerance: number,
  cacheBytes: number,
): AsyncGenerator<Nest, void> {
  const { space } = run
  const count = given.rows.length
  const cost = kernelCost(run.points)
  const isSmall = count <= MOST_ROWS_SOLVED_WHOLE && count * count * cost <= MOST_WORK_SOLVED_WHOLE
  if (isSmall || count <= 2 * LEAST_SET_SIZE) return yield* solveWhole(run, given, tolerance, Infinity)
  const affordable = roundUp(Math.sqrt((SET_WORK_PER_ROW * count) / cost), 8)
  const setSize = Math.min(Math.max(affordable, LEAST_SET_SIZE), MOST_SET_SIZE)

  const targets = await KernelTargets.of(space, run.points, given.rows)
  // A shrunk problem has a cache of its own, out of the same budget.
  const ownBytes = run.shrinking ? cacheBytes / 2 : cacheBytes
  const cache = new KernelCache(space, targets, ownBytes)
  const residuals = space.allocate(Float64Array, targets.width)
  residuals.items.set(given.residuals)
  const problem = { ...given, residuals: residuals.items }

  await space.pacer.checkpoint()

  let kept: number[] = []
  let roundsUnshrunk = 0
  const slopes = new Slopes(problem)
  while (slopes.gap >= tolerance && run.steps < run.mostSteps) {
    // Shrinking starts with an empty cache, so it waits until the rounds without it have cost as much as filling one.
    const active = run.shrinking && ++roundsUnshrunk % 4 === 0 ? slopes.activePlaces() : undefined
    const shrinks = active && 2 * active.length <= count && 3 * roundsUnshrunk * count >= active.length * cost
    if (shrinks) roundsUnshrunk = 0
    const places = shrinks ? active : slopes.workingSet(kept, setSize)
    const part = partOf(problem, places)
    const solving = shrinks
      ? solveInParts(run, part, Math.max(tolerance, SHRUNK_SHARE * slopes.gap), cacheBytes - ownBytes)
      : solveWhole(run, part, Math.max(tolerance, SET_SHARE * slopes.gap), MOST_STEPS_PER_SET_ROW * setSize)
    const stepsBefore = run.steps
    for await (const nest of solving) yield [...nest, { part, places, gap: slopes.gap }]
    if (run.steps === stepsBefore) break

    const moved = [...places.keys()].filter((at) => part.coefs[at] !== problem.coefs[places[at]])
    const terms = moved.map((at) => ({
      point: part.rows[at],
      factor: problem.coefs[places[at]] - part.coefs[at],
      isLasting: isFree(part, at),
    }))
    await cache.addTo(residuals, terms)
    for (const at of moved) problem.coefs[places[at]] = part.coefs[at]
    slopes.update(places)
    given.residuals.set(residuals.items.subarray(0, count))
    // Sets that share their free rows do not undo each other's work.
    kept = Array.from(places)
      .filter((place) => isFree(problem, place))
      .slice(-setSize / 2)
  }
  cache.release()
  targets.release()
  space.release(residuals)
}

function machineOf(whole: DualProblem, nest: Nest, { steps, tolerance }: Run): KernelMachine {
  const coefs = whole.coefs.slice()
  let placesInWhole = sequence(coefs.length)
  for (const { part, places } of nest.toReversed()) {
    placesInWhole = itemsAt(placesInWhole, places)
    placesInWhole.forEach((place, at) => (coefs[place] = part.coefs[at]))
  }
  const { intercept, gap } = new Slopes(nest.at(0)?.part ?? whole)
  const support = placesWhere(coefs.length, (place) => coefs[place] !== 0)
  return {
    rows: itemsAt(whole.rows, support),
    coefs: itemsAt(coefs, support),
    intercept,
    steps,
    isSolved: nest.length === 0 && gap < tolerance,
  }
}

/** Solves a problem whose coefficients start at zero. */
export async function* solveDual(
  space: Workspace,
  points: KernelPoints,
  problem: DualProblem,
  settings: SmoSettings,
): Solving<KernelMachine> {
  const run = { ...settings, space, points, steps: 0 }
  const { tolerance, mostSteps, cacheBytes } = settings
  const digitsLeft = (gap = new Slopes(problem).gap) => portableLog(Math.max(gap / tolerance, 1))
  const digitsAtFirst = digitsLeft() || 1
  let progress = 0
  for await (const nest of solveInParts(run, problem, tolerance, cacheBytes)) {
    // The gap hardly closes until most support vectors are in, which takes about a step for every two rows.
    const gathered = run.steps / (run.steps + problem.rows.length / 4)
    const closed = 1 - digitsLeft(nest.at(-1)?.gap) / digitsAtFirst
    progress = Math.max(progress, 0.7 * gathered + 0.3 * Math.max(closed, run.steps / mostSteps))
    yield { progress, label: `step ${formatCount(run.steps)}`, machine: () => machineOf(problem, nest, run) }
  }
  return machineOf(problem, [], run)
}
