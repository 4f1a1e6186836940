import type { Warn } from '../../core/warnings.ts'
import { formatPercent, quote } from '../../core/words.ts'
import { featuresOf } from './preparation.ts'
import type { Preparation, TrainingFeatures } from './preparation.ts'

const DOMINANT_SHARE = 0.95

/** Warns when one column's units drown the others. */
export function warnIfUnscaled(preparation: Preparation, { summaries }: TrainingFeatures, warn: Warn): void {
  const variances = summaries.map(({ variance }) => variance)
  const total = variances.reduce((sum, variance) => sum + variance, 0)
  const largest = variances.findIndex((variance) => variance > DOMINANT_SHARE * total)
  if (largest < 0 || variances.filter((variance) => variance > 0).length < 2) return
  const { name } = featuresOf(preparation)[largest]
  warn({
    code: 'unscaled',
    message: `${quote(name)} holds ${formatPercent(variances[largest] / total)} of the variance, so the other columns hardly count. Scale them first.`,
    remedy: { label: 'Standardise', prepare: { scale: 'standard' } },
  })
}
