// Divides each row by its own size. A row of zeros stays as it is.
import type { Mixing, Named } from './mixing.ts'

export interface NormalizePlan {
  readonly kind: 'normalize'
  readonly norm: 'l1' | 'l2' | 'max'
}

function addColumn(sizes: Float64Array, values: Float64Array, norm: NormalizePlan['norm']): void {
  const { length } = sizes
  if (norm === 'l1') for (let row = 0; row < length; row++) sizes[row] += Math.abs(values[row])
  else if (norm === 'l2') for (let row = 0; row < length; row++) sizes[row] += values[row] * values[row]
  else for (let row = 0; row < length; row++) sizes[row] = Math.max(sizes[row], Math.abs(values[row]))
}

export const normalizing: Mixing<NormalizePlan, NormalizePlan & Named> = {
  fit: (plan, { names }) => ({ ...plan, names }),

  async apply({ norm }, readers, { rowCount }, { pacer }) {
    const [totals, values] = [new Float64Array(rowCount), new Float64Array(rowCount)]
    for (const read of readers) {
      read(values)
      addColumn(totals, values, norm)
      await pacer.checkpoint()
    }
    const sizes = totals.map((total) => (norm === 'l2' ? Math.sqrt(total) : total) || 1)
    return readers.map((read) => (into) => {
      read(into)
      for (let row = 0; row < rowCount; row++) into[row] /= sizes[row]
    })
  },
}
