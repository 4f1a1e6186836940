import { roundUp } from './block.ts'
import type { Block } from './block.ts'
import type { ColumnSource } from './matrix.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

const MOST_TASKS = 32
const MOST_PART_MOMENTS = 2 ** 20
const LEAST_PART_ROWS = 128

/** Gaussians in the form that `shareRows` in assembly/mixture.ts describes. One factor may serve them all. */
export interface Densities {
  readonly means: readonly Float64Array[]
  readonly factors: readonly Float64Array[]
  readonly heights: readonly number[]
}

/** A component's rows, each weighted by its share, about some point. */
export interface Moments {
  readonly mass: number
  readonly sums: Float64Array
  /** The lower triangle of a square, or a diagonal. */
  readonly products: Float64Array
}

/** The part of fitting a Gaussian mixture that touches every row. */
export class MixtureRows {
  readonly #space: Workspace
  readonly #rowCount: number
  readonly #totals: Block<Float64Array>
  readonly #args

  private constructor(space: Workspace, rowCount: number, columns: number, count: number, isFull: boolean) {
    const step = roundUp(rowCount, 8)
    const scratchCount = 256 * (columns + 2)
    this.#space = space
    this.#rowCount = rowCount
    this.#totals = space.allocate(Float64Array, step)
    this.#args = {
      step,
      columns,
      count,
      isFull: Number(isFull),
      data: space.allocate(Float64Array, columns * step),
      shares: space.allocate(Float64Array, count * step),
      means: space.allocate(Float64Array, count * columns),
      scratch: space.scratch(scratchCount),
      scratchCount,
    }
  }

  static async open(space: Workspace, source: ColumnSource, count: number, isFull: boolean) {
    const rows = new MixtureRows(space, source.rowCount, source.count, count, isFull)
    for (let column = 0; column < source.count; column++) {
      source.read(column, rows.#line(rows.#args.data, column))
      await space.pacer.checkpoint()
    }
    return rows
  }

  #line({ items }: Block<Float64Array>, index: number): Float64Array {
    return items.subarray(index * this.#args.step, index * this.#args.step + this.#rowCount)
  }

  get #productCount(): number {
    const { columns, isFull } = this.#args
    return isFull ? columns * columns : columns
  }

  #setMeans(means: readonly Float64Array[]): void {
    means.forEach((mean, index) => this.#args.means.items.set(mean, index * mean.length))
  }

  /** A view of each row's share in a component. It can be written, to make a start. */
  sharesIn(component: number): Float64Array {
    return this.#line(this.#args.shares, component)
  }

  /** A view, as of the latest `share`. */
  get logDensities(): Float64Array {
    return this.#line(this.#totals, 0)
  }

  /** The expectation step. Returns the mean log density. */
  async share({ means, factors, heights }: Densities): Promise<number> {
    const space = this.#space
    const size = this.#productCount
    const blocks = {
      factors: space.allocate(Float64Array, factors.length * size),
      heights: space.copyIn(Float64Array, heights),
    }
    factors.forEach((factor, index) => blocks.factors.items.set(factor, index * size))
    this.#setMeans(means)
    await space.spread('shareRows', chunksOf(this.#rowCount, means.length * (size + 32), 8), {
      ...this.#args,
      ...blocks,
      factorStep: factors.length > 1 ? size : 0,
      totals: this.#totals,
    })
    space.release(blocks.factors, blocks.heights)
    const { logDensities } = this
    let sum = 0
    for (let row = 0; row < logDensities.length; row++) sum += logDensities[row]
    return sum / logDensities.length
  }

  /** The sums for the maximisation step. They keep their digits if each point is near its component's mean. */
  async moments(about: readonly Float64Array[]): Promise<Moments[]> {
    const space = this.#space
    const rowCount = this.#rowCount
    const { columns, count } = this.#args
    const momentCount = 1 + columns + this.#productCount
    const partRows = Math.max(chunksOf(rowCount, momentCount).grain, LEAST_PART_ROWS)
    const mostTasks = Math.min(MOST_TASKS, MOST_PART_MOMENTS / momentCount)
    const parts = Math.ceil(Math.min(mostTasks / count, rowCount / partRows))
    const moments = space.allocate(Float64Array, parts * count * momentCount)
    this.#setMeans(about)
    const args = { ...this.#args, partRows, rowCount, moments, momentCount }
    for (let firstRow = 0; firstRow < rowCount; firstRow += parts * partRows)
      await space.spread('addMixtureMoments', { count: parts * count, grain: 1 }, { ...args, firstRow })
    const totals = about.map((_, component) => {
      const total = new Float64Array(momentCount)
      for (let task = component; task < parts * count; task += count) {
        for (let at = 0; at < momentCount; at++) total[at] += moments.items[task * momentCount + at]
      }
      return { mass: total[0], sums: total.subarray(1, 1 + columns), products: total.subarray(1 + columns) }
    })
    space.release(moments)
    return totals
  }

  /** The component in which each row has its largest share. */
  async labels(): Promise<Int32Array> {
    const labels = new Int32Array(this.#rowCount)
    const largest = this.sharesIn(0).slice()
    for (let component = 1; component < this.#args.count; component++) {
      const shares = this.sharesIn(component)
      for (let row = 0; row < labels.length; row++) {
        if (shares[row] <= largest[row]) continue
        largest[row] = shares[row]
        labels[row] = component
      }
      await this.#space.pacer.checkpoint()
    }
    return labels
  }
}
