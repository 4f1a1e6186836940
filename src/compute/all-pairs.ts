import { roundUp } from './block.ts'
import type { Nearest } from './kd-tree.ts'
import type { Matrix } from './matrix.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

// As in assembly/all-pairs.ts.
const TILE_ROWS = 128
// A chunk's rows share each tile while it is in the cache.
const OPERATIONS_PER_CHUNK = 2 ** 26
const MOST_ROWS_PER_CHUNK = 32

/** The square of the measure between each two rows. */
export async function squaredMeasures(
  space: Workspace,
  { values, rows, stride }: Matrix,
  power: number,
): Promise<Matrix> {
  const outStride = roundUp(rows, 4)
  const out = await space.allocateLarge(Float32Array, roundUp(rows, 8) * outStride)
  await space.spread('squaredMeasures', chunksOf(rows, rows * stride), {
    points: values,
    rowCount: rows,
    stride,
    power,
    out,
    outStride,
  })
  return { values: out, rows, columns: rows, stride: outStride }
}

/** By how much the ranks of each row's `chosen` others exceed their number, over all the rows. */
export async function excessRanks(
  space: Workspace,
  points: Matrix,
  power: number,
  chosen: Nearest,
): Promise<number> {
  const { values, rows: rowCount, stride } = points
  const { count } = chosen
  const grain = Math.min(Math.ceil(OPERATIONS_PER_CHUNK / (rowCount * (stride + count))), MOST_ROWS_PER_CHUNK)
  const scratchCount = TILE_ROWS + 2 * grain * count
  const [excesses, scratch] = [space.allocate(Float64Array, rowCount), space.scratch(scratchCount)]
  const args = {
    points: values,
    rowCount,
    stride,
    power,
    chosen: chosen.rows,
    count,
    excesses,
    scratch,
    scratchCount,
  }
  await space.spread('excessRanks', { count: rowCount, grain }, args)
  const total = excesses.items.reduce((sum, excess) => sum + excess, 0)
  space.release(excesses, scratch)
  return total
}
