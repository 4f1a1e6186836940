// A fitted tree, as plain arrays with an item for each node.
import { WORDS_PER_SET } from '../../compute/tree-leaves.ts'
import type { Branching, Question } from '../../compute/tree-leaves.ts'
import type { Feature } from '../prepare/preparation.ts'

export const LEAF = -1
// What scikit-learn holds for a leaf's feature and threshold.
const UNDEFINED = -2

/**
 * Node 0 is the root, and nodes are numbered in the order they were made, so children follow their parent.
 * `feature` indexes `featuresOf(preparation)`, and `threshold` is in prepared units.
 */
export interface TreeState extends Branching {
  /** How many training rows reach the node. */
  readonly rows: Int32Array
  /** Their total weight. Without it, each row counts once. */
  readonly weight?: Float64Array
  readonly impurity: Float64Array
  /** `valueWidth` items a node: each class's share of its weight, or their mean. */
  readonly value: Float64Array
  readonly valueWidth: number
  readonly featureCount: number
}

export function leafCount({ left }: TreeState): number {
  return (left.length + 1) / 2
}

export function weightsOf({ weight, rows }: TreeState): ArrayLike<number> {
  return weight ?? rows
}

export function questionAt(tree: Branching, node: number): Question {
  const start = tree.categoryStart[node]
  return {
    feature: tree.feature[node],
    threshold: tree.threshold[node],
    missingGoLeft: tree.missingGoLeft[node] === 1,
    leftCategories: start < 0 ? undefined : tree.categories.subarray(start, start + WORDS_PER_SET),
  }
}

/** The side that a prepared value takes at a split: an amount, a category's code, or NaN. */
export function goesLeftAt(tree: Branching, node: number, value: number): boolean {
  if (Number.isNaN(value)) return tree.missingGoLeft[node] === 1
  const start = tree.categoryStart[node]
  if (start < 0) return value <= tree.threshold[node]
  return ((tree.categories[start + (value >> 5)] >>> (value & 31)) & 1) === 1
}

/** Each feature's share of the impurity that the splits remove. All zero if they remove none. */
export function featureImportances(tree: TreeState): number[] {
  const { feature, left, impurity, featureCount } = tree
  const weight = weightsOf(tree)
  const mass = (node: number) => weight[node] * impurity[node]
  const gains = new Float64Array(featureCount)
  left.forEach((child, node) => {
    if (child !== LEAF) gains[feature[node]] += Math.max(mass(node) - mass(child) - mass(child + 1), 0)
  })
  const total = gains.reduce((sum, gain) => sum + gain, 0)
  return Array.from(gains, (gain) => (total > 0 ? gain / total : 0))
}

/** An object whose values are each made once, when first read. */
export function madeWhenRead<Values extends object>(makers: {
  [Name in keyof Values]: () => Values[Name]
}): Readonly<Values> {
  const values = {}
  for (const [name, make] of Object.entries<() => unknown>(makers)) {
    let made: unknown
    Object.defineProperty(values, name, { enumerable: true, get: () => (made ??= make()) })
  }
  return values as Values
}

/** As scikit-learn's `tree_`, but for the order of the nodes. */
export interface TreeArrays {
  readonly childrenLeft: number[]
  readonly childrenRight: number[]
  readonly feature: number[]
  readonly threshold: number[]
  readonly missingGoToLeft: boolean[]
  /** For a split on a category, the names that go left. Otherwise null. */
  readonly leftCategories: (string[] | null)[]
  readonly impurity: number[]
  readonly nNodeSamples: number[]
  readonly weightedNNodeSamples: number[]
  /** By node, output (there is one) and class. */
  readonly value: number[][][]
}

export function treeArrays(tree: TreeState, features: readonly Feature[]): TreeArrays {
  const { left, feature, threshold, missingGoLeft, categoryStart, impurity, rows, value, valueWidth } = tree
  const byNode =
    <Item>(read: (node: number) => Item) =>
    () =>
      Array.from(left, (_, node) => read(node))
  const namesGoingLeft = (node: number) =>
    features[feature[node]].codeNames!.filter((_, code) => goesLeftAt(tree, node, code))
  return madeWhenRead<TreeArrays>({
    childrenLeft: byNode((node) => left[node]),
    childrenRight: byNode((node) => (left[node] === LEAF ? LEAF : left[node] + 1)),
    feature: byNode((node) => (left[node] === LEAF ? UNDEFINED : feature[node])),
    threshold: byNode((node) =>
      left[node] === LEAF || categoryStart[node] >= 0 ? UNDEFINED : threshold[node],
    ),
    missingGoToLeft: byNode((node) => missingGoLeft[node] === 1),
    leftCategories: byNode((node) => (categoryStart[node] < 0 ? null : namesGoingLeft(node))),
    impurity: byNode((node) => impurity[node]),
    nNodeSamples: byNode((node) => rows[node]),
    weightedNNodeSamples: byNode((node) => weightsOf(tree)[node]),
    value: byNode((node) => [Array.from(value.subarray(node * valueWidth, (node + 1) * valueWidth))]),
  })
}
