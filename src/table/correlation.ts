// Each pair of columns is compared on the rows where both are finite, as in pandas.
import type { Pacer } from '../core/pacer.ts'
import { orderOfNumbers } from './sorted-values.ts'
import { summarise } from './summary.ts'

const clamped = (r: number) => Math.max(Math.min(r, 1), -1)

/** NaN where either column is constant on the shared rows, or there are fewer than two. */
export function pearson(x: Float64Array, y: Float64Array): number {
  let count = 0
  let meanX = 0
  let meanY = 0
  let squaresX = 0
  let squaresY = 0
  let products = 0
  // Welford's updates: a large offset costs no accuracy, and a constant's squares are exactly zero.
  for (let row = 0; row < x.length; row++) {
    if (!Number.isFinite(x[row]) || !Number.isFinite(y[row])) continue
    const share = 1 / ++count
    const gapX = x[row] - meanX
    const gapY = y[row] - meanY
    meanX += gapX * share
    meanY += gapY * share
    squaresX += gapX * (x[row] - meanX)
    squaresY += gapY * (y[row] - meanY)
    products += gapX * (y[row] - meanY)
  }
  return clamped(products / Math.sqrt(squaresX) / Math.sqrt(squaresY))
}

/** Ranks among the rows where `other` is finite too, and NaN elsewhere. Ties share their mean rank. */
function ranksOf(values: Float64Array, order: Int32Array, other: Float64Array): Float64Array {
  const ranks = new Float64Array(values.length).fill(NaN)
  const kept = new Int32Array(order.length)
  let count = 0
  for (let at = 0; at < order.length; at++) {
    if (Number.isFinite(values[order[at]]) && Number.isFinite(other[order[at]])) kept[count++] = order[at]
  }
  for (let start = 0, end = 0; start < count; start = end) {
    while (end < count && values[kept[end]] === values[kept[start]]) end++
    for (let at = start; at < end; at++) ranks[kept[at]] = (start + end + 1) / 2
  }
  return ranks
}

/** A column without gaps. Its mean and length serve every pair that it is in. */
interface Whole {
  readonly values: Float64Array
  readonly mean: number
  readonly norm: number
}

function wholeOf(values: Float64Array): Whole {
  const { count, mean, variance } = summarise(values)
  return { values, mean, norm: Math.sqrt(variance * count) }
}

function pearsonOfWhole({ values: x, mean: meanX, norm: normX }: Whole, other: Whole): number {
  const { values: y, mean: meanY, norm: normY } = other
  if (!(normX > 0 && normY > 0)) return NaN
  let products = 0
  for (let row = 0; row < x.length; row++) products += (x[row] - meanX) * (y[row] - meanY)
  return clamped(products / normX / normY)
}

/** The square matrix of coefficients, row by row. */
export async function correlations(
  columns: readonly Float64Array[],
  method: 'pearson' | 'spearman',
  pacer: Pacer,
  onProgress?: (share: number) => void,
): Promise<Float64Array> {
  const size = columns.length
  const matrix = new Float64Array(size * size)
  const prepared: { values: Float64Array; order?: Int32Array; whole?: Whole }[] = []
  for (const [row, values] of columns.entries()) {
    const order = method === 'spearman' ? await orderOfNumbers(values, pacer) : undefined
    const isWhole = values.every(Number.isFinite)
    const whole = isWhole ? wholeOf(order ? ranksOf(values, order, values) : values) : undefined
    prepared.push({ values, order, whole })
    for (const [column, other] of prepared.entries()) {
      let r: number
      if (whole && other.whole) r = pearsonOfWhole(whole, other.whole)
      else if (!order || !other.order) r = pearson(values, other.values)
      else r = pearson(ranksOf(values, order, other.values), ranksOf(other.values, other.order, values))
      matrix[row * size + column] = matrix[column * size + row] = row === column ? Math.round(r) : r
      await pacer.checkpoint()
    }
    onProgress?.(((row + 1) / size) ** 2)
  }
  return matrix
}
