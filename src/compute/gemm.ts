import { roundUp } from './block.ts'
import type { Block } from './block.ts'
import type { Matrix } from './matrix.ts'
import type { Workspace } from './workspace.ts'

// A panel of 8 columns stays in the first-level cache, and a block's panels in the second.
const DEEPEST_PANEL = 264
// An odd number of cache lines keeps the panels out of each other's cache sets.
const PANEL_ROOM = DEEPEST_PANEL + 2
const LONGEST_SIDE = 256
// These keep a block's work between ten microseconds and a few milliseconds.
const FEWEST_PRODUCTS = 2 ** 16
const DEPTH_PER_PASS = 2048

/** A matrix, or its transpose. The sizes are always those of the matrix as it is stored. */
export interface Operand extends Matrix {
  readonly isTransposed?: boolean
}

export function transposed({ values, rows, columns, stride, isTransposed }: Operand): Operand {
  return { values, rows, columns, stride, isTransposed: !isTransposed }
}

export function shapeOf({ rows, columns, isTransposed }: Operand): [rows: number, columns: number] {
  return isTransposed ? [columns, rows] : [rows, columns]
}

export interface ProductOptions {
  /** The part of the shared side to sum over. By default, all of it. */
  readonly steps?: readonly [first: number, end: number]
  /** Leaves what is above the diagonal undefined, for a product known to be symmetric. */
  readonly lowerOnly?: boolean
}

/** Matrix products in float32. A row of the result depends on that row of the left operand alone, to the bit. */
export class Multiplier {
  readonly #space: Workspace
  readonly #scratch: Block<Float32Array>

  constructor(space: Workspace) {
    this.#space = space
    this.#scratch = space.scratch(2 * LONGEST_SIDE * PANEL_ROOM)
  }

  /** out = left × right */
  async multiply(left: Operand, right: Operand, out: Matrix, options: ProductOptions = {}): Promise<void> {
    const [rows, depth] = shapeOf(left)
    const [, columns] = shapeOf(right)
    const [first, end] = options.steps ?? [0, depth]
    const lowerOnly = options.lowerOnly ?? false
    const wanted = (this.#space.threads - 1) * (lowerOnly ? 16 : 4)
    const { blockRows, blockColumns, count } = cutIntoBlocks(rows, columns, end - first, wanted)
    const grain = Math.ceil(FEWEST_PRODUCTS / (blockRows * blockColumns * (end - first)))
    const passDepth = Math.min(end - first, DEPTH_PER_PASS)
    const panelDepth = roundUp(passDepth / Math.ceil(passDepth / DEEPEST_PANEL), 4)
    for (let firstStep = first; firstStep < end; firstStep += DEPTH_PER_PASS) {
      await this.#space.spread(
        'multiplyBlocks',
        { count, grain },
        {
          left: left.values,
          leftStride: left.stride,
          leftIsTransposed: left.isTransposed ? 1 : 0,
          right: right.values,
          rightStride: right.stride,
          rightIsTransposed: right.isTransposed ? 1 : 0,
          out: out.values,
          outStride: out.stride,
          rows,
          columns,
          firstStep,
          endStep: Math.min(firstStep + DEPTH_PER_PASS, end),
          adds: Number(firstStep > first),
          lowerOnly: Number(lowerOnly),
          blockRows,
          blockColumns,
          panelDepth,
          panelRoom: PANEL_ROOM,
          scratch: this.#scratch,
        },
      )
    }
  }

  release(): void {
    this.#space.release(this.#scratch)
  }
}

/** Blocks of even size, `wanted` or more if the work allows. The cut cannot change a result, so it may follow the threads. */
function cutIntoBlocks(rows: number, columns: number, depth: number, wanted: number) {
  let down = Math.ceil(rows / LONGEST_SIDE)
  let across = Math.ceil(columns / LONGEST_SIDE)
  const most = Math.min(wanted, (rows * columns * depth) / FEWEST_PRODUCTS)
  while (down * across * 2 <= most) {
    if (rows / down >= columns / across) down *= 2
    else across *= 2
  }
  const blockRows = roundUp(rows / down, 8)
  const blockColumns = roundUp(columns / across, 8)
  return { blockRows, blockColumns, count: Math.ceil(rows / blockRows) * Math.ceil(columns / blockColumns) }
}
