import { roundUp } from './block.ts'
import { PANEL_WIDTH } from './distances.ts'
import { allocateDoubles } from './double-matrix.ts'
import type { DoubleMatrix } from './double-matrix.ts'
import type { Matrix } from './matrix.ts'
import type { Workspace } from './workspace.ts'

// A longer band would leave each value fewer of the 16 bits.
const BAND_ROWS = 512
const COLUMNS_PER_PACK = 64
// As in assembly/rounded-gram.ts.
const TILE_WIDTH = 32

/**
 * The lower triangle of XᵀX, at twice the speed of float32. It is exact for data in which each value has moved by about
 * 2e-4 of its column's spread, and those moves average out over the rows.
 */
export async function roundedGram(
  space: Workspace,
  { values, rows, columns, stride }: Matrix,
): Promise<DoubleMatrix> {
  const total = allocateDoubles(space, columns, columns)
  const packed = {
    fours: space.allocate(Int32Array, (stride * BAND_ROWS) / 2),
    panels: space.allocate(Int32Array, roundUp(stride, PANEL_WIDTH) * (BAND_ROWS / 2 + 1)),
    units: space.allocate(Float32Array, stride),
  }
  const scratch = space.scratch(4 * TILE_WIDTH)
  for (let first = 0; first < rows; first += BAND_ROWS) {
    const pairs = Math.ceil(Math.min(BAND_ROWS, rows - first) / 2)
    // The places of the norms move with the length of the band.
    if (2 * pairs < BAND_ROWS) packed.panels.items.fill(0)
    const shared = { ...packed, stride, pairs }
    await space.spread(
      'roundBand',
      { count: stride, grain: COLUMNS_PER_PACK },
      { ...shared, band: values.part(first * stride) },
    )
    const tiles = { count: Math.ceil(stride / TILE_WIDTH), grain: 1 }
    await space.spread('addRoundedGram', tiles, { ...shared, total: total.values, scratch })
  }
  space.release(...Object.values(packed), scratch)
  return total
}
