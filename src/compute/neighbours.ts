import { CoppiceError } from '../core/errors.ts'
import { plural } from '../core/words.ts'
import { roundUp } from './block.ts'
import type { Block } from './block.ts'
import { allocatePanels, packPanels, PANEL_WIDTH } from './distances.ts'
import type { Matrix } from './matrix.ts'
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

// A chunk's queries share each tile of targets while it is in the cache, so chunks last a few milliseconds.
const OPERATIONS_PER_CHUNK = 2 ** 26
const MOST_QUERIES_PER_CHUNK = 32
const CHUNKS_PER_REPORT = 64
const VALUES_PER_TILE = 6144
// The kernel looks at 32 scores at a time.
const PANELS_PER_LOOK = 4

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
  const panels = allocatePanels(space, targets)
  await packPanels(space, targets, panels)

  const operations = (targets.rows + 32 * count) * (columns + 8)
  const grain = roundUp(Math.min(OPERATIONS_PER_CHUNK / operations, MOST_QUERIES_PER_CHUNK), 4)
  const tilePanels = roundUp(VALUES_PER_TILE / PANEL_WIDTH / (columns + 8), PANELS_PER_LOOK)
  const scratchCount = 4 * tilePanels * PANEL_WIDTH + grain * 4 * (count + 1)
  const scratch = space.scratch(scratchCount)
  const search = {
    queries: values,
    targets: targets.values,
    panels,
    targetCount: targets.rows,
    columns,
    stride,
  }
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
