// Exact neighbour search for every algorithm that needs it. The k-d tree and brute force give the same bits.
import type { Pacer } from '../../core/pacer.ts'
import { chooseSearch } from '../../compute/gpu/choose-search.ts'
import { findWithin } from '../../compute/kd-radius.ts'
import type { Neighbourhoods } from '../../compute/kd-radius.ts'
import { buildKdTree, searchKdTree } from '../../compute/kd-tree.ts'
import type { KdTree, Nearest } from '../../compute/kd-tree.ts'
import { centredFrame, uploadMatrix } from '../../compute/matrix.ts'
import type { ColumnSource, Frame, Matrix } from '../../compute/matrix.ts'
import { checkNeighbourCount, finishSearch, searchNeighbours } from '../../compute/neighbours.ts'
import { uploadColumns } from '../../compute/ranked-features.ts'
import type { Workspace } from '../../compute/workspace.ts'
import { summarise } from '../../table/summary.ts'
import { directionsOf, powerOf } from './metric.ts'
import type { Metric } from './metric.ts'

const LEAF_SIZE = 30
// Building a tree costs about as much as this many queries by brute force.
const QUERIES_FOR_A_TREE = 200
const OFFSET_STEPS = 2 ** 10

export interface SearchOptions extends Partial<Metric> {
  readonly algorithm?: 'auto' | 'kd_tree' | 'brute'
  readonly leafSize?: number
  /** For a caller that uses `points` too, and needs them exactly centred. */
  readonly frame?: Frame
}

/** A GPU searches by brute force, for Euclidean and cosine distances. */
export function suitsGpu(options: SearchOptions): boolean {
  return powerOf({ metric: 'euclidean', ...options }) === 2 && options.algorithm !== 'kd_tree'
}

/** Centred on round numbers, so that whole numbers stay exact in float32 and equal distances stay equal. */
async function roundFrame(source: ColumnSource, pacer: Pacer): Promise<Frame> {
  const values = new Float64Array(source.rowCount)
  const summaries = []
  for (let column = 0; column < source.count; column++) {
    source.read(column, values)
    summaries.push(summarise(values))
    await pacer.checkpoint()
  }
  const offsets = Float64Array.from(summaries, (summary) => {
    if (summary.min === summary.max) return summary.min
    const steps = centredFrame([summary]).scale * OFFSET_STEPS
    return Math.round(summary.mean * steps) / steps
  })
  return { offsets, scale: centredFrame(summaries).scale }
}

/** Rows to search among, held in a workspace until it closes. */
export class NeighbourSearch {
  readonly points: Matrix
  readonly frame: Frame
  readonly #space: Workspace
  readonly #source: ColumnSource
  readonly #options: SearchOptions
  readonly #power: number
  readonly #trees = new Map<number, KdTree>()

  private constructor(
    space: Workspace,
    source: ColumnSource,
    points: Matrix,
    options: SearchOptions & { frame: Frame },
  ) {
    this.points = points
    this.frame = options.frame
    this.#space = space
    this.#source = source
    this.#options = options
    this.#power = powerOf({ metric: 'euclidean', ...options })
  }

  static async open(space: Workspace, rows: ColumnSource, options: SearchOptions = {}) {
    const source = options.metric === 'cosine' ? await directionsOf(rows, space.pacer) : rows
    const frame = options.frame ?? (await roundFrame(source, space.pacer))
    return new NeighbourSearch(space, source, await uploadMatrix(space, source, frame), { ...options, frame })
  }

  /** Yields the share done as it goes. Without `queries`, each row looks among the others. */
  async *searchNearest(count: number, queries?: ColumnSource): AsyncGenerator<number, Nearest, void> {
    const space = this.#space
    const { rows, columns } = this.points
    checkNeighbourCount(count, queries ? rows : rows - 1)
    const matrix = queries && (await uploadMatrix(space, await this.#measurable(queries), this.frame))
    // Boxes rule rows out only while there are many more rows than corners. Only Euclid has a faster brute force.
    const prunes = this.#power !== 2 || rows / count >= 8 * 2 ** columns
    const usesTree = this.#usesTree(prunes, matrix?.rows ?? rows)
    const search = () => this.#searchOnWasm(count, matrix, usesTree)
    const rowsRead = usesTree ? count * 2 ** columns : rows
    const request = { targets: this.points, queries: matrix, count }
    const found = yield* suitsGpu(this.#options)
      ? chooseSearch(space, request, { rowsRead, search })
      : search()
    if (matrix) space.release(matrix.values)
    return found
  }

  nearest(count: number, queries?: ColumnSource): Promise<Nearest> {
    return finishSearch(this.searchNearest(count, queries))
  }

  /** The rows at or within `radius` of each query, as float64 judges it. Without `queries`, of each row. */
  async within(
    radius: number,
    queries?: ColumnSource,
    enough = this.points.rows + 1,
  ): Promise<Neighbourhoods> {
    const space = this.#space
    const targets = { matrix: this.points, columns: await uploadColumns(space, this.#source) }
    const source = queries && (await this.#measurable(queries))
    const asking = source && {
      matrix: await uploadMatrix(space, source, this.frame),
      columns: await uploadColumns(space, source),
    }
    return findWithin(space, {
      tree: await this.tree(this.#usesTree(true, (asking ?? targets).matrix.rows)),
      targets,
      queries: asking ?? targets,
      power: this.#power,
      radius: this.#options.metric === 'cosine' ? Math.sqrt(2 * radius) : radius,
      scale: this.frame.scale,
      enough,
    })
  }

  /** One of a search's `measures` as a distance in the rows' own units. */
  distanceOf(measure: number): number {
    const distance = (this.#power === 2 ? Math.sqrt(measure) : measure) / this.frame.scale
    return this.#options.metric === 'cosine' ? (distance * distance) / 2 : distance
  }

  /** Built on first use. Without branches it is one leaf. */
  async tree(branches = true): Promise<KdTree> {
    const leafSize = branches ? (this.#options.leafSize ?? LEAF_SIZE) : Infinity
    const tree = this.#trees.get(leafSize) ?? (await buildKdTree(this.#space, this.points, leafSize))
    this.#trees.set(leafSize, tree)
    return tree
  }

  /** Frees the rows and trees early. */
  close(): void {
    const trees = [...this.#trees.values()]
    const blocks = trees.flatMap(({ nodes, boxes, order, points }) => [nodes, boxes, order, points])
    this.#space.release(this.points.values, ...blocks)
  }

  async *#searchOnWasm(
    count: number,
    queries: Matrix | undefined,
    usesTree: boolean,
  ): AsyncGenerator<number, Nearest, void> {
    const space = this.#space
    if (usesTree || this.#power !== 2)
      return yield* searchKdTree(space, await this.tree(usesTree), { queries, count, power: this.#power })
    const { squaredDistances, ...rest } = yield* searchNeighbours(space, {
      targets: this.points,
      queries,
      count,
    })
    return { ...rest, measures: squaredDistances }
  }

  #usesTree(prunes: boolean, queryCount: number): boolean {
    const { algorithm = 'auto' } = this.#options
    return algorithm === 'auto' ? prunes && queryCount >= QUERIES_FOR_A_TREE : algorithm === 'kd_tree'
  }

  async #measurable(queries: ColumnSource): Promise<ColumnSource> {
    return this.#options.metric === 'cosine' ? directionsOf(queries, this.#space.pacer) : queries
  }
}
