// Random forests (L. Breiman, 2001) and extra trees (P. Geurts, D. Ernst and L. Wehenkel, 2006): the mean of many
// trees, each made different by drawing its rows, the features that a node may use, or the thresholds.
import { CoppiceError } from '../../core/errors.ts'
import type { Pacer } from '../../core/pacer.ts'
import { formatCount, plural } from '../../core/words.ts'
import { rankFeatures, uploadColumns } from '../../compute/ranked-features.ts'
import { growTrees, ranksByRow } from '../../compute/tree-growers.ts'
import type { GrownTree } from '../../compute/tree-growers.ts'
import { everyRow } from '../../compute/tree-leaves.ts'
import { loadProblem } from '../../compute/tree-problem.ts'
import type { TreeProblem } from '../../compute/tree-problem.ts'
import type { Workspace } from '../../compute/workspace.ts'
import type { Learner, Training } from '../algorithm.ts'
import type { Features, Preparation } from '../prepare/preparation.ts'
import { countToDraw } from '../trees/feature-draw.ts'
import { GAIN_SLACK } from '../trees/grow.ts'
import { NODES_PER_CHECKPOINT, prune } from '../trees/prune.ts'
import { TreeBuilder } from '../trees/tree-builder.ts'
import { treeTargetOf } from '../trees/tree-target.ts'
import { LEAF } from '../trees/tree.ts'
import type { TreeState } from '../trees/tree.ts'
import { rowWeights } from '../weights.ts'
import type { ForestJob, randomForestClassifier, randomForestRegressor } from './declarations.ts'
import { describeTrees, ensembleAttributes, Grove } from './grove.ts'
import { OutOfBag, rowsLeftOut } from './out-of-bag.ts'
import type { ForestState } from './state.ts'
import { Votes } from './votes.ts'

type Thresholds = 'best' | 'random'

/** How many rows each tree draws, or 0 without a bootstrap. */
function countOfDraws({
  params: { bootstrap, maxSamples, oobScore },
  features: { rowCount },
  warn,
}: ForestJob): number {
  if (!bootstrap) {
    const idle = [...(oobScore ? ['oobScore'] : []), ...(maxSamples === null ? [] : ['maxSamples'])]
    if (idle.length > 0) {
      warn({
        code: 'no-bootstrap',
        message: `Every tree learns from all the rows, so ${idle.join(' and ')} can have no effect.`,
        remedy: { label: 'Draw rows for each tree', params: { bootstrap: true } },
      })
    }
    return 0
  }
  const wanted = maxSamples ?? 1
  if (wanted <= 1) return Math.max(Math.floor(wanted * rowCount), 1)
  if (Number.isInteger(wanted) && wanted <= rowCount) return wanted
  throw new CoppiceError(
    'invalid-parameter',
    `maxSamples must be a share up to 1, or a whole number up to the ${plural(rowCount, 'row')} there are; got ${wanted}.`,
  )
}

async function treeOf(
  { records, nodeCount }: GrownTree,
  problem: TreeProblem,
  pacer: Pacer,
): Promise<TreeState> {
  const tree = new TreeBuilder(problem, nodeCount)
  for (let node = 0; node < nodeCount; node++) {
    tree.addLeaf(records.depth(node), records, node)
    if (records.left(node) !== LEAF) tree.split(node, records.split(node)!, records.left(node))
    if (node % NODES_PER_CHECKPOINT === 0) await pacer.checkpoint()
  }
  return tree.finished()
}

function warnOfUnscoredRows(
  { rowsScored, curve }: OutOfBag,
  { features: { rowCount }, warn }: ForestJob,
): void {
  if (curve.at(-1) === null) {
    const reason =
      rowsScored === 0 ? 'every tree drew every row' : 'the rows left out all have the same target'
    warn({ code: 'no-oob-score', message: `There is no out-of-bag score: ${reason}.` })
  } else if (rowsScored < rowCount) {
    const rows = `${formatCount(rowCount - rowsScored)} of ${plural(rowCount, 'row')}`
    warn({
      code: 'partial-oob-score',
      message: `The out-of-bag score leaves out ${rows}, which every tree drew. More trees would mend that.`,
    })
  }
}

async function* train(job: ForestJob, thresholds: Thresholds): Training<ForestState> {
  const { params, features, space, random } = job
  const { rowCount, categoryCounts } = features
  const draws = countOfDraws(job)
  const weights = rowWeights(job)
  const ranked = thresholds === 'best' ? await rankFeatures(space, features) : undefined
  const columns = ranked?.columns ?? (await uploadColumns(space, features))
  // As in scikit-learn, a bootstrap spends the weights on drawing the rows.
  const problem = await loadProblem(space, {
    rowCount,
    columns,
    categoryCounts,
    missingRanks: ranked?.missingRanks,
    target: treeTargetOf(job.target, params.criterion),
    weights: draws > 0 ? undefined : weights,
    leastRows: params.minSamplesLeaf,
  })
  const rules = {
    ranks: ranked && (await ranksByRow(space, ranked)),
    draws,
    chances: draws > 0 ? weights : undefined,
    featuresToDraw: countToDraw(params.maxFeatures, features.count),
    maxDepth: params.maxDepth ?? rowCount,
    leastToSplit: Math.max(params.minSamplesSplit, 2 * params.minSamplesLeaf),
    maxLeaves: params.maxLeafNodes ?? 0,
    leastGain: params.minImpurityDecrease / GAIN_SLACK,
  }
  const outOfBag =
    params.oobScore && draws > 0
      ? new OutOfBag(new Votes(space, everyRow(space, columns, rowCount), problem.valueWidth), job.target)
      : undefined

  async function collect(grown: GrownTree) {
    const whole = await treeOf(grown, problem, space.pacer)
    const tree = params.ccpAlpha > 0 ? await prune(whole, params.ccpAlpha, space.pacer) : whole
    return { tree, leftOut: outOfBag && rowsLeftOut(grown.repeats) }
  }

  const grove = new Grove(features.count)
  const snapshot = () => ({ state: { ...grove.state(), oobCurve: [...(outOfBag?.curve ?? [])] } })
  const seeds = Array.from({ length: params.nEstimators }, () => random.uniform())
  for await (const { tree, leftOut } of growTrees(space, problem, rules, seeds, collect)) {
    grove.add(tree)
    await outOfBag?.add(tree, leftOut!)
    yield { progress: grove.size / seeds.length, label: `tree ${grove.size}`, snapshot }
  }
  if (outOfBag) warnOfUnscoredRows(outOfBag, job)
  return snapshot()
}

function attributes(state: ForestState, preparation: Preparation) {
  const { oobCurve } = state
  return {
    ...ensembleAttributes(state, preparation),
    oobScore: oobCurve.at(-1) ?? null,
    oobCurve: [...oobCurve],
  }
}

/** The votes, with each sum divided by the number of trees. */
async function meanVotes({ trees }: ForestState, features: Features, space: Workspace): Promise<Votes> {
  const votes = await Votes.on(space, features, trees[0].valueWidth)
  for (const tree of trees) await votes.add(tree)
  for (const sums of votes.sums) {
    for (let row = 0; row < sums.length; row++) sums[row] /= trees.length
    await space.pacer.checkpoint()
  }
  return votes
}

function learners(thresholds: Thresholds) {
  const shared = { train: (job: ForestJob) => train(job, thresholds), attributes, describe: describeTrees }
  return {
    classifier: {
      ...shared,
      async predict(state, features, space) {
        const votes = await meanVotes(state, features, space)
        return { values: await votes.winners(), probabilities: votes.sums }
      },
    } satisfies Learner<typeof randomForestClassifier, ForestState>,
    regressor: {
      ...shared,
      predict: async (state, features, space) => ({
        values: (await meanVotes(state, features, space)).sums[0],
      }),
    } satisfies Learner<typeof randomForestRegressor, ForestState>,
  }
}

export const randomForest = learners('best')
export const extraTrees = learners('random')
