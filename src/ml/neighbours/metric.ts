// Every metric is a Minkowski distance of some power. Cosine is the Euclidean one between rows of unit length.
import type { Pacer } from '../../core/pacer.ts'
import type { ColumnSource } from '../../compute/matrix.ts'

export interface Metric {
  readonly metric: 'minkowski' | 'euclidean' | 'manhattan' | 'chebyshev' | 'cosine'
  /** Minkowski's power, at least 1. Default: 2. */
  readonly p?: number
}

export function powerOf({ metric, p = 2 }: Metric): number {
  return { minkowski: p, euclidean: 2, cosine: 2, manhattan: 1, chebyshev: Infinity }[metric]
}

/** Each row divided by its length. One more column gives rows of zeros a direction at right angles to all others. */
export async function directionsOf(source: ColumnSource, pacer: Pacer): Promise<ColumnSource> {
  const { rowCount, count } = source
  const values = new Float64Array(rowCount)
  const lengths = new Float64Array(rowCount)
  for (let column = 0; column < count; column++) {
    source.read(column, values)
    for (let row = 0; row < rowCount; row++) lengths[row] += values[row] * values[row]
    await pacer.checkpoint()
  }
  for (let row = 0; row < rowCount; row++) lengths[row] = Math.sqrt(lengths[row])
  return {
    rowCount,
    count: count + 1,
    read(column, into) {
      if (column < count) source.read(column, into)
      for (let row = 0; row < rowCount; row++) {
        if (lengths[row] === 0) into[row] = Number(column === count)
        else into[row] = column === count ? 0 : into[row] / lengths[row]
      }
    },
  }
}
