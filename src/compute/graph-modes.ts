// Any number of the slowest modes of a random walk along links, in float64, whether or not the links join every row.
// They are found by subspace iteration with a Chebyshev filter (Y. Zhou and Y. Saad, 2007).
import type { Random } from '../core/random.ts'
import { roundUp } from './block.ts'
import type { Block } from './block.ts'
import { factorCholesky, solveLower } from './cholesky.ts'
import {
  allocateDoubles,
  doubleRow,
  multiplyDoubles,
  transposedDoubles,
  uploadRows,
} from './double-matrix.ts'
import type { DoubleMatrix } from './double-matrix.ts'
import { diagonalOf, leadingEigenpairs } from './eigen.ts'
import type { Links } from './links.ts'
import type { Matrix } from './matrix.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

const MOST_ROUNDS = 40
const LEAST_ROUNDS = 5
const MOST_DEGREE = 200
// Magnified more than this, the slowest mode would leave the others too few digits.
const MOST_GROWTH = 1e5
const TOLERANCE = 1e-6
const LEAST_GAP = 1e-5
const SPARE_VECTORS = 4
// Up to here there is a vector for every row, and the first answer is exact.
const MOST_DIRECT_ROWS = 100
const RIDGE = 1e-13

/** Links rows by exp(−`gamma` × squared distance). `nearest` is each row's squared distance to its nearest other. */
export async function gaussianLinks(
  space: Workspace,
  { values: points, rows: rowCount, stride }: Matrix,
  gamma: number,
  nearest: Block<Float32Array>,
): Promise<Links> {
  const starts = space.allocate(Int32Array, rowCount + 1)
  const chunks = chunksOf(rowCount, rowCount * (stride + 16))
  const args = { points, stride, rowCount, gamma, nearest, starts }
  await space.spread('gaussianLinks', chunks, { ...args, writes: 0, others: starts, weights: nearest })
  for (let row = 0; row < rowCount; row++)
    starts.items[row + 1] = starts.items[row] + roundUp(starts.items[row + 1], 4)
  const others = await space.allocateLarge(Int32Array, starts.items[rowCount] || 1)
  const weights = await space.allocateLarge(Float32Array, starts.items[rowCount] || 1)
  await space.spread('gaussianLinks', chunks, { ...args, writes: 1, others, weights })
  return { rowCount, starts, others, weights }
}

export interface Modes {
  /** The eigenvalues of the walk, from 1 down. After those of the vectors comes an estimate of the next, if there is one. */
  readonly values: readonly number[]
  /** Each has a length of 1 when the rows are weighted by their degrees. A row without links has 0. */
  readonly vectors: readonly Float64Array[]
  readonly converged: boolean
  /** How many rows have no link. */
  readonly loneRows: number
}

/** Vectors side by side, with the products that the iteration needs. Lengths weigh the rows by their degrees. */
class Subspace {
  readonly #space: Workspace
  readonly #links: Links
  readonly #scales: Block<Float64Array>
  readonly degrees: Float64Array
  current: DoubleMatrix
  #other: DoubleMatrix

  constructor(space: Workspace, links: Links, size: number) {
    this.#space = space
    this.#links = links
    this.#scales = space.allocate(Float64Array, links.rowCount)
    this.degrees = new Float64Array(links.rowCount)
    const matrix = () => ({ ...allocateDoubles(space, links.rowCount, roundUp(size, 8)), columns: size })
    this.current = matrix()
    this.#other = matrix()
  }

  async start(random: Random): Promise<void> {
    const { rowCount, starts, weights } = this.#links
    for (let row = 0; row < rowCount; row++) {
      let degree = 0
      for (let link = starts.items[row]; link < starts.items[row + 1]; link++) degree += weights.items[link]
      this.degrees[row] = degree
      this.#scales.items[row] = degree && 1 / degree
      const items = doubleRow(this.current, row)
      for (let at = 0; at < items.length; at++) items[at] = (random.uniform() - 0.5) / Math.sqrt(degree || 1)
      if (row % 64 === 0) await this.#space.pacer.checkpoint()
    }
  }

  #multiply(linkFactor: number, ownFactor: number, outFactor: number): Promise<void> {
    const { rowCount, others } = this.#links
    const width = this.current.rowStep
    return this.#space.spread(
      'multiplyByLinks',
      chunksOf(rowCount, (width * others.items.length) / rowCount + width),
      {
        ...this.#links,
        scales: this.#scales,
        current: this.current.values,
        out: this.#other.values,
        width,
        linkFactor,
        ownFactor,
        outFactor,
      },
    )
  }

  /** One step of a three-term recurrence. */
  async walk(linkFactor: number, ownFactor: number, outFactor: number): Promise<void> {
    await this.#multiply(linkFactor, ownFactor, outFactor)
    ;[this.current, this.#other] = [this.#other, this.current]
  }

  /** The lower triangle of the inner products of the vectors with the columns of a matrix. Spoils `#other`. */
  #innerProducts({ values: { items }, rowStep }: DoubleMatrix): Promise<DoubleMatrix> {
    const out = this.#other.values.items
    this.degrees.forEach((degree, row) => {
      for (let at = row * rowStep; at < (row + 1) * rowStep; at++) out[at] = items[at] * (degree || 1)
    })
    return multiplyDoubles(this.#space, transposedDoubles(this.current), this.#other, { lowerOnly: true })
  }

  /** By Cholesky factors of the Gram matrix. A ridge lets nearly dependent vectors through, for later passes to part. */
  async #orthonormalise(): Promise<void> {
    for (const ridge of [RIDGE, RIDGE, 0]) {
      const gram = await this.#innerProducts(this.current)
      const shift = ridge * diagonalOf(gram).reduce((sum, item) => sum + item, 0)
      for (let at = 0; at < gram.rows; at++) doubleRow(gram, at)[at] += shift
      if (await factorCholesky(this.#space, gram, 0)) await solveLower(this.#space, gram, this.current)
      this.#space.release(gram.values)
    }
  }

  /** Turns the vectors into the mixtures that are nearest to modes, and gives the worst error of the first `count`. */
  async refine(count: number): Promise<{ values: number[]; residual: number }> {
    const space = this.#space
    await this.#orthonormalise()
    // Adding the vectors themselves leaves no eigenvalue below zero.
    await this.#multiply(1, 1, 0)
    const pairs = await leadingEigenpairs(space, await this.#innerProducts(this.#other), this.current.columns)
    const turn = uploadRows(
      space,
      pairs.map(({ vector }) => vector),
    )
    const turned = await multiplyDoubles(space, this.current, transposedDoubles(turn))
    for (let row = 0; row < turned.rows; row++) doubleRow(this.current, row).set(doubleRow(turned, row))
    space.release(turn.values, turned.values)

    const values = pairs.map(({ value }) => value - 1)
    await this.#multiply(1, 0, 0)
    const [{ items }, { items: images }, { rowStep }] = [
      this.current.values,
      this.#other.values,
      this.current,
    ]
    const squares = new Float64Array(count)
    this.degrees.forEach((degree, row) => {
      for (let mode = 0; mode < count; mode++) {
        const error = images[row * rowStep + mode] - values[mode] * items[row * rowStep + mode]
        squares[mode] += error * error * (degree || 1)
      }
    })
    return { values, residual: Math.sqrt(Math.max(...squares)) }
  }

  close(): void {
    this.#space.release(this.#scales, this.current.values, this.#other.values)
  }
}

/** Damps the modes with an eigenvalue from −1 to `cut`, beside those above. */
async function filter(subspace: Subspace, cut: number): Promise<void> {
  const half = (cut + 1) / 2
  const [slope, shift] = [1 / half, (1 - half) / half]
  await subspace.walk(slope, shift, 0)
  let [last, growth] = [1, slope + shift]
  for (let degree = 1; degree < MOST_DEGREE && growth < MOST_GROWTH; degree++) {
    await subspace.walk(2 * slope, 2 * shift, -1)
    ;[last, growth] = [growth, 2 * (slope + shift) * growth - last]
  }
}

/** Yields a rough share of the work done. */
export async function* slowestModes(
  space: Workspace,
  links: Links,
  count: number,
  random: Random,
): AsyncGenerator<number, Modes, void> {
  const wanted = Math.min(roundUp(count + Math.max(SPARE_VECTORS, count / 4), 8), links.rowCount)
  const size = links.rowCount > MOST_DIRECT_ROWS ? wanted : links.rowCount
  const subspace = new Subspace(space, links, size)
  await subspace.start(random)
  let { values, residual } = await subspace.refine(count)
  const residuals: number[] = []
  for (let round = 0; round < MOST_ROUNDS && residual > TOLERANCE; round++) {
    // If two rounds do not halve the error, the modes are too close together to be parted.
    if (round >= LEAST_ROUNDS && residual > residuals[round - 2] / 2) break
    residuals.push(residual)
    yield 1 - 1 / (1 + round / 4)
    // Where more modes tie than there are vectors, the cut must stay clear of them all.
    const cut = Math.min(values[size - 1], values[count - 1] - Math.max(residual / 4, LEAST_GAP))
    await filter(subspace, Math.max(cut, -0.9))
    ;({ values, residual } = await subspace.refine(count))
  }

  // A row with faint links counts for nothing in the residual. One more step gives it its neighbours' mean.
  const { current: before, degrees } = subspace
  await subspace.walk(1, 0, 0)
  const vectors = values.slice(0, count).map((value, mode) => {
    const [{ values: block, rowStep }, divisor] = value > 0.1 ? [subspace.current, value] : [before, 1]
    return degrees.map((degree, row) => degree && block.items[row * rowStep + mode] / divisor)
  })
  subspace.close()
  const loneRows = degrees.filter((degree) => degree === 0).length
  return { values: values.slice(0, count + 1), vectors, converged: residual <= TOLERANCE, loneRows }
}
