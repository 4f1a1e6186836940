import type { Pacer } from '../../core/pacer.ts'
import { sequence } from '../../core/random.ts'
import { readFeature, unscale } from '../../ml/prepare/preparation.ts'
import type { Features } from '../../ml/prepare/preparation.ts'
import type { TreeState } from '../../ml/trees/tree.ts'
import type { Plane } from './plane.ts'
import type { TreeWords, Turn } from './tree-words.ts'

export type Box = readonly [left: number, right: number, bottom: number, top: number]

export interface Region {
  readonly box: Box
  /** The index of the predicted class's colour, or the predicted amount. */
  readonly paint: number
}

// More would each be smaller than a pixel.
const MOST_REGIONS = 20_000

/** The rows that go left at a split, and those that go right. */
export function divideRows(rows: Int32Array, values: Float64Array, threshold: number): Int32Array[] {
  const divided = new Int32Array(rows.length)
  let [low, high] = [0, rows.length]
  for (const row of rows) divided[values[row] <= threshold ? low++ : --high] = row
  return [divided.subarray(0, low), divided.subarray(low)]
}

/** The part of the plane in which a tree sends rows to each node. */
export class TreeRegions {
  readonly #tree: TreeState
  readonly #words: TreeWords
  readonly #plane: Plane

  constructor(tree: TreeState, words: TreeWords, plane: Plane) {
    this.#tree = tree
    this.#words = words
    this.#plane = plane
  }

  /** The bounds that the way to a node sets on the two axes. Turns on other features are passed over. */
  boxOf(node: number): Box {
    const { xAxis, yAxis } = this.#plane.cloud
    return this.#words
      .pathTo(node)
      .reduce<Box>((box, turn) => this.#narrow(box, turn), [...xAxis.domain, ...yAxis.domain])
  }

  /**
   * Leaves that tile the plane. At a split on some other feature it goes the way of most rows in that part of
   * the plane: one typical value for the whole plane would paint over entire classes.
   */
  async leaves(features: Features, paintOf: (node: number) => number, pacer: Pacer): Promise<Region[]> {
    const { feature, threshold, left } = this.#tree
    const columns = new Map<number, Float64Array>()
    const regions: Region[] = []
    const queue = [{ node: 0, box: this.boxOf(0), rows: sequence(features.rowCount) as Int32Array }]
    for (const { node, box, rows } of queue) {
      if (left[node] < 0 || queue.length > MOST_REGIONS) {
        regions.push({ box, paint: paintOf(node) })
        continue
      }
      if (!columns.has(feature[node])) columns.set(feature[node], readFeature(features, feature[node]))
      const sides = divideRows(rows, columns.get(feature[node])!, threshold[node]).map((side, index) => ({
        node: left[node] + index,
        box: this.#narrow(box, { node, goesLeft: index === 0 }),
        rows: side,
      }))
      if (this.#plane.features.includes(feature[node])) queue.push(...sides)
      else queue.push(sides[Number(sides[1].rows.length > sides[0].rows.length)])
      await pacer.checkpoint()
    }
    return regions
  }

  #narrow(box: Box, { node, goesLeft }: Turn): Box {
    const feature = this.#tree.feature[node]
    const axis = this.#plane.features.indexOf(feature)
    if (axis < 0) return box
    const narrowed: [number, number, number, number] = [...box]
    narrowed[2 * axis + Number(goesLeft)] = unscale(this.#words.features[feature], this.#tree.threshold[node])
    return narrowed
  }
}
