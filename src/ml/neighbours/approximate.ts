// Nearly exact neighbours for large tables. The search measures its own recall on a sample of rows, against a look
// at every row, and probes as many cells as the wanted recall takes.
import { Random } from '../../core/random.ts'
import { CellIndex } from '../../compute/cell-index.ts'
import { chooseSearch } from '../../compute/gpu/choose-search.ts'
import type { Nearest } from '../../compute/kd-tree.ts'
import type { Matrix } from '../../compute/matrix.ts'
import { checkNeighbourCount } from '../../compute/neighbours.ts'
import type { Workspace } from '../../compute/workspace.ts'

const WANTED_RECALL = 0.98
const SAMPLE_ROWS = 256
const CELLS_PER_ROOT = 2
// Rows without structure would need most of the cells. This bounds the time by the rows to the power 1.5.
const MOST_ROWS_READ_PER_ROOT = 128
const USUAL_ROWS_READ_PER_ROOT = 32
const MOST_EXACT_ROWS = 8192
// Up to here, the k-d tree is quick at any size.
const MOST_EXACT_COLUMNS = 6
const [BUILT, MEASURED] = [0.15, 0.25]

export interface NearlyNearest extends Nearest {
  /** The share of the true neighbours that were found, in the sample. */
  readonly recall: number
}

/** Whether an approximate search would be faster than an exact one. */
export function paysToApproximate({ rows, columns }: Matrix, count: number): boolean {
  return rows > Math.max(MOST_EXACT_ROWS, 32 * count) && columns > MOST_EXACT_COLUMNS
}

/** Passes on what a search yields, changed, and returns what it found. */
export async function* reportedAs<Report, Found>(
  search: AsyncGenerator<number, Found, void>,
  report: (share: number) => Report,
): AsyncGenerator<Report, Found, void> {
  for (;;) {
    const step = await search.next()
    if (step.done) return step.value
    yield report(step.value)
  }
}

/** Each row's nearest others by Euclidean distance. Yields the share done as it goes. */
export async function* searchApproximately(
  space: Workspace,
  points: Matrix,
  count: number,
): AsyncGenerator<number, NearlyNearest, void> {
  const { rows } = points
  checkNeighbourCount(count, rows - 1)
  yield 0
  const index = await CellIndex.build(
    space,
    points,
    Math.min(Math.round(CELLS_PER_ROOT * Math.sqrt(rows)), rows),
  )
  const sample = new Random(count).permutation(rows).subarray(0, SAMPLE_ROWS)
  const { recalls, rowsRead } = yield* reportedAs(
    index.recallCurve(sample, count),
    (share) => BUILT + (MEASURED - BUILT) * share,
  )
  // Many neighbours fill many cells, however well the rows cluster.
  const mostRead = MOST_ROWS_READ_PER_ROOT * Math.sqrt(rows) + 8 * count
  const probes = 1 + recalls.findIndex((recall, at) => recall >= WANTED_RECALL || rowsRead[at] >= mostRead)
  const found = yield* reportedAs(
    index.searchNearest(count, probes),
    (share) => MEASURED + (1 - MEASURED) * share,
  )
  index.close()
  return { ...found, recall: recalls[probes - 1] }
}

/** The same, unless the job runs on a GPU, which compares every pair. */
export async function* searchQuickly(
  space: Workspace,
  points: Matrix,
  count: number,
): AsyncGenerator<number, NearlyNearest, void> {
  const rowsRead = USUAL_ROWS_READ_PER_ROOT * Math.sqrt(points.rows)
  const search = () => searchApproximately(space, points, count)
  return { recall: 1, ...(yield* chooseSearch(space, { targets: points, count }, { rowsRead, search })) }
}
