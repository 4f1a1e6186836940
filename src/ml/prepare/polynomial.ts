// Every product of up to `degree` columns, in scikit-learn's order: by degree, then as in a dictionary.
import { CoppiceError } from '../../core/errors.ts'
import { limits } from '../../core/limits.ts'
import { formatCount, formatNumber, plural, quote } from '../../core/words.ts'
import type { Mixing, Named } from './mixing.ts'
import { LARGEST_VALUE } from './preparation.ts'
import type { Reader } from './preparation.ts'

export interface PolynomialPlan {
  readonly kind: 'polynomial'
  readonly degree: number
  readonly interactionOnly: boolean
  readonly includeBias: boolean
}

export interface PolynomialMixer extends Named {
  readonly kind: 'polynomial'
  /** For each feature, the columns to multiply, in ascending order. */
  readonly terms: readonly (readonly number[])[]
}

function countTerms(columns: number, { degree, interactionOnly, includeBias }: PolynomialPlan): number {
  let [total, ofDegree] = [Number(includeBias), 1]
  for (let factors = 0; factors < degree; factors++) {
    ofDegree = (ofDegree * (interactionOnly ? columns - factors : columns + factors)) / (factors + 1)
    total += ofDegree
  }
  return total
}

function checkSize(rows: number, count: number): void {
  if (count <= limits.columns && rows * count <= limits.tableCells) return
  throw new CoppiceError(
    'limit-exceeded',
    `The powers and products would make ${formatNumber(count)} columns of ${plural(rows, 'row')}; the limit is ` +
      `${formatCount(limits.columns)} columns or 100 million cells. Lower the degree, or choose fewer columns.`,
  )
}

function listTerms(columns: number, { degree, interactionOnly, includeBias }: PolynomialPlan): number[][] {
  const byDegree: number[][][] = [[[]]]
  while (byDegree.length <= degree) {
    const longer = byDegree[byDegree.length - 1].flatMap((term) => {
      const first = term.length > 0 ? term[term.length - 1] + Number(interactionOnly) : 0
      return Array.from({ length: columns - first }, (_, step) => [...term, first + step])
    })
    byDegree.push(longer)
  }
  return byDegree.slice(includeBias ? 0 : 1).flat()
}

/** "a^2*b" */
function nameOf(term: readonly number[], names: readonly string[]): string {
  const factors = [...new Set(term)].map((column) => {
    const power = term.lastIndexOf(column) - term.indexOf(column) + 1
    return power > 1 ? `${names[column]}^${power}` : names[column]
  })
  return term.length > 0 ? factors.join('*') : '1'
}

function productReader(factors: readonly Reader[], spare: Float64Array): Reader {
  return (into) => {
    into.fill(1)
    factors.forEach((read, index) => {
      if (read !== factors[index - 1]) read(spare)
      for (let row = 0; row < spare.length; row++) into[row] *= spare[row]
    })
  }
}

export const polynomial: Mixing<PolynomialPlan, PolynomialMixer> = {
  fit(plan, { names }, { rowCount }) {
    checkSize(rowCount, countTerms(names.length, plan))
    const terms = listTerms(names.length, plan)
    return { kind: 'polynomial', terms, names: terms.map((term) => nameOf(term, names)) }
  },

  async apply({ terms, names }, readers, { rowCount, lineage }, { pacer }) {
    checkSize(rowCount, terms.length)
    const [spare, values] = [new Float64Array(rowCount), new Float64Array(rowCount)]
    const products = terms.map((term) =>
      productReader(
        term.map((column) => readers[column]),
        spare,
      ),
    )
    for (const [index, read] of products.entries()) {
      read(values)
      let row = 0
      while (row < rowCount && Math.abs(values[row]) <= LARGEST_VALUE) row++
      if (row < rowCount) {
        throw new CoppiceError(
          'invalid-data',
          `In row ${(lineage.rows?.[row] ?? row) + 1}, ${quote(names[index])} is beyond 1e150. Scale the columns first, or lower the degree.`,
        )
      }
      await pacer.checkpoint()
    }
    return products
  },
}
