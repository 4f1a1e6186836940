import type { Pacer } from '../../core/pacer.ts'
import { portableLog } from '../../core/random.ts'
import type { Random } from '../../core/random.ts'
import type { IsolationTree } from '../../compute/path-lengths.ts'

const EULER_GAMMA = 0.5772156649015329
const ROWS_WORTH_A_PAUSE = 512

/** The mean number of random cuts that isolate one of `rows` rows. */
export function usualPathLength(rows: number): number {
  return rows <= 2
    ? Math.max(rows - 1, 0)
    : 2 * (portableLog(rows - 1) + EULER_GAMMA) - (2 * (rows - 1)) / rows
}

export function leafCountFor(rows: number): number {
  let leaves = 2
  while (leaves < rows) leaves *= 2
  return leaves
}

/** Moves a random item from `at` onwards to `at`, and returns it. */
function drawAt(items: Int32Array, at: number, random: Random): number {
  const other = at + random.below(items.length - at)
  const item = items[other]
  items[other] = items[at]
  items[at] = item
  return item
}

/** `count` of the items, without replacement. They are left in another order. */
export function drawFrom(items: Int32Array, count: number, random: Random): Int32Array {
  return Int32Array.from({ length: count }, (_, at) => drawAt(items, at, random))
}

/** A random cut in a random one of the features that vary among the rows. */
function randomCut(columns: readonly Float64Array[], rows: Int32Array, features: Int32Array, random: Random) {
  for (let tried = 0; tried < features.length; tried++) {
    const feature = drawAt(features, tried, random)
    const values = columns[feature]
    let [low, high] = [Infinity, -Infinity]
    for (let at = 0; at < rows.length; at++) {
      low = Math.min(low, values[rows[at]])
      high = Math.max(high, values[rows[at]])
    }
    if (low === high) continue
    const threshold = low + (high - low) * random.uniform()
    return { feature, threshold: threshold < high ? threshold : low }
  }
  return undefined
}

/** Puts the rows at or below the threshold first, and counts them. */
function partition(rows: Int32Array, values: Float64Array, threshold: number): number {
  let count = 0
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at]
    if (values[row] > threshold) continue
    rows[at] = rows[count]
    rows[count++] = row
  }
  return count
}

export async function growIsolationTree(
  columns: readonly Float64Array[],
  drawn: { readonly rows: Int32Array; readonly features: Int32Array },
  random: Random,
  pacer: Pacer,
): Promise<IsolationTree> {
  const leafCount = leafCountFor(drawn.rows.length)
  const tree = {
    features: new Int32Array(leafCount),
    thresholds: new Float64Array(leafCount).fill(Infinity),
    lengths: new Float64Array(leafCount),
  }
  const waiting = [{ node: 1, depth: 0, rows: drawn.rows }]
  while (waiting.length > 0) {
    const { node, depth, rows } = waiting.pop()!
    if (depth === 0 || rows.length > ROWS_WORTH_A_PAUSE) await pacer.checkpoint()
    const cut = node < leafCount && rows.length > 1 && randomCut(columns, rows, drawn.features, random)
    if (!cut) {
      tree.lengths[node * (leafCount >> depth) - leafCount] = depth + usualPathLength(rows.length)
      continue
    }
    tree.features[node] = cut.feature
    tree.thresholds[node] = cut.threshold
    const below = partition(rows, columns[cut.feature], cut.threshold)
    waiting.push(
      { node: 2 * node, depth: depth + 1, rows: rows.subarray(0, below) },
      { node: 2 * node + 1, depth: depth + 1, rows: rows.subarray(below) },
    )
  }
  return tree
}
