// Rows as float64 columns, for methods that compare every pair. See assembly/lib/column-distances.ts.
import { roundUp } from './block.ts'
import type { Block } from './block.ts'
import type { ColumnSource } from './matrix.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

const MEASURES = ['squares', 'euclidean', 'manhattan', 'chebyshev'] as const
const PLACES_AT_ONCE = 8

export type Measure = (typeof MEASURES)[number]

export interface ColumnPoints {
  readonly columns: Block<Float64Array>
  readonly rowCount: number
  readonly columnCount: number
  readonly stride: number
  readonly measure: number
}

/** `scale` must be a power of two, which keeps squares in range and changes no tie. */
export async function uploadPoints(
  space: Workspace,
  source: ColumnSource,
  measure: Measure,
  scale: number,
): Promise<ColumnPoints> {
  const { rowCount, count: columnCount } = source
  // An odd number of cache lines keeps the columns out of each other's cache sets.
  const stride = roundUp(rowCount, 2 * PLACES_AT_ONCE) + PLACES_AT_ONCE
  const columns = await space.allocateLarge(Float64Array, stride * columnCount)
  for (let column = 0; column < columnCount; column++) {
    const values = columns.items.subarray(column * stride, column * stride + rowCount)
    source.read(column, values)
    for (let row = 0; row < rowCount; row++) values[row] *= scale
    await space.pacer.checkpoint()
  }
  return { columns, rowCount, columnCount, stride, measure: MEASURES.indexOf(measure) }
}

/** The same bits as the kernels give. */
export function distanceBetween(
  { columns, stride, measure }: ColumnPoints,
  one: number,
  other: number,
): number {
  const [values, name] = [columns.items, MEASURES[measure]]
  let total = 0
  for (let start = 0; start < values.length; start += stride) {
    const gap = Math.abs(values[start + one] - values[start + other])
    if (name === 'chebyshev') total = Math.max(total, gap)
    else total += name === 'manhattan' ? gap : gap * gap
  }
  return name === 'euclidean' ? Math.sqrt(total) : total
}

/** Swaps two places in every column, and in other arrays by place. */
export function swapPlaces(
  { columns, stride }: ColumnPoints,
  others: readonly Block<Float64Array>[],
  one: number,
  other: number,
): void {
  for (const { items } of [columns, ...others]) {
    for (let start = 0; start < items.length; start += stride) {
      const held = items[start + one]
      items[start + one] = items[start + other]
      items[start + other] = held
    }
  }
}

/** How a search of all the places is cut up, and where each chunk leaves its winner. */
export function searchOver(space: Workspace, { rowCount, columnCount }: ColumnPoints) {
  const { grain } = chunksOf(rowCount, 8 * columnCount + 48, PLACES_AT_ONCE)
  return { grain, winners: space.allocate(Int32Array, Math.ceil(rowCount / grain)) }
}
