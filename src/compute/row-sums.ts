// What a second-order method asks of a linear model's data, over just the rows that count at the moment.
import { addMultiple } from '../core/vectors.ts'
import { roundUp } from './block.ts'
import type { Block } from './block.ts'
import type { ColumnSource } from './matrix.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

const MODES = ['plain', 'projected', 'squared'] as const
const MOST_SHARES = 256

export type ChosenRows = Pick<RowSums, keyof RowSums>

export class RowSums {
  readonly columns: number
  readonly #space: Workspace
  readonly #args
  #count = 0

  private constructor(space: Workspace, data: Block<Float64Array>, rowCount: number, columns: number) {
    const stride = roundUp(columns, 4)
    this.columns = columns
    this.#space = space
    this.#args = {
      data,
      stride,
      rows: space.allocate(Int32Array, rowCount),
      values: space.allocate(Float64Array, rowCount),
      vector: space.allocate(Float64Array, stride),
      shares: space.allocate(Float64Array, Math.min(MOST_SHARES, rowCount) * stride),
    }
  }

  static async upload(space: Workspace, source: ColumnSource): Promise<RowSums> {
    const { rowCount, count } = source
    const stride = roundUp(count, 4)
    const data = await space.allocateLarge(Float64Array, rowCount * stride)
    const [values, items] = [new Float64Array(rowCount), data.items]
    for (let column = 0; column < count; column++) {
      source.read(column, values)
      for (let row = 0; row < rowCount; row++) items[row * stride + column] = values[row]
      await space.pacer.checkpoint()
    }
    return new RowSums(space, data, rowCount, count)
  }

  /** Each row's product with `vector`. It undoes `choose`. */
  async products(rows: Int32Array, vector: Float64Array): Promise<Float64Array> {
    this.#args.rows.items.set(rows)
    this.#args.vector.items.set(vector)
    await this.#space.spread('chosenRowProducts', chunksOf(rows.length, 4 * this.columns), this.#args)
    return this.#args.values.items.slice(0, rows.length)
  }

  /** Sets the rows that `sum` covers: those whose factor is not zero. */
  choose(rows: Int32Array, factors: Float64Array): void {
    const [chosen, values] = [this.#args.rows.items, this.#args.values.items]
    let count = 0
    for (let at = 0; at < rows.length; at++) {
      chosen[count] = rows[at]
      values[count] = factors[at]
      if (factors[at] !== 0) count++
    }
    this.#count = count
  }

  /** With F for the factors: XᵀF1 if `plain`, XᵀFXv if `projected`, and the diagonal of XᵀFX if `squared`. */
  async sum(mode: (typeof MODES)[number], vector?: Float64Array): Promise<Float64Array> {
    const count = this.#count
    const { shares, stride } = this.#args
    const grain = Math.max(chunksOf(count, 8 * stride).grain, Math.ceil(count / MOST_SHARES))
    if (vector) this.#args.vector.items.set(vector)
    await this.#space.spread(
      'chosenRowSums',
      { count, grain },
      { ...this.#args, grain, mode: MODES.indexOf(mode) },
    )
    const total = new Float64Array(this.columns)
    for (let chunk = 0; chunk * grain < count; chunk++)
      addMultiple(total, 1, shares.items.subarray(chunk * stride))
    return total
  }
}
