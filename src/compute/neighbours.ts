import { CoppiceError } from '../core/errors.ts'
import { plural } from '../core/words.ts'
import { roundUp } from './block.ts'
import type { Block } from './block.ts'
import { PANEL_WIDTH } from './distances.ts'
import { matrixRow } from './matrix.ts'
import type { Matrix } from './matrix.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

export interface NeighbourRequest {
  readonly targets: Matrix
  /** In the targets' frame. If absent, each target looks among the others, and is not its own neighbour. */
  readonly queries?: Matrix
  readonly count: number
}

/** `count` items for each query, nearest first. A tie goes to the earlier row. */
export interface Neighbours {
  readonly queryCount: number
  readonly count: number
  readonly rows: Block<Int32Array>
  readonly squaredDistances: Block<Float32Array>
}

// A chunk's queries share each tile of targets while it is in the cache, so chunks last up to ten milliseconds.
const OPERATIONS_PER_CHUNK = 2 ** 28
const MOST_QUERIES_PER_CHUNK = 32
const CHUNKS_PER_REPORT = 64
const WORDS_PER_TILE = 6144
// The kernel looks at 32 scores at a time.
const PANELS_PER_LOOK = 4
// Half the radius of the ball in assembly/lib/rounded-tile.ts, which leaves room for longer rows.
const USUAL_ROUNDED_LENGTH = 16_000
const ROWS_FOR_A_LENGTH = 256

/** About the length that 99% of the rows stay within. It affects only speed: an outlier must not coarsen the rest. */
function usualLength(matrix: Matrix): number {
  const count = Math.min(matrix.rows, ROWS_FOR_A_LENGTH)
  const squares = Float64Array.from({ length: count }, (_, at) =>
    matrixRow(matrix, Math.floor((at * matrix.rows) / count)).reduce((sum, value) => sum + value * value, 0),
  )
  return Math.sqrt(squares.toSorted()[Math.floor(0.99 * count)])
}

export function checkNeighbourCount(count: number, available: number): void {
  if (count >= 1 && count <= available) return
  throw new CoppiceError(
    'invalid-data',
    `Cannot find ${plural(count, 'neighbour')} among ${plural(available, 'row')}.`,
  )
}

/** An exact Euclidean search by brute force, which yields the share done as it goes. */
export async function* searchNeighbours(
  space: Workspace,
  { targets, queries, count }: NeighbourRequest,
): AsyncGenerator<number, Neighbours, void> {
  checkNeighbourCount(count, queries ? targets.rows : targets.rows - 1)
  const { rows: queryCount, values } = queries ?? targets
  const { columns, stride } = targets
  const rows = space.allocate(Int32Array, queryCount * count)
  const squaredDistances = space.allocate(Float32Array, queryCount * count)
  const pairs = Math.ceil(columns / 2)
  const panelCount = Math.ceil(targets.rows / PANEL_WIDTH)
  const panels = await space.allocateLarge(Int32Array, panelCount * PANEL_WIDTH * (pairs + 1))
  const scale =
    USUAL_ROUNDED_LENGTH / (Math.max(usualLength(targets), queries ? usualLength(queries) : 0) || 1)
  const search = {
    queries: values,
    targets: targets.values,
    panels,
    targetCount: targets.rows,
    pairs,
    stride,
    scale,
  }
  await space.spread('roundTargets', chunksOf(panelCount, 16 * PANEL_WIDTH * columns), search)

  const operations = (targets.rows + 32 * count) * (pairs + 8)
  const grain = roundUp(Math.min(OPERATIONS_PER_CHUNK / operations, MOST_QUERIES_PER_CHUNK), 4)
  const tilePanels = roundUp(WORDS_PER_TILE / PANEL_WIDTH / (pairs + 8), PANELS_PER_LOOK)
  const scratchCount = 4 * tilePanels * PANEL_WIDTH + grain * (pairs + 4 * count + 6)
  const scratch = space.scratch(scratchCount)
  const settings = { skipOwnRow: Number(!queries), wanted: count, tilePanels, scratch, scratchCount }
  for (let firstQuery = 0; firstQuery < queryCount; firstQuery += grain * CHUNKS_PER_REPORT) {
    yield firstQuery / queryCount
    const chunks = { count: Math.min(grain * CHUNKS_PER_REPORT, queryCount - firstQuery), grain }
    await space.spread('findNeighbours', chunks, {
      ...search,
      ...settings,
      firstQuery,
      rows,
      squaredDistances,
    })
  }
  space.release(panels, scratch)
  return { queryCount, count, rows, squaredDistances }
}

export function findNeighbours(space: Workspace, request: NeighbourRequest): Promise<Neighbours> {
  return finishSearch(searchNeighbours(space, request))
}

export async function finishSearch<Found>(search: AsyncGenerator<number, Found, void>): Promise<Found> {
  for (;;) {
    const next = await search.next()
    if (next.done) return next.value
  }
}
