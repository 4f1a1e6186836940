// What a tree predicts, held in the form that the split kernels read.
import type { Block } from './block.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

// As `Criterion` in assembly/lib/split-scans.ts numbers them.
const CRITERION_CODES = { gini: 0, entropy: 1, squaredError: 2 }
const OPERATIONS_PER_LOGARITHM = 64

export type TreeTarget =
  | { readonly criterion: 'gini' | 'entropy'; readonly codes: Int32Array; readonly classCount: number }
  | { readonly criterion: 'squaredError'; readonly amounts: Float64Array }

/** Blocks that the criterion does not use are empty. */
export interface LoadedTarget {
  readonly criterion: number
  /** 0 for amounts. */
  readonly classCount: number
  readonly classes: Block<Uint16Array>
  readonly entropyTerms: Block<Float64Array>
  readonly amounts: Block<Float64Array>
  readonly residuals: Block<Float64Array>
}

export async function loadTarget(space: Workspace, target: TreeTarget): Promise<LoadedTarget> {
  const { codes = [], classCount = 0 } = 'codes' in target ? target : {}
  const amounts = 'amounts' in target ? target.amounts : []
  const termCount = target.criterion === 'entropy' ? codes.length + 1 : 0
  const entropyTerms = space.allocate(Float64Array, termCount)
  await space.spread('tabulateEntropy', chunksOf(termCount, OPERATIONS_PER_LOGARITHM), {
    rowCount: codes.length,
    entropyTerms,
  })
  return {
    criterion: CRITERION_CODES[target.criterion],
    classCount,
    classes: space.copyIn(Uint16Array, codes),
    entropyTerms,
    amounts: space.copyIn(Float64Array, amounts),
    residuals: space.allocate(Float64Array, amounts.length),
  }
}
