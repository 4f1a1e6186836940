// AdaBoost for any number of classes: SAMME (J. Zhu, H. Zou, S. Rosset and T. Hastie, 2009).
import { formatNumber } from '../../core/words.ts'
import { nodeSplitter } from '../../compute/node-splitter.ts'
import { rankFeatures } from '../../compute/ranked-features.ts'
import type { RankedFeatures } from '../../compute/ranked-features.ts'
import { loadMaths } from '../../compute/scalar-maths.ts'
import { everyRow } from '../../compute/tree-leaves.ts'
import { loadProblem } from '../../compute/tree-problem.ts'
import type { Job, Learner, Training } from '../algorithm.ts'
import { grow } from '../trees/grow.ts'
import { TreeBuilder } from '../trees/tree-builder.ts'
import type { TreeState } from '../trees/tree.ts'
import type { adaBoostClassifier } from './declarations.ts'
import { describeTrees, ensembleAttributes, Grove } from './grove.ts'
import type { AdaBoostState } from './state.ts'
import { Votes } from './votes.ts'

type AdaBoostJob = Job<typeof adaBoostClassifier>

// Rounding must not let a tree that is as good as chance pass for a better one.
const CHANCE_SLACK = 1e-12

/** Gives a function that grows a tree on new weights. */
async function treeFitter({ params, features, target, space }: AdaBoostJob, ranked: RankedFeatures) {
  const { lists, rowCount } = ranked
  const problem = await loadProblem(space, {
    ...ranked,
    categoryCounts: features.categoryCounts,
    target: { ...target, criterion: 'gini' },
    weights: new Float64Array(rowCount).fill(1),
    leastRows: params.minSamplesLeaf,
  })
  const reordered = await space.allocateLarge(Int32Array, lists.items.length)
  const splitter = nodeSplitter(space, problem, reordered)
  const limits = {
    maxDepth: params.maxDepth,
    maxLeafNodes: null,
    minSamplesSplit: 2,
    minImpurityDecrease: 0,
    oncePerPath: false,
  }
  return async (weights: Float64Array): Promise<TreeState> => {
    for (let start = 0; start < lists.items.length; start += 2 * rowCount) {
      reordered.items.set(lists.items.subarray(start, start + 2 * rowCount), start)
      await space.pacer.checkpoint()
    }
    problem.reweigh(weights)
    const tree = new TreeBuilder(problem)
    const growth = grow(tree, splitter, limits)
    while (!(await growth.next()).done) await space.pacer.checkpoint()
    return tree.state(space.pacer)
  }
}

/** Scales the weights to a sum of 1, and keeps each from vanishing. */
function normalise(weights: Float64Array): void {
  let total = 0
  for (let row = 0; row < weights.length; row++) total += weights[row]
  for (let row = 0; row < weights.length; row++) weights[row] = Math.max(weights[row] / total, Number.EPSILON)
}

/** The share of the weight, or of the rows, that has the wrong class. */
function errorOf(predicted: Int32Array, codes: Int32Array, weights?: Float64Array): number {
  let [wrong, total] = [0, 0]
  for (let row = 0; row < codes.length; row++) {
    const weight = weights ? weights[row] : 1
    wrong += weight * Number(predicted[row] !== codes[row])
    total += weight
  }
  return wrong / total
}

async function* train(job: AdaBoostJob): Training<AdaBoostState> {
  const { params, features, space, warn } = job
  const { codes, classCount } = job.target
  const { exp, log } = await loadMaths()
  const ranked = await rankFeatures(space, features)
  const fitTree = await treeFitter(job, ranked)
  const votes = new Votes(space, everyRow(space, ranked.columns, codes.length), classCount)
  const weights = job.weights?.slice() ?? new Float64Array(codes.length).fill(1)
  const grove = new Grove(features.count)
  const [says, errors, accuracies]: number[][] = [[], [], []]
  const snapshot = () => ({
    state: {
      ...grove.state(),
      estimatorWeights: [...says],
      estimatorErrors: [...errors],
      accuracyCurve: [...accuracies],
    },
  })

  for (let isLast = false; !isLast;) {
    normalise(weights)
    const tree = await fitTree(weights)
    const predicted = await votes.classesBy(tree)
    const error = errorOf(predicted, codes, weights)
    const isUseless = error > 0 && error >= 1 - 1 / classCount - CHANCE_SLACK
    if (isUseless && grove.size > 0) break
    if (isUseless) {
      warn({
        code: 'no-better-than-chance',
        message: `The first tree gets ${formatNumber(100 * error)}% of the rows wrong, as chance would, so there is nothing to boost.`,
        ...(tree.depth === params.maxDepth && {
          remedy: { label: 'Grow deeper trees', params: { maxDepth: tree.depth + 1 } },
        }),
      })
    }
    const endsHere = error === 0 || isUseless
    const say = endsHere ? 1 : params.learningRate * (log((1 - error) / error) + log(classCount - 1))
    grove.add(tree, say)
    votes.addSay(predicted, say)
    says.push(say)
    errors.push(error)
    accuracies.push(1 - errorOf(await votes.winners(), codes))
    // Shrinking the right rows' weights, where the paper swells the wrong ones', cannot overflow.
    const shrinkage = exp(-say)
    for (let row = 0; row < codes.length; row++) if (predicted[row] === codes[row]) weights[row] *= shrinkage
    isLast = endsHere || grove.size === params.nEstimators
    yield { progress: grove.size / params.nEstimators, label: `tree ${grove.size}`, snapshot }
  }
  return snapshot()
}

export const learner = {
  train,
  describe: describeTrees,
  attributes: (state, preparation) => ({
    ...ensembleAttributes(state, preparation),
    estimatorWeights: [...state.estimatorWeights],
    estimatorErrors: [...state.estimatorErrors],
  }),

  /** A tree adds its say to one class, and takes as much from the others together. Probabilities are scikit-learn's. */
  async predict({ trees, estimatorWeights }, features, space) {
    const { exp } = await loadMaths()
    const classCount = trees[0].valueWidth
    const votes = await Votes.on(space, features, classCount)
    for (const [index, tree] of trees.entries())
      votes.addSay(await votes.classesBy(tree), estimatorWeights[index])
    const whole = estimatorWeights.reduce((sum, say) => sum + say, 0)
    const others = Math.max(classCount - 1, 1)
    const totals = new Float64Array(features.rowCount)
    const [scores, odds]: Float64Array[][] = [[], []]
    for (const sums of votes.sums) {
      const margins = sums.map((sum) => (sum - (whole - sum) / others) / whole)
      const own = margins.map((margin) => exp(margin / others))
      own.forEach((odd, row) => (totals[row] += odd))
      odds.push(own)
      // With two classes, the decision value is one margin less the other.
      scores.push(classCount === 2 ? margins.map((margin) => 2 * margin) : margins)
      await space.pacer.checkpoint()
    }
    return {
      values: await votes.winners(),
      scores,
      probabilities: odds.map((own) => own.map((odd, row) => odd / totals[row])),
    }
  },
} satisfies Learner<typeof adaBoostClassifier, AdaBoostState>
