// An inverted file (J. Sivic and A. Zisserman, 2003): rows are grouped into cells round k-means centres, and a row
// looks for its neighbours only in the cells whose centres are nearest.
import { Random, sequence } from '../core/random.ts'
import { roundUp } from './block.ts'
import type { Block } from './block.ts'
import type { Nearest } from './kd-tree.ts'
import { allocateMatrix, matrixRow } from './matrix.ts'
import type { Matrix } from './matrix.ts'
import { findNeighbours } from './neighbours.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

// The cells need only be compact, so a few rounds on some of the rows are enough.
const ROUNDS = 4
const ROWS_PER_CENTRE = 16
// As in assembly/cell-neighbours.ts.
const PANEL = 8
const TILE_SLOTS = 64
const MOST_QUERIES_PER_CHUNK = 64
const OPERATIONS_PER_CHUNK = 2 ** 28
const CHUNKS_PER_REPORT = 32

async function takeRows(space: Workspace, points: Matrix, rows: Int32Array): Promise<Matrix> {
  const taken = allocateMatrix(space, rows.length, points.columns)
  for (const [index, row] of rows.entries()) {
    matrixRow(taken, index).set(matrixRow(points, row))
    if (index % 256 === 0) await space.pacer.checkpoint()
  }
  return taken
}

/** For each query, its `count` nearest centres. */
async function nearestCentres(space: Workspace, centres: Matrix, queries: Matrix, count: number) {
  const { rows, squaredDistances } = await findNeighbours(space, { targets: centres, queries, count })
  space.release(squaredDistances)
  return rows
}

async function placeCentres(space: Workspace, points: Matrix, count: number): Promise<Matrix> {
  const drawn = new Random(points.rows).permutation(points.rows).subarray(0, count * ROWS_PER_CENTRE)
  const sample = await takeRows(space, points, drawn)
  const centres = await takeRows(space, points, drawn.subarray(0, count))
  for (let round = 0; round < ROUNDS; round++) {
    const homes = await nearestCentres(space, centres, sample, 1)
    const sizes = new Int32Array(count)
    for (const [row, cell] of homes.items.entries()) {
      const [centre, point, share] = [matrixRow(centres, cell), matrixRow(sample, row), 1 / ++sizes[cell]]
      for (let column = 0; column < point.length; column++)
        centre[column] += share * (point[column] - centre[column])
      if (row % 256 === 0) await space.pacer.checkpoint()
    }
    space.release(homes)
  }
  space.release(sample.values)
  return centres
}

/** Gives each cell a run of slots, as assembly/cell-neighbours.ts describes. */
function fillSlots(space: Workspace, homes: Int32Array, cellCount: number) {
  const sizes = new Int32Array(cellCount)
  for (const cell of homes) sizes[cell]++
  const starts = space.allocate(Int32Array, cellCount + 1)
  for (const [cell, size] of sizes.entries())
    starts.items[cell + 1] = starts.items[cell] + roundUp(size, PANEL)
  const owners = space.allocate(Int32Array, starts.items[cellCount])
  owners.items.fill(-1)
  const cursors = starts.items.slice()
  for (let row = 0; row < homes.length; row++) owners.items[cursors[homes[row]]++] = row
  return { starts, owners }
}

type Packed = Record<'homes' | 'starts' | 'owners' | 'panels', Block<Int32Array>> &
  Record<'squaredLengths' | 'units', Block<Float32Array>>

export type RecallCurve = Record<'recalls' | 'rowsRead', Float64Array>

export class CellIndex {
  readonly #space: Workspace
  readonly #points: Matrix
  readonly #centres: Matrix
  readonly #packed: Packed

  private constructor(space: Workspace, points: Matrix, centres: Matrix, packed: Packed) {
    this.#space = space
    this.#points = points
    this.#centres = centres
    this.#packed = packed
  }

  /** `cellCount` is at most the number of rows. */
  static async build(space: Workspace, points: Matrix, cellCount: number): Promise<CellIndex> {
    const { values, stride } = points
    const centres = await placeCentres(space, points, cellCount)
    const homes = await nearestCentres(space, centres, points, 1)
    const slots = fillSlots(space, homes.items, cellCount)
    const slotCount = slots.owners.items.length
    const packed = {
      ...slots,
      homes,
      panels: await space.allocateLarge(Int32Array, slotCount * (stride / 2 + 1)),
      squaredLengths: space.allocate(Float32Array, slotCount),
      units: space.allocate(Float32Array, slotCount),
    }
    const chunks = chunksOf(slotCount, 8 * stride, 2 * PANEL)
    await space.spread('packCells', chunks, { ...packed, points: values, stride, centres: centres.values })
    return new CellIndex(space, points, centres, packed)
  }

  /** For each p, the share of some rows' true neighbours that lie in their p + 1 nearest cells, and the mean rows there. */
  async *recallCurve(rows: Int32Array, count: number): AsyncGenerator<number, RecallCurve, void> {
    const [space, cellCount] = [this.#space, this.#centres.rows]
    const sample = await takeRows(space, this.#points, rows)
    const cells = await nearestCentres(space, this.#centres, sample, cellCount)
    const truth = yield* this.#search(rows, sequence(rows.length), cells, cellCount, count)
    const [found, read] = [new Float64Array(cellCount), new Float64Array(cellCount)]
    const [ranks, sizes] = [new Int32Array(cellCount), this.#sizes()]
    for (let query = 0; query < rows.length; query++) {
      for (let rank = 0; rank < cellCount; rank++) {
        const cell = cells.items[query * cellCount + rank]
        ranks[cell] = rank
        read[rank] += sizes[cell]
      }
      for (const other of truth.rows.items.subarray(query * count, (query + 1) * count))
        found[ranks[this.#packed.homes.items[other]]]++
    }
    for (let rank = 1; rank < cellCount; rank++) {
      found[rank] += found[rank - 1]
      read[rank] += read[rank - 1]
    }
    space.release(sample.values, cells, truth.rows, truth.measures)
    return {
      recalls: found.map((total) => total / (rows.length * count)),
      rowsRead: read.map((total) => total / rows.length),
    }
  }

  /** Each row's nearest others within its `probeCount` nearest cells. Yields the share done as it goes. */
  async *searchNearest(count: number, probeCount: number): AsyncGenerator<number, Nearest, void> {
    const probes = await nearestCentres(this.#space, this.#centres, this.#points, probeCount)
    // Rows of one cell probe much the same cells, so they go together.
    const byCell = this.#packed.owners.items.filter((row) => row >= 0)
    const found = yield* this.#search(byCell, byCell, probes, probeCount, count)
    this.#space.release(probes)
    return found
  }

  close(): void {
    this.#space.release(this.#centres.values, ...Object.values(this.#packed))
  }

  /** In slots. */
  #sizes(): Int32Array {
    const starts = this.#packed.starts.items
    return starts.slice(1).map((end, cell) => end - starts[cell])
  }

  async *#search(
    queryRows: Int32Array,
    outputRows: Int32Array,
    probes: Block<Int32Array>,
    probeCount: number,
    count: number,
  ): AsyncGenerator<number, Nearest, void> {
    const [space, cellCount, queryCount] = [this.#space, this.#centres.rows, queryRows.length]
    const { values: points, stride } = this.#points
    const [queries, places] = [queryRows, outputRows].map((list) => space.copyIn(Int32Array, list))
    const rows = await space.allocateLarge(Int32Array, queryCount * count)
    const measures = await space.allocateLarge(Float32Array, queryCount * count)
    // Cells differ much in size, and the largest are the most probed.
    const mostRead = this.#sizes()
      .toSorted()
      .subarray(-probeCount)
      .reduce((sum, size) => sum + size, 0)
    const operations = (mostRead + 32 * count) * (stride + 32)
    const grain = roundUp(Math.min(OPERATIONS_PER_CHUNK / operations, MOST_QUERIES_PER_CHUNK), 4)
    const shortlist = 4 + 2 * (2 * count + TILE_SLOTS)
    const scratchCount =
      4 * TILE_SLOTS + MOST_QUERIES_PER_CHUNK * (1 + stride / 2) + 2 * cellCount + grain * shortlist
    const scratch = space.scratch(scratchCount)
    const index = { ...this.#packed, points, stride, centres: this.#centres.values, cellCount }
    const search = { ...index, probes, probeCount, wanted: count, rows, measures, scratch, scratchCount }
    for (let first = 0; first < queryCount; first += grain * CHUNKS_PER_REPORT) {
      yield first / queryCount
      const chunks = { count: Math.min(grain * CHUNKS_PER_REPORT, queryCount - first), grain }
      await space.spread('searchCells', chunks, {
        ...search,
        queries: queries.part(first),
        places: places.part(first),
      })
    }
    space.release(queries, places, scratch)
    return { queryCount, count, rows, measures }
  }
}
