import { roundUp } from './block.ts'
import type { Block } from './block.ts'
import type { Neighbours } from './neighbours.ts'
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

/** t-SNE's joint probabilities, which add up to 1. */
export interface Affinities extends Links {
  readonly entropy: number
}

/** `neighbours` are those of each row among the others. */
export async function jointProbabilities(
  space: Workspace,
  neighbours: Neighbours,
  perplexity: number,
): Promise<Affinities> {
  const { queryCount: rowCount, count, rows, squaredDistances } = neighbours
  const precisions = space.allocate(Float64Array, rowCount)
  const totals = space.allocate(Float64Array, rowCount)
  const fitted = { squaredDistances, count, precisions, totals }
  await space.spread('fitPrecisions', chunksOf(rowCount, 100 * count), { ...fitted, perplexity })

  // A row's links are written by other rows too, so one thread goes through them in order.
  async function inRowOrder(work: (range: { firstRow: number; endRow: number }) => void): Promise<void> {
    const { grain } = chunksOf(rowCount, 16 * count)
    for (let firstRow = 0; firstRow < rowCount; firstRow += grain) {
      work({ firstRow, endRow: Math.min(firstRow + grain, rowCount) })
      await space.pacer.checkpoint()
    }
  }

  const extras = space.allocate(Int32Array, rowCount)
  await inRowOrder((range) =>
    space.run('countOneWayLinks', { ...range, rows, squaredDistances, count, extras }),
  )
  const starts = space.allocate(Int32Array, rowCount + 1)
  for (let row = 0; row < rowCount; row++) {
    starts.items[row + 1] = starts.items[row] + roundUp(count + extras.items[row], 4)
  }
  const others = space.allocate(Int32Array, starts.items[rowCount])
  const weights = space.allocate(Float32Array, starts.items[rowCount])
  const cursors = space.copyIn(Int32Array, starts.items)
  let entropy = 0
  await inRowOrder((range) => {
    entropy -= space.run('writeLinks', { ...range, ...fitted, rowCount, rows, cursors, others, weights })
  })
  space.release(precisions, totals, extras, cursors)
  return { rowCount, starts, others, weights, entropy }
}

/** The same links, with row `order[i]` as row i. `places` is the inverse of `order`. Frees the old links. */
export async function renumberLinks(
  space: Workspace,
  { rowCount, starts, others, weights }: Links,
  { order, places }: Record<'order' | 'places', Block<Int32Array>>,
): Promise<Links> {
  const newStarts = space.allocate(Int32Array, rowCount + 1)
  const newOthers = space.allocate(Int32Array, others.items.length)
  const newWeights = space.allocate(Float32Array, weights.items.length)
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
