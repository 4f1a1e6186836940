import { sequence } from '../core/random.ts'
import type { Block } from './block.ts'
import { readLayout, writeLayout } from './map-points.ts'
import type { Layout } from './map-points.ts'
import type { Edges } from './umap-edges.ts'
import type { Workspace } from './workspace.ts'

// As in assembly/umap.ts.
const WIDTH = 4
const BATCH_ITEMS = 11 * 64

export const EPOCHS_PER_GPU_STRIDE = 10

export interface UmapForces {
  /** Two points on the map count as neighbours with the chance 1 / (1 + a d²ᵇ). */
  readonly a: number
  readonly b: number
  /** For each pull. */
  readonly pushes: number
  readonly repulsion: number
}

export interface Epoch {
  /** From 0. */
  readonly number: number
  /** Random, and its own. */
  readonly salt: number
  readonly rate: number
}

/** The part of UMAP's training that moves the points. Each backend has one. */
export interface UmapDescent {
  /** How many epochs to ask for at once. */
  readonly stride: number
  advance(epochs: readonly Epoch[]): Promise<void>
  layout(): Promise<Layout>
}

function uploadLayout(space: Workspace, layout: Layout): Block<Float32Array> {
  const points = space.allocate(Float32Array, WIDTH * layout[0].length)
  writeLayout(layout, points.items, WIDTH)
  return points
}

/**
 * A UMAP map as it forms. A push comes from where the other point was at the start of the epoch, so that a thread
 * reads no point that another is moving.
 */
export class UmapMap {
  readonly #space: Workspace
  readonly #edges: Edges
  readonly #dimensions: number
  readonly #isTraining: boolean
  readonly #blocks: Record<'moving' | 'fixed' | 'scratch', Block<Float32Array>> & {
    isBusy: Block<Uint8Array>
  }

  /** Edges lead to the points of `finished`, or without it, to the other moving ones. */
  constructor(space: Workspace, edges: Edges, start: Layout, finished?: Layout) {
    this.#space = space
    this.#edges = edges
    this.#dimensions = start.length
    this.#isTraining = !finished
    this.#blocks = {
      moving: uploadLayout(space, start),
      fixed: uploadLayout(space, finished ?? start),
      isBusy: space.allocate(Uint8Array, start[0].length),
      scratch: space.scratch(BATCH_ITEMS),
    }
  }

  /** Epochs count from 0. Each needs its own random `salt`. */
  async sweep(epoch: number, salt: number, rate: number, forces: UmapForces): Promise<void> {
    const { starts, bucketsPerRound } = this.#edges
    const { moving, fixed } = this.#blocks
    const shape = { fixedCount: fixed.items.length / WIDTH, isTraining: Number(this.#isTraining) }
    const args = { ...this.#edges, ...this.#blocks, ...forces, ...shape, epoch, salt, rate }
    for (let first = 0; first < starts.items.length - 1; first += bucketsPerRound)
      await this.#space.spread(
        'followEdges',
        { count: bucketsPerRound, grain: 1 },
        { ...args, starts: starts.part(first) },
      )
    if (this.#isTraining) fixed.items.set(moving.items)
  }

  /** A copy of the positions. */
  layout(): Layout {
    const { items } = this.#blocks.moving
    return readLayout(items, WIDTH, this.#dimensions, sequence(items.length / WIDTH))
  }
}
