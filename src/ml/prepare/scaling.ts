import { isConstant, quantile, sortedPresent } from '../../table/summary.ts'
import type { Summary } from '../../table/summary.ts'

/** scaled = (value − offset) / divisor. A column without spread is divided by 1, as in scikit-learn. */
export interface Scaling {
  readonly offset: number
  readonly divisor: number
}

export type FitScaling = (summary: Summary, values: Float64Array) => Scaling

export function standardScaling(summary: Summary): Scaling {
  return { offset: summary.mean, divisor: (!isConstant(summary) && Math.sqrt(summary.variance)) || 1 }
}

export function minMaxScaling(summary: Summary, [low, high]: readonly number[] = [0, 1]): Scaling {
  const divisor = (isConstant(summary) ? 1 : summary.max - summary.min) / (high - low)
  return { offset: summary.min - low * divisor, divisor }
}

export function maxAbsScaling({ min, max }: Summary): Scaling {
  return { offset: 0, divisor: Math.max(-min, max) || 1 }
}

export function robustScaling(values: Float64Array, [low, high]: readonly number[] = [25, 75]): Scaling {
  const sorted = sortedPresent(values)
  const [min, median, max] = [low, 50, high].map((percent) => quantile(sorted, percent / 100))
  return { offset: median, divisor: isConstant({ min, max }) ? 1 : max - min }
}

/** Keeps only the shift, only the division, both or neither. */
export function partOf({ offset, divisor }: Scaling, shifts: boolean, divides: boolean): Scaling {
  return { offset: shifts ? offset : 0, divisor: divides ? divisor : 1 }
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
