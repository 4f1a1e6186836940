// Trees, forests and boosters, as ONNX's TreeEnsemble in float64, so that every row reaches the same leaf.
import { sequence } from '../../core/random.ts'
import type { Branching } from '../../compute/tree-leaves.ts'
import { WORDS_PER_SET } from '../../compute/tree-leaves.ts'
import type { BoostingState } from '../../ml/boosting/boost.ts'
import type { AdaBoostState, Ensemble } from '../../ml/forests/state.ts'
import { indexOfLargest } from '../../ml/prepare/preparation.ts'
import { goesLeftAt, LEAF } from '../../ml/trees/tree.ts'
import type { TreeState } from '../../ml/trees/tree.ts'
import { fromLogits } from './answers.ts'
import type { Exporter } from './answers.ts'
import { doubles, integers } from './graph.ts'
import type { Graph, Value } from './graph.ts'

const CODES = 32 * WORDS_PER_SET

/**
 * Turns each question about a category into a column that is 0 for left and 1 for right. TreeEnsemble can test
 * membership itself, but a runtime may then copy the subtree for each member, which deep trees cannot afford.
 */
function withCategoryAnswers(
  graph: Graph,
  features: Value,
  featureCount: number,
  trees: readonly Branching[],
) {
  const keyOf = ({ categories, categoryStart, missingGoLeft }: Branching, node: number) =>
    `${categories.subarray(categoryStart[node], categoryStart[node] + WORDS_PER_SET).join()} ${missingGoLeft[node]}`
  const questions = new Map<number, Map<string, readonly [Branching, number]>>()
  for (const tree of trees) {
    tree.left.forEach((child, node) => {
      if (child === LEAF || tree.categoryStart[node] < 0) return
      const feature = tree.feature[node]
      if (!questions.has(feature)) questions.set(feature, new Map())
      questions.get(feature)!.set(keyOf(tree, node), [tree, node])
    })
  }
  const columns = new Map<string, number>()
  const answers = [...questions].map(([feature, asked]) => {
    for (const key of asked.keys()) columns.set(`${feature} ${key}`, featureCount + columns.size)
    const splits = [...asked.values()]
    const sides = new Uint8Array((CODES + 1) * splits.length).map((_, at) => {
      const code = Math.floor(at / splits.length)
      return Number(!goesLeftAt(...splits[at % splits.length], code < CODES ? code : NaN))
    })
    const codes = graph.gather(features, integers([feature], []), 1)
    const places = graph.cast(graph.apply('Where', [graph.apply('IsNaN', [codes]), CODES, codes]), 'int64')
    return graph.cast(
      graph.gather({ type: 'uint8', shape: [CODES + 1, splits.length], items: sides }, places),
      'double',
    )
  })
  return {
    columns: graph.join([features, ...answers]),
    columnOf: (tree: Branching, node: number) => columns.get(`${tree.feature[node]} ${keyOf(tree, node)}`)!,
  }
}

interface Sums<Tree> {
  readonly trees: readonly Tree[]
  readonly featureCount: number
  /** The trees take turns in adding to this many columns. */
  readonly outputs: number
  readonly valueOf: (tree: Tree, node: number, index: number) => number
}

function leafSums<Tree extends Branching>(graph: Graph, features: Value, sums: Sums<Tree>): Value {
  const { trees, outputs, valueOf } = sums
  const { columns, columnOf } = withCategoryAnswers(graph, features, sums.featureCount, trees)
  const [roots, asked, thresholds, missing, weights, targets]: number[][] = [[], [], [], [], [], []]
  const [left, right] = [0, 1].map(() => ({ places: [] as number[], areLeaves: [] as number[] }))
  for (const [index, tree] of trees.entries()) {
    roots.push(asked.length)
    let splits = asked.length
    const places = tree.left.map((child, node) => {
      if (child !== LEAF) return splits++
      targets.push(index % outputs)
      return weights.push(valueOf(tree, node, index)) - 1
    })
    tree.left.forEach((child, node) => {
      // A tree that is one leaf is written as a split with that leaf on both sides.
      if (child === LEAF && node > 0) return
      const isCategory = child !== LEAF && tree.categoryStart[node] >= 0
      asked.push(isCategory ? columnOf(tree, node) : Math.max(tree.feature[node], 0))
      thresholds.push(isCategory || child === LEAF ? 0.5 : tree.threshold[node])
      missing.push(tree.missingGoLeft[node])
      for (const [offset, side] of [left, right].entries()) {
        const next = child === LEAF ? node : child + offset
        side.places.push(places[next])
        side.areLeaves.push(Number(tree.left[next] === LEAF))
      }
    })
  }
  return graph.apply('TreeEnsemble', [columns], {
    n_targets: outputs,
    tree_roots: roots,
    nodes_featureids: asked,
    nodes_modes: { type: 'uint8', shape: [asked.length], items: new Uint8Array(asked.length) },
    nodes_splits: doubles(thresholds),
    nodes_missing_value_tracks_true: missing,
    nodes_truenodeids: left.places,
    nodes_trueleafs: left.areLeaves,
    nodes_falsenodeids: right.places,
    nodes_falseleafs: right.areLeaves,
    leaf_targetids: targets,
    leaf_weights: doubles(weights),
  })
}

const sharesAt = ({ value, valueWidth }: TreeState, node: number) =>
  Array.from(value.subarray(node * valueWidth, (node + 1) * valueWidth))

/** A leaf holds one number, so here that is its row in a table of votes. They are added tree by tree, as ties depend on the order. */
function voteSums(
  graph: Graph,
  features: Value,
  trees: readonly TreeState[],
  votesOf: (shares: number[], index: number) => number[],
): Value {
  const tables: number[][][] = trees.map(() => [])
  const leaves = leafSums(graph, features, {
    trees,
    featureCount: trees[0].featureCount,
    outputs: trees.length,
    valueOf: (tree, node, index) => tables[index].push(votesOf(sharesAt(tree, node), index)) - 1,
  })
  const places = graph.cast(leaves, 'int64')
  return tables
    .map((table, index) =>
      graph.gather(
        doubles(table.flat(), [table.length, table[0].length]),
        graph.gather(places, integers([index], []), 1),
      ),
    )
    .reduce((sum, votes) => graph.add(sum, votes))
}

export const forestClassifier: Exporter<Pick<Ensemble, 'trees'>> = (graph, features, { trees }) => {
  const probabilities = graph.divide(
    voteSums(graph, features, trees, (shares) => shares),
    trees.length,
  )
  return { merits: probabilities, probabilities }
}

const ownValue = ({ value }: { readonly value: ArrayLike<number> }, node: number) => value[node]

export const forestRegressor: Exporter<Pick<Ensemble, 'trees'>> = (graph, features, { trees }) => {
  const sums = leafSums(graph, features, {
    trees,
    featureCount: trees[0].featureCount,
    outputs: 1,
    valueOf: ownValue,
  })
  return { amounts: graph.divide(sums, trees.length) }
}

export const treeClassifier: Exporter<TreeState> = (graph, features, tree) =>
  forestClassifier(graph, features, { trees: [tree] })

export const treeRegressor: Exporter<TreeState> = (graph, features, tree) =>
  forestRegressor(graph, features, { trees: [tree] })

export const adaBoost: Exporter<AdaBoostState> = (graph, features, { trees, estimatorWeights }) => {
  const merits = voteSums(graph, features, trees, (shares, index) => {
    const winner = indexOfLargest(shares)
    return Array.from(sequence(shares.length), (code) => (code === winner ? estimatorWeights[index] : 0))
  })
  const whole = estimatorWeights.reduce((sum, say) => sum + say, 0)
  const others = Math.max(trees[0].valueWidth - 1, 1)
  const logits = graph.multiply(merits, (1 + 1 / others) / whole / others)
  return { merits, probabilities: graph.apply('Softmax', [logits], { axis: 1 }) }
}

export const booster: Exporter<BoostingState> = (graph, features, state) => {
  const { trees, baseline, featureCount, classCount, loss } = state
  const sums =
    trees.length > 0
      ? leafSums(graph, features, { trees, featureCount, outputs: baseline.length, valueOf: ownValue })
      : graph.zerosLike(graph.sum(features))
  const scores = graph.add(sums, doubles(baseline))
  if (classCount > 0) return fromLogits(graph, scores, baseline.length, classCount)
  return { amounts: loss === 'poisson' || loss === 'gamma' ? graph.apply('Exp', [scores]) : scores }
}
