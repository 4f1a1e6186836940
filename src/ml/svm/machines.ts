// What kernel machines and linear ones have in common.
import { RowSums } from '../../compute/row-sums.ts'
import type { Workspace } from '../../compute/workspace.ts'
import { CoppiceError } from '../../core/errors.ts'
import { placesWhere } from '../../core/places.ts'
import { sequence } from '../../core/random.ts'
import { formatCount, formatNumber, plural } from '../../core/words.ts'
import { summarise } from '../../table/summary.ts'
import type { Job, Training } from '../algorithm.ts'
import type { Solving } from '../multiclass/contests.ts'
import type { Decider } from '../multiclass/verdict.ts'
import type { Features } from '../prepare/preparation.ts'
import { uploadSparse } from '../text/sparse-design.ts'
import { rowWeights } from '../weights.ts'
import { MOST_STEPS, svc } from './declarations.ts'
import type { linearSvc, svr } from './declarations.ts'

export type MachineJob = Job<typeof svc | typeof svr | typeof linearSvc>

/** A decision value that is linear in the prepared features. */
export interface Plane {
  readonly coef: Float64Array
  readonly intercept: number
}

export interface MachineState {
  /** The training rows that hold up some boundary or tube. */
  readonly support: Int32Array
  readonly rowCount: number
  /** For each machine. */
  readonly steps: readonly number[]
}

interface Fitted {
  readonly rows: Int32Array
  readonly steps: number
  readonly isSolved: boolean
}

export function machineState(machines: readonly Fitted[], rowCount: number): MachineState {
  const isSupport = new Uint8Array(rowCount)
  for (const { rows } of machines) for (const row of rows) isSupport[row] = 1
  return {
    support: placesWhere(rowCount, (row) => isSupport[row] === 1),
    rowCount,
    steps: machines.map(({ steps }) => steps),
  }
}

export function describeMachines({ support, rowCount }: MachineState): string {
  return `${plural(support.length, 'support vector')} among ${plural(rowCount, 'row')}`
}

/** How much each row counts. */
export function weightsOf(job: MachineJob): Float64Array {
  return rowWeights(job) ?? new Float64Array(job.features.rowCount).fill(1)
}

export function meanWeightOf({ weights }: MachineJob): number {
  return weights ? summarise(weights).mean : 1
}

export function tooLarge(what: string): CoppiceError {
  return new CoppiceError('invalid-data', `The values are too large for ${what}. Scale the columns first.`)
}

/** C as near to `wanted` as one digit and its range allow. */
export function roundedCost(wanted: number): number {
  const { min, max } = svc.params.C
  return Math.min(Math.max(Number(wanted.toPrecision(1)), min), max)
}

/** Shares that add up to 1, or head counts from a survey, make C mean something far from what it says. */
function warnOfWeightUnits(job: MachineJob): void {
  const { params, target, warn } = job
  const { C } = params
  const mean = meanWeightOf(job)
  // A regressor's C is in the target's units.
  const usual = 'codes' in target ? 1 : Math.sqrt(summarise(target).variance) || 1
  const isFarFromOne = (value: number) => value > 50 || value < 1 / 50
  if (!isFarFromOne(mean) || !isFarFromOne((C * mean) / usual)) return
  const suited = roundedCost(usual / mean)
  warn({
    code: 'weight-units',
    message: `Weights multiply C, and these average ${formatNumber(mean, 3)}, so C acts as ${formatNumber(C * mean, 3)}. Divide one or the other by that mean.`,
    ...(suited !== C && { remedy: { label: `Set C to ${formatNumber(suited)}`, params: { C: suited } } }),
  })
}

function warnIfUnsolved({ params, features, warn }: MachineJob, machines: readonly Fitted[]): void {
  const unsolved = machines.find(({ isSolved }) => !isSolved)
  if (!unsolved) return
  const lead = `Training had not settled after ${plural(unsolved.steps, 'step')}`
  const code = 'not-converged'
  if (features.summaries.some(({ mean, variance }) => mean * mean + variance > 25)) {
    const remedy = { label: 'Standardise', prepare: { scale: 'standard' } }
    return warn({ code, message: `${lead}. Columns in large units slow it down, so scale them.`, remedy })
  }
  const maxIter = Math.min(4 * Math.max(unsolved.steps, params.maxIter, 250), MOST_STEPS)
  warn({
    code,
    message: `${lead}. Lower C, or allow more steps.`,
    remedy: { label: `Allow ${formatCount(maxIter)} steps`, params: { maxIter } },
  })
}

/** Follows a solver, making a state of its machines whenever one is asked for. */
export async function* trainMachines<Solved extends { readonly machines: readonly Fitted[] }, State>(
  job: MachineJob,
  solving: Solving<Solved>,
  stateOf: (solved: Solved) => State | Promise<State>,
): Training<State> {
  warnOfWeightUnits(job)
  let next = await solving.next()
  for (; !next.done; next = await solving.next()) {
    const { progress, label, machine } = next.value
    yield { progress, label, snapshot: async () => ({ state: await stateOf(machine()) }) }
  }
  warnIfUnsolved(job, next.value.machines)
  return { state: await stateOf(next.value) }
}

/** Gives each plane's values for any range of rows. */
export async function planeDecider(
  planes: readonly Plane[],
  features: Features,
  space: Workspace,
): Promise<Decider> {
  if (features.texts) {
    const { rows } = await uploadSparse(space, features)
    const products = await rows.times(planes.map(({ coef }) => coef))
    return (from, to) =>
      Promise.resolve(
        planes.map(({ intercept }, at) =>
          products[at].subarray(from, to).map((product) => product + intercept),
        ),
      )
  }
  const data = await RowSums.upload(space, features)
  return async (from, to) => {
    const rows = sequence(to - from).map((row) => from + row)
    const columns = []
    for (const { coef, intercept } of planes)
      columns.push((await data.products(rows, coef)).map((product) => product + intercept))
    return columns
  }
}

export function planeAttributes(planes: readonly Plane[]) {
  return {
    coef: planes.map(({ coef }) => Array.from(coef)),
    intercept: planes.map(({ intercept }) => intercept),
  }
}
