import type { Block } from './block.ts'
import type { KernelTargets } from './kernel-rows.ts'
import type { Workspace } from './workspace.ts'

const ROWS_PER_PASS = 64
const FEWEST_ROWS = 4
const FIRST_BYTES = 48 * 2 ** 20
// The cache grows once each of its rows has been worked out again about this often for want of room.
const REPEATS_BEFORE_GROWING = 2

/** A multiple of one point's kernel row. */
export interface RowTerm {
  readonly point: number
  readonly factor: number
  /** Whether the row is likely to be wanted again. */
  readonly isLasting: boolean
}

/** Kernel rows within a budget of memory. The one that was used longest ago goes first. Its size never changes a result. */
export class KernelCache {
  readonly #space: Workspace
  readonly #targets: KernelTargets
  readonly #mostRows: number
  #capacity: number
  #repeats = 0
  /** In order of use. */
  readonly #kept = new Map<number, Block<Float32Array>>()
  readonly #spare: Block<Float32Array>[] = []
  readonly #seen = new Set<number>()

  constructor(space: Workspace, targets: KernelTargets, bytes: number) {
    this.#space = space
    this.#targets = targets
    const rowsIn = (room: number) => Math.max(Math.floor(room / (4 * targets.width)), FEWEST_ROWS)
    this.#mostRows = rowsIn(bytes)
    this.#capacity = rowsIn(Math.min(bytes, FIRST_BYTES))
  }

  async addTo(sums: Block<Float64Array>, terms: readonly RowTerm[]): Promise<void> {
    const step = Math.min(ROWS_PER_PASS, this.#capacity)
    for (let first = 0; first < terms.length; first += step) {
      const batch = terms.slice(first, first + step)
      const missing = new Map<number, Block<Float32Array>>()
      for (const { point } of batch) {
        const row = this.#kept.get(point)
        if (row && this.#kept.delete(point)) this.#kept.set(point, row)
      }
      for (const { point } of batch) {
        if (this.#kept.has(point)) continue
        if (this.#seen.has(point)) this.#countRepeat()
        missing.set(point, this.#room())
        this.#kept.set(point, missing.get(point)!)
      }
      await this.#targets.fill(
        missing,
        batch.map(({ point, factor }) => [this.#kept.get(point)!, factor]),
        sums,
      )
      // Most rows are wanted just once, and fresh memory for them would cost as much as their arithmetic.
      for (const { point, isLasting } of batch) {
        if (!isLasting && !this.#seen.has(point)) this.#spare.push(this.#take(point))
        this.#seen.add(point)
      }
    }
  }

  #countRepeat(): void {
    if (this.#kept.size < this.#capacity || ++this.#repeats < REPEATS_BEFORE_GROWING * this.#capacity) return
    this.#capacity = Math.min(2 * this.#capacity, this.#mostRows)
    this.#repeats = 0
  }

  #take(point: number): Block<Float32Array> {
    const row = this.#kept.get(point)!
    this.#kept.delete(point)
    return row
  }

  #room(): Block<Float32Array> {
    if (this.#kept.size >= this.#capacity) return this.#take(this.#kept.keys().next().value!)
    return this.#spare.pop() ?? this.#space.allocate(Float32Array, this.#targets.width)
  }

  release(): void {
    for (const row of [...this.#kept.values(), ...this.#spare]) this.#space.release(row)
  }
}
