import { roundUp } from './block.ts'
import type { Block } from './block.ts'
import type { Nearest } from './kd-tree.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

/**
 * A sparse symmetric matrix. Row i's links run from `starts[i]` to `starts[i + 1]`, padded to a multiple of 4
 * with links of no weight.
 */
export interface Links {
  readonly rowCount: number
  readonly starts: Block<Int32Array>
  readonly others: Block<Int32Array>
  readonly weights: Block<Float32Array>
}

/**
 * Joins the weights a and b of a pair's two directions as a + b − `overlap` × a b. `directed` has a weight for each
 * neighbour of each row. Frees that and the neighbours.
 */
export async function symmetricLinks(
  space: Workspace,
  { queryCount: rowCount, count, rows, measures }: Nearest,
  directed: Block<Float32Array>,
  overlap: number,
): Promise<Links> {
  const joined = await space.allocateLarge(Float32Array, rowCount * count)
  const lists = { rows, joined, count }
  await space.spread('joinDirections', chunksOf(rowCount, 128 * count), {
    ...lists,
    measures,
    directed,
    overlap,
  })
  space.release(measures, directed)

  // A row's links are written by other rows too, so one thread goes through them in order.
  async function inRowOrder(work: (range: { firstRow: number; endRow: number }) => void): Promise<void> {
    const { grain } = chunksOf(rowCount, 16 * count)
    for (let firstRow = 0; firstRow < rowCount; firstRow += grain) {
      work({ firstRow, endRow: Math.min(firstRow + grain, rowCount) })
      await space.pacer.checkpoint()
    }
  }

  const extras = space.allocate(Int32Array, rowCount)
  await inRowOrder((range) => space.run('countOneWayLinks', { ...range, ...lists, extras }))
  const starts = space.allocate(Int32Array, rowCount + 1)
  const cursors = space.allocate(Int32Array, rowCount)
  for (let row = 0; row < rowCount; row++) {
    cursors.items[row] = starts.items[row] + count
    starts.items[row + 1] = starts.items[row] + roundUp(count + extras.items[row], 4)
  }
  const others = await space.allocateLarge(Int32Array, starts.items[rowCount])
  const weights = await space.allocateLarge(Float32Array, starts.items[rowCount])
  await inRowOrder((range) =>
    space.run('writeLinks', { ...range, ...lists, starts, cursors, others, weights }),
  )
  space.release(rows, joined, extras, cursors)
  return { rowCount, starts, others, weights }
}

/** The same links, with row `order[i]` as row i. `places` is the inverse of `order`. Frees the old links. */
export async function renumberLinks(
  space: Workspace,
  { rowCount, starts, others, weights }: Links,
  { order, places }: Record<'order' | 'places', Block<Int32Array>>,
): Promise<Links> {
  const newStarts = space.allocate(Int32Array, rowCount + 1)
  const newOthers = await space.allocateLarge(Int32Array, others.items.length)
  const newWeights = await space.allocateLarge(Float32Array, weights.items.length)
  for (let row = 0; row < rowCount; row++) {
    const old = order.items[row]
    newStarts.items[row + 1] = newStarts.items[row] + starts.items[old + 1] - starts.items[old]
  }
  const chunks = chunksOf(rowCount, (16 * others.items.length) / rowCount)
  await space.spread('renumberLinks', chunks, {
    order,
    places,
    starts,
    others,
    weights,
    newStarts,
    newOthers,
    newWeights,
  })
  space.release(starts, others, weights)
  return { rowCount, starts: newStarts, others: newOthers, weights: newWeights }
}
