// All that `NaiveBayes` needs to know of its rows. The tallies of two sets of rows add up to those of both.
import type { Pacer } from '../../core/pacer.ts'
import { eachSparseRow } from '../../compute/sparse-matrix.ts'
import type { Features } from '../prepare/preparation.ts'
import { zerosByClass } from './classes.ts'
import type { ByClass, Rows } from './classes.ts'
import { countLevels } from './levels.ts'
import { eachPart } from './parts.ts'

/** Of the values that are not missing. */
export interface Moments {
  readonly weight: number
  readonly mean: number
  readonly variance: number
}

/** Of a text's terms, or of a category's levels. */
export interface CountTally {
  readonly kind: 'terms' | 'levels'
  readonly counts: ByClass
}

export interface MomentTally {
  readonly kind: 'moments'
  /** For each class. */
  readonly moments: readonly Moments[]
}

export type Tally = CountTally | MomentTally

export const NO_MOMENTS: Moments = { weight: 0, mean: 0, variance: 0 }

/** Chan, Golub and LeVeque's rule, which does not cancel as a sum of squares would. */
export function joinMoments(a: Moments, b: Moments): Moments {
  if (a.weight === 0 || b.weight === 0) return a.weight === 0 ? b : a
  const weight = a.weight + b.weight
  const [share, rest, gap] = [b.weight / weight, a.weight / weight, b.mean - a.mean]
  return {
    weight,
    mean: a.mean + share * gap,
    variance: rest * a.variance + share * b.variance + share * rest * gap * gap,
  }
}

function momentsOf(values: Float64Array, { codes, weights, classCount }: Rows): Moments[] {
  const [totals, means, variances] = zerosByClass(3, classCount)
  // Welford's method, which gives a constant exactly no variance.
  for (let row = 0; row < values.length; row++) {
    if (Number.isNaN(values[row])) continue
    const index = codes[row]
    const share = weights[row] / (totals[index] += weights[row])
    const gap = values[row] - means[index]
    means[index] += share * gap
    variances[index] = (1 - share) * (variances[index] + share * gap * gap)
  }
  return Array.from(totals, (weight, index) => ({ weight, mean: means[index], variance: variances[index] }))
}

/** A tally for each text, and for each other feature. `levelsOf` gives 0 for an amount. */
export async function tally(
  features: Features,
  rows: Rows,
  levelsOf: (feature: number) => number,
  pacer: Pacer,
): Promise<Tally[]> {
  const tallies: Tally[] = []
  await eachPart(features, pacer, {
    async text({ counts: terms }) {
      const counts = zerosByClass(rows.classCount, terms.columnCount)
      await eachSparseRow(terms, pacer, (row, from, to) => {
        const own = counts[rows.codes[row]]
        for (let at = from; at < to; at++) own[terms.columns[at]] += rows.weights[row] * terms.values[at]
      })
      tallies.push({ kind: 'terms', counts })
    },
    column(feature, values) {
      const levels = levelsOf(feature)
      if (levels > 0) tallies.push({ kind: 'levels', counts: countLevels(values, levels, rows) })
      else tallies.push({ kind: 'moments', moments: momentsOf(values, rows) })
    },
  })
  return tallies
}
