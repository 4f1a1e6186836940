import { unscale } from '../../ml/prepare/preparation.ts'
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

  /** The leaves that the plane cuts through. They tile it. */
  leaves(paintOf: (node: number) => number): Region[] {
    const { feature, threshold, left } = this.#tree
    const regions: Region[] = []
    const queue = [{ node: 0, box: this.boxOf(0) }]
    for (const { node, box } of queue) {
      if (left[node] < 0 || queue.length > MOST_REGIONS) regions.push({ box, paint: paintOf(node) })
      else if (this.#plane.features.includes(feature[node])) {
        queue.push({ node: left[node], box: this.#narrow(box, { node, goesLeft: true }) })
        queue.push({ node: left[node] + 1, box: this.#narrow(box, { node, goesLeft: false }) })
      } else
        queue.push({
          node: left[node] + Number(this.#plane.lift(feature[node], 0, 0) > threshold[node]),
          box,
        })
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
