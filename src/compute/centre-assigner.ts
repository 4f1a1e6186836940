import { roundUp } from './block.ts'
import type { Backend } from './backend.ts'
import { groupedOrder } from './centre-groups.ts'
import { allocatePanels, distancesToChosen, findSquaredNorms, packPanels, PANEL_WIDTH } from './distances.ts'
import { allocateMatrix, gatherRows, matrixRow } from './matrix.ts'
import type { Matrix } from './matrix.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

// As in assembly/lib/doubts.ts.
const MOST_GROUPS = 8

/** The points of each centre, added up. Valid until the next assignment. */
export interface Assignment {
  /** How many points have another centre than before. */
  readonly changed: number
  readonly counts: ArrayLike<number>
  readonly sums: readonly ArrayLike<number>[]
}

/** The part of k-means that touches every point. Each backend has one. */
export interface CentreAssigner {
  readonly backend: Backend
  /** Gives each point its nearest centre; a tie goes to the first. */
  assign(centres: readonly ArrayLike<number>[]): Promise<Assignment>
  /** Copies of the latest assignment's labels, and of each point's squared distance to its centre. */
  labels(): Promise<Int32Array>
  distances(): Promise<Float32Array>
  /** Forgets the latest assignment, before a fresh start. */
  reset(): void
}

export function wasmCentreAssigner(space: Workspace, points: Matrix, centreCount: number): CentreAssigner {
  const { rows, columns, stride } = points
  const centres = allocateMatrix(space, centreCount, columns)
  const grouped = allocateMatrix(space, centreCount, columns)
  const panels = allocatePanels(space, centres)
  const groupPanels = Math.ceil(centreCount / PANEL_WIDTH / MOST_GROUPS)
  const groupSize = groupPanels * PANEL_WIDTH
  const scoreCount = roundUp(centreCount, PANEL_WIDTH)
  const placed = space.allocate(Int32Array, scoreCount)
  const groupOf = space.allocate(Int32Array, centreCount)
  const groupMoves = space.allocate(Float32Array, MOST_GROUPS)
  const norms = space.allocate(Float32Array, rows)
  let order: number[] | undefined
  const moves = space.allocate(Float32Array, centreCount)
  const [labels, counted] = [space.allocate(Int32Array, rows), space.allocate(Int32Array, rows)]
  const upper = space.allocate(Float32Array, rows)
  const lower = space.allocate(Float32Array, rows * MOST_GROUPS)
  const sums = space.allocate(Float64Array, centreCount * stride)
  const counts = space.allocate(Int32Array, centreCount)
  const chunks = chunksOf(rows, (scoreCount * (columns + 8)) / 4, 16)
  const scratchCount = 4 * scoreCount + 9 * chunks.grain + 3
  const scratch = space.scratch(scratchCount)
  const shared = { points: points.values, stride, labels }

  function group(next: readonly ArrayLike<number>[]): number[] {
    const found = [...groupedOrder(next, groupSize)]
    placed.items.set(found)
    found.forEach((centre, place) => (groupOf.items[centre] = Math.floor(place / groupSize)))
    return found
  }

  function moveCentres(next: readonly ArrayLike<number>[]): void {
    groupMoves.items.fill(0)
    next.forEach((centre, index) => {
      const row = matrixRow(centres, index)
      let squared = 0
      for (let column = 0; column < columns; column++) {
        const gap = Math.fround(centre[column]) - row[column]
        squared += gap * gap
        row[column] = centre[column]
      }
      moves.items[index] = Math.sqrt(squared)
      const own = groupOf.items[index]
      groupMoves.items[own] = Math.max(groupMoves.items[own], moves.items[index])
    })
  }

  async function assign(next: readonly ArrayLike<number>[]): Promise<Assignment> {
    if (!order) {
      await findSquaredNorms(space, points, norms)
      order = group(next)
    }
    moveCentres(next)
    await packPanels(space, gatherRows(centres, order, grouped), panels)
    const bounds = {
      norms,
      groupPanels,
      placed,
      groupOf,
      moves,
      groupMoves,
      upper,
      lower,
      scratch,
      scratchCount,
    }
    await space.spread('assignCentres', chunks, {
      ...shared,
      ...bounds,
      columns,
      centres: centres.values,
      panels,
      centreCount,
    })
    let changed = 0
    const { grain } = chunksOf(rows, stride)
    for (let firstRow = 0; firstRow < rows; firstRow += grain) {
      const endRow = Math.min(firstRow + grain, rows)
      changed += space.run('transferPoints', { ...shared, firstRow, endRow, counted, sums, counts })
      await space.pacer.checkpoint()
    }
    const sumOf = (_: unknown, index: number) => sums.items.subarray(index * stride, index * stride + columns)
    return { changed, counts: counts.items, sums: next.map(sumOf) }
  }

  function reset(): void {
    order = undefined
    labels.items.fill(-1)
    counted.items.fill(-1)
    sums.items.fill(0)
    counts.items.fill(0)
  }

  lower.items.fill(Infinity)
  reset()
  return {
    backend: 'wasm',
    assign,
    reset,
    labels: () => Promise.resolve(labels.items.slice()),
    distances: () => distancesToChosen(space, points, centres, labels),
  }
}
