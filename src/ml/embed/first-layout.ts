import type { Random } from '../../core/random.ts'
import type { Layout } from '../../compute/tsne-map.ts'

// So small that the first iterations, not the start, decide the distances.
const FIRST_SPREAD = 1e-4

export function randomLayout(rowCount: number, random: Random): Layout {
  const axis = () => Float64Array.from({ length: rowCount }, () => FIRST_SPREAD * random.normal())
  return [axis(), axis()]
}
