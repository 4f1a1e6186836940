// One decision tree, for classes or for amounts: rank the features, grow, prune.
import { plural } from '../../core/words.ts'
import { nodeSplitter } from '../../compute/node-splitter.ts'
import { rankFeatures } from '../../compute/ranked-features.ts'
import { findLeaves } from '../../compute/tree-leaves.ts'
import { loadTarget } from '../../compute/tree-target.ts'
import type { TreeTarget } from '../../compute/tree-target.ts'
import type { Job, Learner, Training } from '../algorithm.ts'
import type { decisionTreeClassifier, decisionTreeRegressor } from './declarations.ts'
import { featureDraw } from './feature-draw.ts'
import { grow } from './grow.ts'
import { prune } from './prune.ts'
import { TreeBuilder } from './tree-builder.ts'
import { featureImportances, leafCount, treeArrays } from './tree.ts'
import type { TreeState } from './tree.ts'

type TreeJob = Job<typeof decisionTreeClassifier> | Job<typeof decisionTreeRegressor>

async function* train({ params, features, space, random }: TreeJob, target: TreeTarget): Training<TreeState> {
  const ranked = await rankFeatures(space, features)
  const splitter = nodeSplitter(space, ranked, await loadTarget(space, target), {
    leastRows: params.minSamplesLeaf,
    drawFeatures: featureDraw(params.maxFeatures, features.count, random),
  })
  const tree = new TreeBuilder({ valueWidth: splitter.valueWidth, featureCount: features.count })
  const snapshot = async () => ({ state: await tree.state(space.pacer) })
  for await (const { splits, progress } of grow(tree, splitter, features.rowCount, params)) {
    yield { progress, label: splits === 0 ? 'root' : `split ${splits}`, snapshot }
  }
  const grown = await tree.state(space.pacer)
  return { state: params.ccpAlpha > 0 ? await prune(grown, params.ccpAlpha, space.pacer) : grown }
}

function describe(tree: TreeState): string {
  return `${plural(leafCount(tree), 'leaf', 'leaves')}, depth ${tree.depth}`
}

function attributes(tree: TreeState) {
  return {
    featureImportances: featureImportances(tree),
    depth: tree.depth,
    nLeaves: leafCount(tree),
    tree: treeArrays(tree),
  }
}

/** One item of the value of each row's leaf. */
function valuesAt(leaves: Int32Array, { value, valueWidth }: TreeState, item: number): Float64Array {
  const values = new Float64Array(leaves.length)
  for (let row = 0; row < leaves.length; row++) values[row] = value[leaves[row] * valueWidth + item]
  return values
}

export const classifier = {
  train: (job) =>
    train(job, { ...job.target, criterion: job.params.criterion === 'gini' ? 'gini' : 'entropy' }),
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
} satisfies Learner<typeof decisionTreeClassifier, TreeState>

export const regressor = {
  train: (job) => train(job, { amounts: job.target, criterion: 'squaredError' }),
  attributes,
  describe,

  async predict(tree, features, space) {
    return { values: valuesAt(await findLeaves(space, tree, features), tree, 0) }
  },
} satisfies Learner<typeof decisionTreeRegressor, TreeState>
