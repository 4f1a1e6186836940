import { CoppiceError } from '../core/errors.ts'
import { portableLog, sequence } from '../core/random.ts'
import type { Affinities } from './affinities.ts'
import { roundUp } from './block.ts'
import type { Block } from './block.ts'
import { renumberLinks } from './links.ts'
import type { Links } from './links.ts'
import { pointWidth, readLayout, writeLayout } from './map-points.ts'
import type { Layout } from './map-points.ts'
import { RepulsionTree } from './repulsion-tree.ts'
import { chunksOf } from './workspace.ts'
import type { Chunks, Workspace } from './workspace.ts'

export interface DescentSettings {
  readonly exaggeration: number
  readonly momentum: number
  readonly learningRate: number
}

/** The part of t-SNE that touches every point. Each backend has one. */
export interface TsneDescent {
  /** How many iterations to ask for at once. It divides ten. */
  readonly stride: number
  /** Forgets the momentum and the gains. */
  halt(): Promise<void>
  advance(settings: DescentSettings, iterations: number): Promise<void>
  gradientNorm(): Promise<number>
  divergence(): Promise<number>
  layout(): Promise<Layout>
}

export const MOVES_PER_SORT = 10
// Once the groups have gathered, and twice as they spread.
const RENUMBERING_MOVES = new Set([60, 280, 400])
const LEAST_KERNEL_SUM = 1e-30

/** The logarithm of a sum that has vanished or is NaN cannot be taken. */
export function checkKernelSum(kernelSum: number): void {
  if (kernelSum > LEAST_KERNEL_SUM) return
  throw new CoppiceError(
    'invalid-parameter',
    'The t-SNE map flew apart. Lower learningRate or earlyExaggeration.',
  )
}

/** From −Σ p log k, Σ k and −Σ p log p. */
export function divergenceOf(cost: number, kernelSum: number, entropy: number): number {
  return Math.max(cost + portableLog(kernelSum) - entropy, 0)
}

/** A t-SNE map as it forms: the points, and the forces on them where they now are. It takes over the affinities. */
export class TsneMap {
  readonly #space: Workspace
  readonly #entropy: number
  readonly #angle: number
  readonly #dimensions: number
  readonly #shape: { isDeep: number }
  readonly #tree: RepulsionTree
  readonly #linkChunks: Chunks
  readonly #points: Record<
    'positions' | 'velocities' | 'gains' | 'attraction' | 'gradient',
    Block<Float32Array>
  >
  readonly #costs: Block<Float64Array>
  #links: Links
  /** The table row of each point. */
  #rows: Int32Array
  #kernelSum = 0
  #moves = 0

  private constructor(space: Workspace, affinities: Affinities, dimensions: number, angle: number) {
    const { rowCount, others } = affinities
    const perPoint = () => space.allocate(Float32Array, pointWidth(dimensions) * roundUp(rowCount, 2))
    this.#space = space
    this.#links = affinities
    this.#entropy = affinities.entropy
    this.#rows = sequence(rowCount)
    this.#angle = angle
    this.#dimensions = dimensions
    this.#shape = { isDeep: Number(dimensions === 3) }
    this.#tree = new RepulsionTree(space, rowCount, dimensions)
    this.#linkChunks = chunksOf(rowCount, (16 * others.items.length) / rowCount, 8)
    this.#points = {
      positions: perPoint(),
      velocities: perPoint(),
      gains: perPoint(),
      attraction: perPoint(),
      gradient: perPoint(),
    }
    this.#costs = space.allocate(Float64Array, rowCount)
  }

  static async open(
    space: Workspace,
    affinities: Affinities,
    start: Layout,
    angle: number,
  ): Promise<TsneMap> {
    const map = new TsneMap(space, affinities, start.length, angle)
    writeLayout(start, map.#points.positions.items, pointWidth(start.length))
    map.halt()
    await map.#measureForces()
    return map
  }

  /** Forgets the momentum and the gains. */
  halt(): void {
    this.#points.velocities.items.fill(0)
    this.#points.gains.items.fill(1)
  }

  /** One step down the gradient, c Σ (exaggeration × p − q) u (yᵢ − yⱼ), where c = 2 + 2 / ν. */
  async move({ exaggeration, momentum, learningRate }: DescentSettings): Promise<void> {
    const { forces: repulsion, slots, centre } = this.#tree
    const factor = 2 + 2 / (this.#dimensions - 1)
    await this.#space.spread('descendPoints', chunksOf(this.#links.rowCount, 32, 8), {
      ...this.#points,
      ...centre,
      ...this.#shape,
      pull: factor * exaggeration,
      repulsion,
      slots,
      push: factor / this.#kernelSum,
      momentum,
      learningRate,
    })
    this.#moves++
    await this.#measureForces()
  }

  /** The length of the gradient that the latest move followed, gains included, as in scikit-learn. */
  gradientNorm(): number {
    const gradient = this.#points.gradient.items.subarray(
      0,
      pointWidth(this.#dimensions) * this.#links.rowCount,
    )
    return Math.sqrt(gradient.reduce((sum, value) => sum + value * value, 0))
  }

  /** Σ p log(p / q), without exaggeration. */
  async divergence(): Promise<number> {
    const costs = this.#costs
    await this.#space.spread('linkCosts', this.#linkChunks, {
      ...this.#links,
      ...this.#points,
      ...this.#shape,
      costs,
    })
    const cost = costs.items.reduce((sum, item) => sum + item, 0)
    return divergenceOf(cost, this.#kernelSum, this.#entropy)
  }

  /** A copy of the positions. */
  layout(): Layout {
    return readLayout(
      this.#points.positions.items,
      pointWidth(this.#dimensions),
      this.#dimensions,
      this.#rows,
    )
  }

  /** Numbers the points in the tree's order, so that linked points are near in memory too. */
  async #renumber(): Promise<void> {
    const { order, slots } = this.#tree
    const { positions, velocities, gains } = this.#points
    const width = pointWidth(this.#dimensions)
    for (const { items } of [positions, velocities, gains]) {
      const old = items.slice()
      for (let point = 0; point < this.#rows.length; point++) {
        for (let axis = 0; axis < width; axis++)
          items[width * point + axis] = old[width * order.items[point] + axis]
      }
    }
    this.#rows = this.#rows.map((_, point, rows) => rows[order.items[point]])
    this.#links = await renumberLinks(this.#space, this.#links, { order, places: slots })
    this.#tree.resetOrder()
  }

  async #measureForces(): Promise<void> {
    const { positions, attraction: forces } = this.#points
    if (this.#moves % MOVES_PER_SORT === 0) await this.#tree.sort(positions)
    if (RENUMBERING_MOVES.has(this.#moves)) await this.#renumber()
    this.#kernelSum = await this.#tree.repel(positions, this.#angle)
    await this.#space.spread('attractPoints', this.#linkChunks, {
      ...this.#links,
      ...this.#shape,
      positions,
      forces,
    })
    checkKernelSum(this.#kernelSum)
  }
}
