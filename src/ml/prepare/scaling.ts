import { isConstant, quantile, sortedPresent } from '../../table/summary.ts'
import type { Summary } from '../../table/summary.ts'
import type { PrepareOptions } from './options.ts'

/** scaled = (value − offset) / divisor */
export interface Scaling {
  readonly offset: number
  readonly divisor: number
}

type FitScaling = (summary: Summary, values: Float64Array) => Scaling

export function standardScaling(summary: Summary): Scaling {
  return { offset: summary.mean, divisor: (!isConstant(summary) && Math.sqrt(summary.variance)) || 1 }
}

/** A column without spread is divided by 1, as in scikit-learn. */
export const scalers: Record<PrepareOptions['scale'], FitScaling> = {
  none: () => ({ offset: 0, divisor: 1 }),
  standard: standardScaling,
  minmax: (summary) => ({
    offset: summary.min,
    divisor: isConstant(summary) ? 1 : summary.max - summary.min,
  }),
  maxabs: ({ min, max }) => ({ offset: 0, divisor: Math.max(-min, max) || 1 }),
  robust: (_, values) => {
    const sorted = sortedPresent(values)
    const [min, median, max] = [0.25, 0.5, 0.75].map((share) => quantile(sorted, share))
    return { offset: median, divisor: isConstant({ min, max }) ? 1 : max - min }
  },
}

export function scaleSummary(
  { count, mean, variance, min, max }: Summary,
  { offset, divisor }: Scaling,
): Summary {
  return {
    count,
    mean: (mean - offset) / divisor,
    variance: variance / divisor / divisor,
    min: (min - offset) / divisor,
    max: (max - offset) / divisor,
  }
}
