import { roundUp } from './block.ts'
import { loadAllKernels } from './engine.ts'
import { shapeOf } from './gemm.ts'
import type { Operand } from './gemm.ts'
import type { Matrix } from './matrix.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

// As in assembly/rounded-gemm.ts.
const STRIP = 16
// About a millisecond's work.
const MOST_PRODUCTS_PER_BLOCK = 2 ** 25

/**
 * out = left × right, from 16-bit integers, at nearly twice the speed of float32. An item is off by about 1e-5 of the
 * product of its row's and its column's lengths.
 */
export async function multiplyRounded(
  space: Workspace,
  left: Operand,
  right: Operand,
  out: Matrix,
): Promise<void> {
  await loadAllKernels()
  const [rows, depth] = shapeOf(left)
  const [, columns] = shapeOf(right)
  const pairs = roundUp(depth, 8) / 2
  const fours = space.borrow(Int32Array, roundUp(rows, 4) * (pairs + 1))
  const units = space.borrow(Float32Array, roundUp(rows, 4))
  const scratch = space.borrow(Float32Array, STRIP * (pairs + 6) * space.threads)
  await space.spread('roundLeftOperand', chunksOf(rows, 16 * depth, STRIP), {
    left: left.values,
    stride: left.stride,
    isTransposed: left.isTransposed ? 1 : 0,
    depth,
    fours,
    units,
  })
  const blockRows = roundUp(MOST_PRODUCTS_PER_BLOCK / (STRIP * depth), 4)
  const count = Math.ceil(rows / blockRows) * Math.ceil(columns / STRIP)
  await space.spread(
    'multiplyRoundedBlocks',
    { count, grain: 1 },
    {
      fours,
      leftUnits: units,
      right: right.values,
      rightStride: right.stride,
      rightIsTransposed: right.isTransposed ? 1 : 0,
      out: out.values,
      outStride: out.stride,
      rows,
      columns,
      depth,
      blockRows,
      scratch,
    },
  )
  space.release(fours, units, scratch)
}
