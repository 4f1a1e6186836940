// Gradient boosting (J. Friedman, 2001) with Newton steps, on binned features (G. Ke and others, 2017).
import { CoppiceError } from '../../core/errors.ts'
import { formatNumber, plural } from '../../core/words.ts'
import { binFeatures } from '../../compute/binned-features.ts'
import { BoostScores } from '../../compute/boost-scores.ts'
import { addLeafValues } from '../../compute/boosted-trees.ts'
import { HistogramSplitter } from '../../compute/histogram-splitter.ts'
import { uploadColumns } from '../../compute/ranked-features.ts'
import type { Training } from '../algorithm.ts'
import { LEAF } from '../trees/tree.ts'
import { rowWeights } from '../weights.ts'
import type { BoostingJob } from './declarations.ts'
import { growNodes, newtonStep, treeOf } from './grow.ts'
import type { BoostedTree, GrownNode } from './grow.ts'
import { holdOut, pick, stopsEarly } from './hold-out.ts'
import type { Part } from './hold-out.ts'
import { quantileOf } from './objectives.ts'
import type { Objective } from './objectives.ts'

// Far from 1, weights overflow float32, or leave no node the hessian that a split needs.
const [LEAST_MEAN_WEIGHT, MOST_MEAN_WEIGHT] = [0.01, 1e9]

export interface BoostingState {
  /** The starting score of each output: one, or with more than two classes one a class. */
  readonly baseline: readonly number[]
  /** Round by round, a tree for each output. */
  readonly trees: readonly BoostedTree[]
  readonly loss: Objective['loss']['kind']
  /** 0 for amounts. */
  readonly classCount: number
  readonly featureCount: number
  /** The mean loss before the first round and after each. */
  readonly lossCurve: readonly number[]
  /** The same for the rows held out, if any are. */
  readonly validationLossCurve: readonly number[]
  readonly stoppedEarly: boolean
}

/** With the classes' weights included. Dividing the penalty as well keeps its meaning. */
function withUsableWeights<Given extends BoostingJob>(job: Given): Given {
  // As in scikit-learn's booster, classes are balanced by their rows and not by their weights.
  const byClass = rowWeights({ ...job, weights: undefined })
  const weights = job.weights?.map((weight, row) => weight * (byClass?.[row] ?? 1)) ?? byClass
  if (!weights) return job
  const mean = weights.reduce((sum, weight) => sum + weight) / weights.length
  const unit = mean < LEAST_MEAN_WEIGHT || mean > MOST_MEAN_WEIGHT ? mean : 1
  const params = { ...job.params, l2Regularization: job.params.l2Regularization / unit }
  return { ...job, params, weights: weights.map((weight) => weight / unit) }
}

function hasStalled(losses: readonly number[], { nIterNoChange, tol }: BoostingJob['params']): boolean {
  if (losses.length <= nIterNoChange) return false
  const [reference, ...recent] = losses.slice(-nIterNoChange - 1)
  return !recent.some((loss) => loss < reference - tol)
}

function checkStable(value: number, { learningRate }: BoostingJob['params']): number {
  if (Number.isFinite(value)) return value
  throw new CoppiceError(
    'invalid-data',
    "Boosting's numbers grew without bound. Scale the target or the weights down, " +
      `or lower the learning rate (learningRate is ${formatNumber(learningRate)}).`,
  )
}

function warnIfUnsplittable({ params: { minSamplesLeaf }, warn }: BoostingJob, rowCount: number): void {
  if (rowCount >= 2 * minSamplesLeaf) return
  const lowered = Math.ceil(rowCount / 10)
  warn({
    code: 'too-few-rows',
    message:
      `With ${plural(rowCount, 'row')} to learn from and at least ${plural(minSamplesLeaf, 'row')} a leaf, ` +
      'no tree can split, so every row gets the same answer.',
    ...(rowCount > 1 && {
      remedy: { label: `Allow leaves of ${lowered}`, params: { minSamplesLeaf: lowered } },
    }),
  })
}

/** Gives a function that fits the next tree of one output, and adds it to the scores. */
async function treeFitter(
  job: BoostingJob,
  training: Part,
  fitted: BoostScores,
  { leafQuantile }: Objective,
) {
  const { params, features, space, random } = job
  const { categoryCounts, count } = features
  const binning = { mostBins: params.maxBins, categoryCounts, weights: fitted.weights }
  const allowed = Math.ceil(params.maxFeatures * count)
  const splitter = new HistogramSplitter(space, await binFeatures(space, training.features, binning), {
    l2: params.l2Regularization,
    minSamplesLeaf: params.minSamplesLeaf,
    drawBarred: allowed < count ? () => random.permutation(count).subarray(allowed) : undefined,
  })

  function stepAt(node: GrownNode): number {
    if (leafQuantile === undefined || node.left !== LEAF)
      return newtonStep(node.sums, params.l2Regularization)
    const rows = splitter.rowsOf(node).items
    const targets = pick(training.targets, rows).map((target, at) => target - fitted.scores.items[rows[at]])
    return quantileOf({ targets, weights: training.weights && pick(training.weights, rows) }, leafQuantile)
  }

  return async (output: number): Promise<BoostedTree> => {
    const slopes = fitted.slopesOf(output)
    checkStable(slopes.gradientMass + slopes.hessianMass, params)
    const nodes = await growNodes(splitter, await splitter.root(slopes), params)
    const values = new Float64Array(nodes.length)
    const scores = fitted.scoresOf(output)
    for (const [index, node] of nodes.entries()) {
      values[index] = params.learningRate * stepAt(node)
      if (node.left === LEAF) await splitter.addToScores(node, values[index], scores)
    }
    return treeOf(nodes, values, count)
  }
}

export async function* boost(
  given: BoostingJob,
  objective: Objective,
  targets: Float64Array,
  classCount: number,
): Training<BoostingState> {
  const job = withUsableWeights(given)
  const { params, features, space } = job
  const { training, validation } = await holdOut(job, targets, classCount > 0)
  warnIfUnsplittable(job, training.targets.length)
  const baseline = objective.baseline(training)
  const fitted = new BoostScores(space, objective.loss, training, baseline)
  const fitTree = await treeFitter(job, training, fitted, objective)
  const held = validation && {
    scores: new BoostScores(space, objective.loss, validation, baseline),
    columns: await uploadColumns(space, validation.features),
  }

  const trees: BoostedTree[] = []
  const [losses, validationLosses]: number[][] = [[], []]
  let stoppedEarly = false
  async function recordLosses(): Promise<void> {
    losses.push(checkStable(await fitted.assess(), params))
    if (held) validationLosses.push(checkStable(await held.scores.assess(), params))
  }
  const learned = () => ({
    state: {
      baseline,
      trees: [...trees],
      loss: objective.loss.kind,
      classCount,
      featureCount: features.count,
      lossCurve: [...losses],
      validationLossCurve: [...validationLosses],
      stoppedEarly,
    },
  })

  await recordLosses()
  for (let round = 1; round <= params.maxIter && !stoppedEarly; round++) {
    for (let output = 0; output < baseline.length; output++) trees.push(await fitTree(output))
    if (held) {
      const { rowCount, scores } = held.scores
      await addLeafValues(space, trees.slice(-baseline.length), { rowCount, columns: held.columns, scores })
    }
    await recordLosses()
    stoppedEarly =
      round < params.maxIter && stopsEarly(job) && hasStalled(held ? validationLosses : losses, params)
    yield { progress: round / params.maxIter, label: `round ${round}`, snapshot: learned }
  }
  return learned()
}
