// Matrix products in float32. Every item is summed in order of depth, so its bits depend neither on how the
// work is cut up nor on the other rows. An operand is either row-major or the transpose of a row-major matrix.
import { F32s, getFour, rowOf, setFour, skip32 } from './lib/arrays'
import { ownScratch } from './lib/thread'
import { setFourColumns } from './lib/transpose'
import { addProduct } from './lib/vectors'

// Eight sums, two vectors of the right operand and four of the left fill x64's registers. Wider tiles and
// unrolled loops spill, and run at half to three quarters of the speed.
const TILE_ROWS = 4
const TILE_COLUMNS = 8

/** Copies `width` columns of `depth` rows into panels of 8 columns, each with room for `room` rows. */
function packColumns(source: F32s, stride: i32, width: i32, depth: i32, panels: F32s, room: i32): void {
  for (let step = 0; step < depth; step++) {
    const row = rowOf(source, stride, step)
    let out = rowOf(panels, TILE_COLUMNS, step)
    for (let column = 0; column < width; column += TILE_COLUMNS) {
      setFour(out, 0, getFour(row, column))
      setFour(out, 4, column + 4 < width ? getFour(row, column + 4) : f32x4.splat(0))
      out = rowOf(out, TILE_COLUMNS, room)
    }
  }
}

/** Makes the same panels from the transpose: `width` rows of `depth` columns. */
function packRows(source: F32s, stride: i32, width: i32, depth: i32, panels: F32s, room: i32): void {
  for (let first = 0; first < width; first += TILE_COLUMNS) {
    for (let step = 0; step < depth; step += 4) {
      for (let lane = 0; lane < TILE_COLUMNS; lane += 4) {
        const corner = skip32(source, (first + lane) * stride + step)
        const out = skip32(panels, first * room + step * TILE_COLUMNS + lane)
        setFourColumns(
          out,
          TILE_COLUMNS,
          getFour(corner, 0),
          getFour(corner, stride),
          getFour(corner, 2 * stride),
          getFour(corner, 3 * stride),
        )
      }
    }
  }
}

/** Multiplies four rows of the left operand by one panel. A tile that is not `isWide` stores four columns. */
function multiplyTile(
  left: F32s,
  rowBytes: usize,
  stepBytes: usize,
  panel: F32s,
  depth: i32,
  outA: F32s,
  outStride: i32,
  isWide: bool,
  adds: bool,
): void {
  const outB = skip32(outA, outStride)
  const outC = skip32(outB, outStride)
  const outD = skip32(outC, outStride)
  const zero = f32x4.splat(0)
  let lowA = adds ? getFour(outA, 0) : zero
  let lowB = adds ? getFour(outB, 0) : zero
  let lowC = adds ? getFour(outC, 0) : zero
  let lowD = adds ? getFour(outD, 0) : zero
  let highA = adds && isWide ? getFour(outA, 4) : zero
  let highB = adds && isWide ? getFour(outB, 4) : zero
  let highC = adds && isWide ? getFour(outC, 4) : zero
  let highD = adds && isWide ? getFour(outD, 4) : zero
  const end = rowOf(panel, TILE_COLUMNS, depth)
  const twoRows = rowBytes * 2
  const threeRows = rowBytes * 3
  do {
    const low = v128.load(panel)
    const high = v128.load(panel, 16)
    const a = v128.load32_splat(left)
    lowA = addProduct(lowA, a, low)
    highA = addProduct(highA, a, high)
    const b = v128.load32_splat(left + rowBytes)
    lowB = addProduct(lowB, b, low)
    highB = addProduct(highB, b, high)
    const c = v128.load32_splat(left + twoRows)
    lowC = addProduct(lowC, c, low)
    highC = addProduct(highC, c, high)
    const d = v128.load32_splat(left + threeRows)
    lowD = addProduct(lowD, d, low)
    highD = addProduct(highD, d, high)
    left += stepBytes
    panel = skip32(panel, TILE_COLUMNS)
  } while (panel < end)
  setFour(outA, 0, lowA)
  setFour(outB, 0, lowB)
  setFour(outC, 0, lowC)
  setFour(outD, 0, lowD)
  if (!isWide) return
  setFour(outA, 4, highA)
  setFour(outB, 4, highB)
  setFour(outC, 4, highC)
  setFour(outD, 4, highD)
}

/**
 * Works out blocks `from` to `to` of left × right, numbered row by row, over one range of the depth. It overwrites
 * `out` unless it `adds`. With `lowerOnly`, tiles wholly above the diagonal are skipped. Block sizes are multiples
 * of 8. `panelDepth` is a multiple of 4, and `scratch` has (`blockRows` + `blockColumns`) × `panelRoom` items a thread.
 */
export function multiplyBlocks(
  from: i32,
  to: i32,
  left: F32s,
  leftStride: i32,
  leftIsTransposed: bool,
  right: F32s,
  rightStride: i32,
  rightIsTransposed: bool,
  out: F32s,
  outStride: i32,
  rows: i32,
  columns: i32,
  firstStep: i32,
  endStep: i32,
  adds: bool,
  lowerOnly: bool,
  blockRows: i32,
  blockColumns: i32,
  panelDepth: i32,
  panelRoom: i32,
  scratch: F32s,
): void {
  const rightPanels = ownScratch(scratch, (blockRows + blockColumns) * panelRoom)
  const leftPanels = rowOf(rightPanels, panelRoom, blockColumns)
  const blocksAcross = (columns + blockColumns - 1) / blockColumns
  const rowBytes = usize(leftIsTransposed ? 1 : leftStride) << 2
  const leftStep = leftIsTransposed ? TILE_COLUMNS : 1
  const stepBytes = usize(leftStep) << 2
  for (let block = from; block < to; block++) {
    const top = (block / blocksAcross) * blockRows
    const start = (block % blocksAcross) * blockColumns
    const height = min(blockRows, rows - top)
    const width = min(blockColumns, columns - start)
    if (lowerOnly && start >= top + height) continue

    for (let step = firstStep; step < endStep; step += panelDepth) {
      const depth = min(panelDepth, endStep - step)
      if (leftIsTransposed)
        packColumns(skip32(left, step * leftStride + top), leftStride, height, depth, leftPanels, panelRoom)
      if (rightIsTransposed)
        packRows(skip32(right, start * rightStride + step), rightStride, width, depth, rightPanels, panelRoom)
      else
        packColumns(
          skip32(right, step * rightStride + start),
          rightStride,
          width,
          depth,
          rightPanels,
          panelRoom,
        )

      for (let column = 0; column < width; column += TILE_COLUMNS) {
        const panel = rowOf(rightPanels, panelRoom, column)
        for (let row = lowerOnly ? max(start + column - top, 0) : 0; row < height; row += TILE_ROWS) {
          const lane = row % TILE_COLUMNS
          const fourRows = leftIsTransposed
            ? skip32(leftPanels, (row - lane) * panelRoom + lane)
            : skip32(left, (top + row) * leftStride + step)
          const tile = skip32(out, (top + row) * outStride + start + column)
          const isWide = column + 4 < width
          multiplyTile(
            fourRows,
            rowBytes,
            stepBytes,
            panel,
            depth,
            tile,
            outStride,
            isWide,
            adds || step > firstStep,
          )
        }
      }
    }
  }
}
