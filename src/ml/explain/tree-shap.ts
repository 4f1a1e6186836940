// Exact Shapley values of one tree, in the game of path-dependent TreeSHAP (S. Lundberg and others, 2020): a split on
// a known player follows the row, and any other goes both ways, in the shares of the training rows.
//
// Let each player be known with the chance t. A leaf is then reached with the chance ∏ f(t) over the players on its
// path, where f(t) = share + (follows − share) t: `share` is the part of the training rows that passes that player's
// splits, and `follows` is 1 if the row does. A player's Shapley value is the integral over t of the leaves' values
// times that chance times f′/f (G. Owen, 1972). The integrand is a polynomial, so a few points give it exactly, and a
// row costs nodes × points, where the paper's recursion costs leaves × depth².
import { goesLeftAt, LEAF, weightsOf } from '../trees/tree.ts'
import type { TreeState } from '../trees/tree.ts'
import { gaussLegendre } from './quadrature.ts'
import type { Quadrature } from './quadrature.ts'

export interface ValuedTree {
  readonly tree: TreeState
  /** What a leaf adds to the model's output. */
  readonly valueAt: (leaf: number) => number
}

export function pointsFor({ depth }: TreeState, playerCount: number): number {
  return Math.max(Math.ceil(Math.min(depth, playerCount) / 2), 1)
}

/** Each node's part of its parent's training rows. */
function sharesOf(tree: TreeState): Float64Array {
  const weights = weightsOf(tree)
  const shares = new Float64Array(tree.left.length).fill(1)
  for (const child of tree.left) {
    if (child === LEAF) continue
    const both = weights[child] + weights[child + 1]
    for (const side of [child, child + 1]) shares[side] = both > 0 ? weights[side] / both : 0.5
  }
  return shares
}

/** It walks with a stack of its own, as a tree can be deeper than the call stack. */
export class TreeShap {
  /** The output when no player is known. */
  readonly expected: number
  readonly #tree: TreeState
  readonly #playerOf: Int32Array
  readonly #rule: Quadrature
  readonly #shares: Float64Array
  readonly #values: Float64Array
  /** For each player, the depth below its latest split on the path. The root's entries stand for none. */
  readonly #latest: Int32Array
  // For each depth of the path: its node and how many children are done; and of the player that was split on to get
  // there, its previous depth, `share` and `follows`.
  readonly #node: Int32Array
  readonly #done: Uint8Array
  readonly #previous: Int32Array
  readonly #share: Float64Array
  readonly #follows: Uint8Array
  // For each depth and point: the chance of getting there, that player's f′/f, and the leaves' values times chances.
  readonly #chance: Float64Array
  readonly #slope: Float64Array
  readonly #below: Float64Array

  /** `playerOf` gives each feature's player. Features of one player are known or unknown together. */
  constructor({ tree, valueAt }: ValuedTree, playerOf: Int32Array, playerCount: number) {
    const [depths, points] = [tree.depth + 1, pointsFor(tree, playerCount)]
    this.#tree = tree
    this.#playerOf = playerOf
    this.#rule = gaussLegendre(points)
    this.#shares = sharesOf(tree)
    this.#values = new Float64Array(tree.left.length)
    for (let node = tree.left.length - 1; node >= 0; node--) {
      const child = tree.left[node]
      const part = (side: number) => this.#shares[side] * this.#values[side]
      this.#values[node] = child === LEAF ? valueAt(node) : part(child) + part(child + 1)
    }
    this.expected = this.#values[0]
    this.#latest = new Int32Array(playerCount)
    this.#node = new Int32Array(depths)
    this.#done = new Uint8Array(depths)
    this.#previous = new Int32Array(depths)
    this.#share = new Float64Array(depths).fill(1)
    this.#follows = new Uint8Array(depths).fill(1)
    this.#chance = new Float64Array(depths * points).fill(1)
    this.#slope = new Float64Array(depths * points)
    this.#below = new Float64Array(depths * points)
  }

  /** Adds one row's values to `terms`, which has an array for each player. `features` has one for each that is split on. */
  addRow(features: readonly Float64Array[], row: number, terms: readonly Float64Array[]): void {
    const tree = this.#tree
    this.#done[0] = 0
    for (let depth = 0; depth >= 0;) {
      const node = this.#node[depth]
      if (tree.left[node] !== LEAF && this.#done[depth] < 2) {
        const side = this.#done[depth]++
        const feature = tree.feature[node]
        const isTaken = goesLeftAt(tree, node, features[feature][row]) === (side === 0)
        this.#descend(++depth, tree.left[node] + side, this.#playerOf[feature], isTaken)
      } else if (depth-- > 0) {
        const player = this.#playerOf[tree.feature[this.#node[depth]]]
        terms[player][row] += this.#ascend(depth + 1, player)
      }
    }
  }

  #descend(depth: number, node: number, player: number, isTaken: boolean): void {
    const { points } = this.#rule
    const previous = this.#latest[player]
    const [shareBefore, followed] = [this.#share[previous], this.#follows[previous] === 1]
    const share = shareBefore * this.#shares[node]
    const follows = Number(followed && isTaken)
    const value = this.#tree.left[node] === LEAF ? this.#values[node] : 0
    this.#latest[player] = depth
    this.#node[depth] = node
    this.#done[depth] = 0
    this.#previous[depth] = previous
    this.#share[depth] = share
    this.#follows[depth] = follows
    for (let point = 0, at = depth * points.length; point < points.length; point++, at++) {
      const t = points[point]
      const factor = share + (follows - share) * t
      // The player's new f takes the place of its old one. Both forms keep clear of 0 / 0.
      const change = followed ? factor / (shareBefore + (1 - shareBefore) * t) : this.#shares[node]
      this.#slope[at] = follows ? (1 - share) / factor : 1 / (t - 1)
      this.#chance[at] = this.#chance[at - points.length] * change
      this.#below[at] = value * this.#chance[at]
    }
  }

  /** The split's part of its player's value. It takes back what the previous split will claim for these leaves. */
  #ascend(depth: number, player: number): number {
    const { weights } = this.#rule
    const previous = this.#previous[depth]
    let part = 0
    for (let point = 0, at = depth * weights.length; point < weights.length; point++, at++) {
      part +=
        weights[point] * this.#below[at] * (this.#slope[at] - this.#slope[previous * weights.length + point])
      this.#below[at - weights.length] += this.#below[at]
    }
    this.#latest[player] = previous
    return part
  }
}
