import { roundUp } from './block.ts'
import { allocateMatrix, gatherRows } from './matrix.ts'
import type { Matrix } from './matrix.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

/**
 * The silhouette (P. Rousseeuw, 1987) of each of `rows`, measured against every point that is in a cluster. `codes`
 * gives each point's cluster or −1, and `sizes` counts them. At least two clusters must have points.
 */
export async function silhouettesOf(
  space: Workspace,
  points: Matrix,
  { codes, sizes }: { codes: Int32Array; sizes: Int32Array },
  rows: readonly number[],
): Promise<Float64Array> {
  const { columns, stride, values } = points
  let slotCount = 0
  const nextSlots = sizes.map((size) => (slotCount += roundUp(size, 4)) - roundUp(size, 4))
  const panels = await space.allocateLarge(Float32Array, slotCount * columns)
  for (let row = 0; row < codes.length; row++) {
    if (codes[row] < 0) continue
    const slot = nextSlots[codes[row]]++
    const first = (slot - (slot % 4)) * columns + (slot % 4)
    for (let column = 0; column < columns; column++)
      panels.items[first + 4 * column] = values.items[row * stride + column]
    if (row % 256 === 0) await space.pacer.checkpoint()
  }
  const padded = roundUp(rows.length, 4)
  const blocks = {
    panels,
    queries: gatherRows(points, rows, allocateMatrix(space, rows.length, columns)).values,
    sizes: space.copyIn(Int32Array, sizes),
    clusters: space.allocate(Int32Array, padded),
    within: space.allocate(Float64Array, padded),
    rival: space.allocate(Float64Array, padded),
  }
  blocks.clusters.items.set(rows.map((row) => codes[row]))
  blocks.rival.items.fill(Infinity)
  const chunks = chunksOf(rows.length, slotCount * (columns + 4), 4)
  await space.spread('meanClusterDistances', chunks, {
    ...blocks,
    stride,
    columns,
    clusterCount: sizes.length,
  })
  const silhouettes = Float64Array.from(rows, (row, at) => {
    const [within, rival] = [blocks.within.items[at], blocks.rival.items[at]]
    return sizes[codes[row]] > 1 ? (rival - within) / (Math.max(within, rival) || 1) : 0
  })
  space.release(...Object.values(blocks))
  return silhouettes
}
