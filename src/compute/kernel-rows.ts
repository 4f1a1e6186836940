// The kernel matrix of a support vector machine, a few rows at a time.
import { roundUp } from './block.ts'
import type { Block } from './block.ts'
import { allocatePanels, packPanels, PANEL_WIDTH } from './distances.ts'
import type { Matrix } from './matrix.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

export const RADIAL = -1

/** (x·y + coef0) to the power of `degree`; or, if that is `RADIAL`, exp(−|x − y|²). */
export interface KernelShape {
  readonly degree: number
  readonly coef0: number
}

/** Points, and how they are compared. */
export interface KernelPoints {
  readonly shape: KernelShape
  readonly matrix: Matrix
}

const MOST_PANELS_PER_CHUNK = 32
const SCRATCH_COUNT = 4 * PANEL_WIDTH * MOST_PANELS_PER_CHUNK
// What it costs to finish a kernel value, counted in columns.
const FINISHING = 12

/** What a kernel value costs to work out, in arithmetic steps. */
export function kernelCost({ matrix }: KernelPoints): number {
  return matrix.columns + FINISHING
}

/** Some rows of a matrix, packed to be compared with points. */
export class KernelTargets {
  /** The number of targets, with padding. */
  readonly width: number
  readonly #space: Workspace
  readonly #cost: number
  readonly #shared

  private constructor(
    space: Workspace,
    { shape, matrix }: KernelPoints,
    count: number,
    panels: Block<Float32Array>,
  ) {
    const { values: points, stride, columns } = matrix
    this.width = roundUp(count, PANEL_WIDTH)
    this.#space = space
    this.#cost = kernelCost({ shape, matrix })
    this.#shared = {
      ...shape,
      points,
      stride,
      columns,
      panels,
      scratch: space.scratch(SCRATCH_COUNT),
      scratchCount: SCRATCH_COUNT,
    }
  }

  static async of(
    space: Workspace,
    points: KernelPoints,
    rows: Int32Array,
    source = points.matrix,
  ): Promise<KernelTargets> {
    const { stride } = source
    const listed = space.copyIn(Int32Array, rows)
    const batch = await space.allocateLarge(Float32Array, roundUp(rows.length, 8) * stride)
    await space.spread('gatherBatch', chunksOf(rows.length, stride, 4), {
      data: source.values,
      stride,
      rows: listed,
      batch,
    })
    const gathered = { ...source, values: batch, rows: rows.length }
    const panels = allocatePanels(space, gathered)
    await packPanels(space, gathered, panels)
    const { items } = panels
    for (let norms = 0; norms < items.length; norms += PANEL_WIDTH * (source.columns + 1))
      items.fill(0, norms, norms + PANEL_WIDTH)
    space.release(listed, batch)
    return new KernelTargets(space, points, rows.length, panels)
  }

  #chunks(operations: number) {
    const { count, grain } = chunksOf(this.width / PANEL_WIDTH, PANEL_WIDTH * operations, 2)
    return { count, grain: Math.min(grain, MOST_PANELS_PER_CHUNK) }
  }

  /** Writes each point's kernel row to its home. Then adds the `terms`, which may be among those, to `sums`. */
  async fill(
    homes: ReadonlyMap<number, Block<Float32Array>>,
    terms: readonly (readonly [row: Block<Float32Array>, factor: number])[] = [],
    sums?: Block<Float64Array>,
  ): Promise<void> {
    const space = this.#space
    const lists = {
      rows: space.copyIn(Int32Array, [...homes.keys()]),
      homes: space.copyIn(
        Int32Array,
        [...homes.values()].map(({ address }) => address),
      ),
      terms: space.copyIn(
        Int32Array,
        terms.map(([{ address }]) => address),
      ),
      factors: space.copyIn(
        Float64Array,
        terms.map(([, factor]) => factor),
      ),
    }
    await space.spread('fillKernelRows', this.#chunks(homes.size * this.#cost + 4 * terms.length), {
      ...this.#shared,
      ...lists,
      rowCount: homes.size,
      termCount: terms.length,
      sums: sums ?? lists.factors,
    })
    space.release(...Object.values(lists))
  }

  /** For each machine, `width` sums of its points' kernel values, times their factors. */
  async expand({ rows, starts, machines, factors, machineCount }: Expansion): Promise<Block<Float64Array>> {
    const space = this.#space
    const sums = await space.allocateLarge(Float64Array, machineCount * this.width)
    // Few enough points at a time that they stay in the processor's cache, and that a chunk is brief.
    const cost = this.#cost + (4 * factors.items.length) / Math.max(rows.items.length, 1)
    const step = roundUp(2 ** 14 / cost, 4)
    for (let first = 0; first < rows.items.length; first += step) {
      const rowCount = Math.min(step, rows.items.length - first)
      await space.spread('addKernelTerms', this.#chunks((rowCount * cost) / 4), {
        ...this.#shared,
        rows: rows.part(first),
        rowCount,
        starts: starts.part(first),
        machines,
        factors,
        sums,
        sumStride: this.width,
      })
    }
    return sums
  }

  release(): void {
    this.#space.release(this.#shared.panels, this.#shared.scratch)
  }
}

/** Points of a matrix, and the factor of each. */
export interface WeightedPoints {
  readonly rows: Int32Array
  readonly coefs: Float64Array
}

/** Several machines' points, arranged so that one that they share is compared only once. */
interface Expansion {
  readonly rows: Block<Int32Array>
  readonly starts: Block<Int32Array>
  readonly machines: Block<Int32Array>
  readonly factors: Block<Float64Array>
  readonly machineCount: number
}

function expansionOf(space: Workspace, pointCount: number, all: readonly WeightedPoints[]): Expansion {
  const ends = new Int32Array(pointCount)
  for (const { rows } of all) for (const row of rows) ends[row]++
  const [used, starts] = [[] as number[], [0]]
  let termCount = 0
  ends.forEach((uses, row) => {
    ends[row] = termCount
    if (uses === 0) return
    used.push(row)
    starts.push((termCount += uses))
  })
  const machines = space.allocate(Int32Array, termCount)
  const factors = space.allocate(Float64Array, termCount)
  all.forEach(({ rows, coefs }, machine) =>
    rows.forEach((row, at) => {
      machines.items[ends[row]] = machine
      factors.items[ends[row]++] = coefs[at]
    }),
  )
  return {
    rows: space.copyIn(Int32Array, used),
    starts: space.copyIn(Int32Array, starts),
    machines,
    factors,
    machineCount: all.length,
  }
}

/** For each machine and each of the `rows` of `source`, the weighted sum of its kernel values with the machine's points. */
export async function kernelSums(
  space: Workspace,
  points: KernelPoints,
  all: readonly WeightedPoints[],
  rows: Int32Array,
  source = points.matrix,
): Promise<Float64Array[]> {
  const expansion = expansionOf(space, points.matrix.rows, all)
  const targets = await KernelTargets.of(space, points, rows, source)
  const sums = await targets.expand(expansion)
  const result = all.map((_, machine) =>
    sums.items.slice(machine * targets.width, machine * targets.width + rows.length),
  )
  targets.release()
  space.release(sums, expansion.rows, expansion.starts, expansion.machines, expansion.factors)
  return result
}
