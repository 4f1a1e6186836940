// What a tree learns from, held in the form that the split kernels read: see assembly/lib/tree-records.ts.
import { roundUp } from './block.ts'
import type { Block } from './block.ts'
import { recordLength } from './node-records.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

// As `Criterion` numbers them.
const CRITERION_CODES = { gini: 0, entropy: 1, squaredError: 2 }
const OPERATIONS_PER_LOGARITHM = 64
const PROBLEM_BYTES = 64
const MOST_GROUPS = 260
const BATCH_LENGTH = 128

export type TreeTarget =
  | { readonly criterion: 'gini' | 'entropy'; readonly codes: Int32Array; readonly classCount: number }
  | { readonly criterion: 'squaredError'; readonly amounts: Float64Array }

export interface TreeData {
  readonly rowCount: number
  readonly columns: Block<Float64Array>
  /** For each feature, how many codes it has, up to 256, or 0 if it is an amount. */
  readonly categoryCounts: readonly number[]
  /** For each feature, the rank of a missing value, or −1. Only a search through sorted rows needs them. */
  readonly missingRanks?: readonly number[]
  readonly target: TreeTarget
  /** All above zero. */
  readonly weights?: Float64Array
  /** On each side of a split. */
  readonly leastRows: number
}

export type TreeProblem = Awaited<ReturnType<typeof loadProblem>>

/**
 * Copies weights in a unit, which it returns, that makes their mean near 1. Each is rounded to a multiple of 2⁻⁵² of
 * their total, and none to zero, so that any sum of them is exact.
 */
function roundWeights(weights: Float64Array, into: Float64Array): number {
  const total = weights.reduce((sum, weight) => sum + weight, 0)
  const powerAbove = (value: number) => {
    let power = 1
    while (power < value) power *= 2
    while (power / 2 >= value && value > 0) power /= 2
    return power
  }
  const [step, unit] = [powerAbove(total) * Number.EPSILON, powerAbove(total / weights.length)]
  for (let row = 0; row < weights.length; row++)
    into[row] = Math.max(Math.round(weights[row] / step), 1) * (step / unit)
  return unit
}

export async function loadProblem(space: Workspace, data: TreeData) {
  const { rowCount, columns, categoryCounts, target, weights, leastRows } = data
  const { codes = [], classCount = 0 } = 'codes' in target ? target : {}
  const amounts = 'amounts' in target ? target.amounts : []
  const valueWidth = Math.max(classCount, 1)
  const termCount = target.criterion === 'entropy' && !weights ? rowCount + 1 : 0
  const entropyTerms = space.allocate(Float64Array, termCount)
  await space.spread('tabulateEntropy', chunksOf(termCount, OPERATIONS_PER_LOGARITHM), {
    rowCount,
    entropyTerms,
  })
  // Blocks that the criterion does not use are empty.
  const shared = {
    columns,
    rowCount,
    featureCount: categoryCounts.length,
    categoryCounts: space.copyIn(Int32Array, categoryCounts),
    missingRanks: space.copyIn(Int32Array, data.missingRanks ?? []),
    criterion: CRITERION_CODES[target.criterion],
    classCount,
    classes: space.copyIn(Uint16Array, codes),
    entropyTerms,
    amounts: space.copyIn(Float64Array, amounts),
    isWeighted: Number(weights !== undefined),
    weights: space.allocate(Float64Array, weights?.length ?? 0),
    leastRows,
    nodeBytes: 8 * recordLength(valueWidth),
  }
  const tallies = 2 + categoryCounts.reduce((most, count) => Math.max(most, count), 0)
  const problem = {
    rowCount,
    featureCount: shared.featureCount,
    valueWidth,
    leastRows,
    /** What a weight of 1 in the kernels stands for. */
    weightUnit: 1,
    /** What one thread's search for a split needs: see assembly/lib/tallies.ts. */
    scratchCount: roundUp(valueWidth, 4) + MOST_GROUPS + BATCH_LENGTH + 2 * tallies * (valueWidth + 2),

    /** The record that the kernels take. Trees that grow at the same time each need their own. */
    pose(): Block<Uint8Array> {
      const record = space.allocate(Uint8Array, PROBLEM_BYTES)
      space.run('poseTreeProblem', {
        ...shared,
        record,
        residuals: space.allocate(Float64Array, amounts.length),
      })
      return record
    },

    /** Replaces the weights that it was loaded with. */
    reweigh(next: Float64Array): void {
      problem.weightUnit = roundWeights(next, shared.weights.items)
    },
  }
  if (weights) problem.reweigh(weights)
  return problem
}
