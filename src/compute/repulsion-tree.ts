import { sequence } from '../core/random.ts'
import { roundUp } from './block.ts'
import type { Block } from './block.ts'
import { pointWidth } from './map-points.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

// As in assembly/lib/map-tree.ts.
const LEAF_SIZE = 16
const FAMILY_ITEMS = 48
const ROOT_X = 3
const ROOT_Y = 7
const ROOT_Z = 35

/** The Barnes-Hut tree over a map's points. It sorts them into slots, so that near points are in near slots. */
export class RepulsionTree {
  /** The point in each slot, and the slot of each point. */
  readonly order: Block<Int32Array>
  readonly slots: Block<Int32Array>
  /** For each slot, Σ k u (yᵢ − yⱼ), as assembly/repulsion.ts defines it. */
  readonly forces: Block<Float32Array>
  /** The root spans this many slots, used or not, and each cell's children a quarter of its own. */
  readonly slotCount: number
  readonly #space: Workspace
  readonly #pointCount: number
  readonly #storage: Block<Float32Array>
  readonly #cells: { families: Block<Float32Array>; firstBottom: number; isDeep: number }
  readonly #keys: Block<Float64Array>
  readonly #kernelSums: Block<Float64Array>
  readonly #sources: { scratch: Block<Float32Array>; capacity: number }

  constructor(space: Workspace, pointCount: number, dimensions: number) {
    const padded = roundUp(pointCount, LEAF_SIZE)
    let slotCount = LEAF_SIZE
    while (slotCount < pointCount) slotCount *= 4
    const firstBottom = (slotCount / 4 - 1) / 3
    const capacity = padded + LEAF_SIZE
    this.#space = space
    this.#pointCount = pointCount
    this.slotCount = slotCount
    this.order = space.allocate(Int32Array, padded)
    this.slots = space.allocate(Int32Array, padded)
    this.resetOrder()
    this.forces = space.allocate(Float32Array, pointWidth(dimensions) * padded)
    this.#storage = space.allocate(Float32Array, (1 + firstBottom + padded / 4) * FAMILY_ITEMS)
    this.#cells = {
      families: this.#storage.part(FAMILY_ITEMS),
      firstBottom,
      isDeep: Number(dimensions === 3),
    }
    this.#keys = space.allocate(Float64Array, pointCount)
    this.#kernelSums = space.allocate(Float64Array, padded / LEAF_SIZE)
    this.#sources = { scratch: space.scratch(5 * capacity), capacity }
  }

  /** The mean position at the latest `repel`. */
  get centre(): Record<'centreX' | 'centreY' | 'centreZ', number> {
    const { items } = this.#storage
    return { centreX: items[ROOT_X], centreY: items[ROOT_Y], centreZ: items[ROOT_Z] }
  }

  /** Puts each point in the slot with its own number. */
  resetOrder(): void {
    for (const block of [this.order, this.slots]) block.items.set(sequence(this.#pointCount))
  }

  /** As the points drift from where they were sorted, `repel` gets slower but stays as accurate. */
  async sort(positions: Block<Float32Array>): Promise<void> {
    const pointCount = this.#pointCount
    const shared = { ...this.#cells, pointCount, positions, order: this.order, keys: this.#keys }
    for (let span = this.slotCount; span > 4; span /= 2) {
      await this.#space.spread('halveRuns', chunksOf(Math.ceil(pointCount / span), 256 * span), {
        ...shared,
        span,
      })
    }
    const [order, slots] = [this.order.items, this.slots.items]
    for (let slot = 0; slot < pointCount; slot++) slots[order[slot]] = slot
  }

  /** Fills `forces`, and returns Σ k over all ordered pairs. An angle of 0 is exact. */
  async repel(positions: Block<Float32Array>, angle: number): Promise<number> {
    const [space, pointCount, kernelSums] = [this.#space, this.#pointCount, this.#kernelSums]
    const tree = { ...this.#cells, pointCount }
    await space.spread('placePoints', chunksOf(Math.ceil(pointCount / 4), 128, 4), {
      ...tree,
      positions,
      order: this.order,
    })
    space.run('describeCells', tree)
    const sourcesPerLeaf = Math.min(pointCount, 128 / (angle * angle))
    await space.spread('repelLeaves', chunksOf(kernelSums.items.length, 4 * LEAF_SIZE * sourcesPerLeaf), {
      ...this.#cells,
      ...this.#sources,
      angle,
      forces: this.forces,
      kernelSums,
    })
    return kernelSums.items.reduce((total, sum) => total + sum, 0)
  }
}
