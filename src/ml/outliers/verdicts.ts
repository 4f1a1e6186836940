// From scores, which are higher for stranger rows, to which rows are outliers.
import type { Pacer } from '../../core/pacer.ts'
import { formatNumber, plural } from '../../core/words.ts'
import { numberColumn } from '../../table/column.ts'
import { sortedInSlices } from '../../table/sorted-values.ts'
import { quantile } from '../../table/summary.ts'
import type { Learned, Prediction } from '../algorithm.ts'

// Rows that are all alike score the usual threshold, give or take this.
const ROUNDING = 1e-12

export interface Verdicts {
  /** Of the training rows. */
  readonly scores: Float64Array
  /** A row that scores above this is an outlier. */
  readonly threshold: number
  readonly nOutliers: number
}

export function flagsOf(scores: Float64Array, threshold: number): Float64Array {
  return scores.map((score) => Number(score > threshold * (1 + ROUNDING)))
}

/** Completes a model. `usual` is the threshold for an automatic `contamination`. */
export async function withVerdicts<State>(
  state: State,
  scores: Float64Array,
  { contamination, usual, pacer }: { contamination: number | 'auto'; usual: number; pacer: Pacer },
): Promise<Learned<State & Verdicts>> {
  const threshold =
    contamination === 'auto' ? usual : quantile(await sortedInSlices(scores, pacer), 1 - contamination)
  const flags = flagsOf(scores, threshold)
  return {
    state: { ...state, scores, threshold, nOutliers: flags.reduce((sum, flag) => sum + flag, 0) },
    output: { columns: [numberColumn('score', scores, 'meta'), numberColumn('outlier', flags, 'meta')] },
  }
}

/** The prediction is scikit-learn's: −1 for an outlier, and 1 for any other row. */
export function predictionFrom(score: Float64Array, { threshold }: Verdicts): Prediction {
  const outlier = flagsOf(score, threshold)
  return { values: outlier.map((flag) => 1 - 2 * flag), extras: { score, outlier } }
}

export function describeVerdicts({ scores, threshold, nOutliers }: Verdicts): string {
  return `${plural(nOutliers, 'outlier')} among ${plural(scores.length, 'row')}, scoring above ${formatNumber(threshold, 3)}`
}
