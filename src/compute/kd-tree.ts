import { sequence } from '../core/random.ts'
import type { Block } from './block.ts'
import type { Matrix } from './matrix.ts'
import { chunksOf } from './workspace.ts'
import type { Chunks, Workspace } from './workspace.ts'

const OPERATIONS_PER_CHUNK = 2 ** 25
const MOST_QUERIES_PER_CHUNK = 128
const CHUNKS_PER_REPORT = 64
const OPERATIONS_PER_POWER = 64

/** A complete binary tree: node n has the children 2n + 1 and 2n + 2. See assembly/lib/kd-nodes.ts. */
export interface KdTree {
  /** Four items a node: its first place in `order`, the place after its last, its split column, its earliest row. */
  readonly nodes: Block<Int32Array>
  /** Two rows of `stride` items a node: the lower and upper corners of the box round its rows. */
  readonly boxes: Block<Float32Array>
  /** The rows, leaf by leaf. */
  readonly order: Block<Int32Array>
  /** Their values, in that order. */
  readonly points: Block<Float32Array>
  readonly stride: number
  readonly firstLeaf: number
}

/** `count` items for each query, nearest first. A tie goes to the earlier row. */
export interface Nearest {
  readonly queryCount: number
  readonly count: number
  readonly rows: Block<Int32Array>
  /** Distances in the frame, squared if they are Euclidean. */
  readonly measures: Block<Float32Array>
}

/** A leaf holds at most `leafSize` rows, or 2. With `Infinity` there is one leaf, and a search is brute force. */
export async function buildKdTree(space: Workspace, matrix: Matrix, leafSize: number): Promise<KdTree> {
  const { rows, stride, values } = matrix
  let leaves = 1
  while (rows > leaves * Math.max(leafSize, 2)) leaves *= 2
  const tree = {
    nodes: space.allocate(Int32Array, 4 * (2 * leaves - 1)),
    boxes: await space.allocateLarge(Float32Array, 2 * stride * (2 * leaves - 1)),
    order: space.copyIn(Int32Array, sequence(rows)),
    // Leaves are read four rows at a time.
    points: await space.allocateLarge(Float32Array, (rows + 3) * stride),
    stride,
    firstLeaf: leaves - 1,
  }
  const items = await space.allocateLarge(Float64Array, rows)
  tree.nodes.items[1] = rows
  for (let width = 1; width <= leaves; width *= 2) {
    const chunks = chunksOf(width, (rows / width) * (stride + 32))
    await space.spread('buildKdLevel', chunks, { ...tree, matrix: values, firstNode: width - 1, items })
  }
  space.release(items)
  return tree
}

/** Chunks that stay short even if every query has to look at every row. */
export function queryChunks({ points }: KdTree, count: number, power: number): Chunks {
  const operations = points.items.length * (power === 1 || power === 2 ? 1 : OPERATIONS_PER_POWER)
  return { count, grain: Math.min(Math.ceil(OPERATIONS_PER_CHUNK / operations), MOST_QUERIES_PER_CHUNK) }
}

/** Yields the share done as it goes. Without `queries`, each row looks among the others, which must be enough. */
export async function* searchKdTree(
  space: Workspace,
  tree: KdTree,
  { queries, count, power }: { readonly queries?: Matrix; readonly count: number; readonly power: number },
): AsyncGenerator<number, Nearest, void> {
  const queryCount = queries?.rows ?? tree.order.items.length
  const rows = await space.allocateLarge(Int32Array, queryCount * count)
  const measures = await space.allocateLarge(Float32Array, queryCount * count)
  const scratchCount = 100 + 2 * count
  const scratch = space.scratch(scratchCount)
  const search = { queries: queries?.values ?? tree.points, skipOwnRow: Number(!queries), wanted: count }
  const args = { ...tree, ...search, power, rows, measures, scratch, scratchCount }
  const { grain } = queryChunks(tree, queryCount, power)
  for (let firstQuery = 0; firstQuery < queryCount; firstQuery += grain * CHUNKS_PER_REPORT) {
    yield firstQuery / queryCount
    const chunks = { count: Math.min(grain * CHUNKS_PER_REPORT, queryCount - firstQuery), grain }
    await space.spread('findNearestInTree', chunks, { ...args, firstQuery })
  }
  space.release(scratch)
  return { queryCount, count, rows, measures }
}
