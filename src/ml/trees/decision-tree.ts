// One decision tree, for classes or for amounts: rank the features, grow, prune.
import { plural } from '../../core/words.ts'
import { nodeSplitter } from '../../compute/node-splitter.ts'
import { rankFeatures } from '../../compute/ranked-features.ts'
import { findLeaves } from '../../compute/tree-leaves.ts'
import { loadProblem } from '../../compute/tree-problem.ts'
import type { Job, Learner, Training } from '../algorithm.ts'
import { featuresOf } from '../prepare/preparation.ts'
import type { Preparation } from '../prepare/preparation.ts'
import { rowWeights } from '../weights.ts'
import type { decisionTreeClassifier, decisionTreeRegressor } from './declarations.ts'
import { featureDraw } from './feature-draw.ts'
import { grow } from './grow.ts'
import { prune } from './prune.ts'
import { pruningPathOf } from './pruning-path.ts'
import type { PrunedTree, PruningPath } from './pruning-path.ts'
import { TreeBuilder } from './tree-builder.ts'
import { treeTargetOf } from './tree-target.ts'
import { featureImportances, leafCount, madeWhenRead, treeArrays } from './tree.ts'
import type { TreeState } from './tree.ts'

type TreeJob = Job<typeof decisionTreeClassifier> | Job<typeof decisionTreeRegressor>

async function* train(job: TreeJob): Training<PrunedTree> {
  const { params, features, space, random } = job
  const ranked = await rankFeatures(space, features)
  const problem = await loadProblem(space, {
    ...ranked,
    categoryCounts: features.categoryCounts,
    target: treeTargetOf(job.target, params.criterion),
    weights: rowWeights(job),
    leastRows: params.minSamplesLeaf,
  })
  const limits = { ...params, draw: featureDraw(params.maxFeatures, features.count, random) }
  const tree = new TreeBuilder(problem)
  const snapshot = async () => ({ state: await tree.state(space.pacer) })
  for await (const { splits, progress } of grow(tree, nodeSplitter(space, problem, ranked.lists), limits)) {
    yield { progress, label: splits === 0 ? 'root' : `split ${splits}`, snapshot }
  }
  const grown = await tree.state(space.pacer)
  if (params.ccpAlpha === 0) return { state: grown }
  return {
    state: { ...(await prune(grown, params.ccpAlpha, space.pacer)), pruningPath: pruningPathOf(grown) },
  }
}

function describe(tree: TreeState): string {
  return `${plural(leafCount(tree), 'leaf', 'leaves')}, depth ${tree.depth}`
}

function attributes(tree: PrunedTree, preparation: Preparation) {
  let path: PruningPath | undefined
  const along = (name: keyof PruningPath) => () => Array.from((path ??= pruningPathOf(tree))[name])
  return {
    featureImportances: featureImportances(tree),
    depth: tree.depth,
    nLeaves: leafCount(tree),
    tree: treeArrays(tree, featuresOf(preparation)),
    pruningPath: madeWhenRead({
      ccpAlphas: along('ccpAlphas'),
      impurities: along('impurities'),
      nLeaves: along('nLeaves'),
    }),
  }
}

/** One item of the value of each row's leaf. */
function valuesAt(leaves: Int32Array, { value, valueWidth }: TreeState, item: number): Float64Array {
  const values = new Float64Array(leaves.length)
  for (let row = 0; row < leaves.length; row++) values[row] = value[leaves[row] * valueWidth + item]
  return values
}

export const classifier = {
  train,
  attributes,
  describe,

  /** The leaf's commonest class; a tie goes to the first. */
  async predict(tree, features, space) {
    const leaves = await findLeaves(space, tree, features)
    const values = new Int32Array(leaves.length)
    const probabilities: Float64Array[] = []
    for (let label = 0; label < tree.valueWidth; label++) {
      const shares = valuesAt(leaves, tree, label)
      probabilities.push(shares)
      for (let row = 0; row < shares.length; row++) {
        if (shares[row] > probabilities[values[row]][row]) values[row] = label
      }
      await space.pacer.checkpoint()
    }
    return { values, probabilities }
  },
} satisfies Learner<typeof decisionTreeClassifier, PrunedTree>

export const regressor = {
  train,
  attributes,
  describe,

  async predict(tree, features, space) {
    return { values: valuesAt(await findLeaves(space, tree, features), tree, 0) }
  },
} satisfies Learner<typeof decisionTreeRegressor, PrunedTree>
