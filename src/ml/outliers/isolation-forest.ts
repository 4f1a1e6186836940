// The isolation forest (F. T. Liu, K. M. Ting and Z.-H. Zhou, 2008).
import { CoppiceError } from '../../core/errors.ts'
import type { Pacer } from '../../core/pacer.ts'
import { sequence } from '../../core/random.ts'
import { inSlices } from '../../core/slices.ts'
import { formatCount, plural } from '../../core/words.ts'
import { addPathLengths } from '../../compute/path-lengths.ts'
import type { IsolationTree } from '../../compute/path-lengths.ts'
import { uploadColumns } from '../../compute/ranked-features.ts'
import { loadMaths } from '../../compute/scalar-maths.ts'
import type { Job, Learner, Training } from '../algorithm.ts'
import { checkTwoRows, warnIfAllAlike } from '../row-checks.ts'
import type { isolationForest } from './declarations.ts'
import { drawFrom, growIsolationTree, leafCountFor, usualPathLength } from './isolation-tree.ts'
import { describeVerdicts, predictionFrom, withVerdicts } from './verdicts.ts'
import type { Verdicts } from './verdicts.ts'

const USUAL_THRESHOLD = 0.5
const USUAL_ROWS_PER_TREE = 256
// At 20 bytes each.
const MOST_LEAVES = 2 ** 24
// The first trees change the scores most, so each step adds this share more.
const GROWTH = 0.25

type ForestJob = Job<typeof isolationForest>

interface Forest {
  readonly trees: readonly IsolationTree[]
  readonly maxSamples: number
}

export type IsolationState = Forest & Verdicts

function rowsPerTree({
  params: { maxSamples, nEstimators },
  features: { rowCount },
  warn,
}: ForestJob): number {
  if (maxSamples === 'auto') return Math.min(USUAL_ROWS_PER_TREE, rowCount)
  const wanted = Math.max(Math.floor(maxSamples <= 1 ? maxSamples * rowCount : maxSamples), 2)
  const rows = Math.min(wanted, rowCount)
  if (rows < wanted) {
    warn({
      code: 'samples-lowered',
      message: `A tree cannot draw ${formatCount(wanted)} rows from ${formatCount(rowCount)}, so it takes them all.`,
    })
  }
  if (nEstimators * leafCountFor(rows) <= MOST_LEAVES) return rows
  throw new CoppiceError(
    'limit-exceeded',
    `IsolationForest has room for ${plural(Math.floor(MOST_LEAVES / leafCountFor(rows)), 'tree')} of ${plural(rows, 'row')}, ` +
      `not ${formatCount(nEstimators)}. Lower maxSamples: a few hundred rows are usually enough.`,
  )
}

/** From 0 to 1, and a half for a row whose paths are of the usual length. */
async function scoresOf(
  { trees, maxSamples }: Forest,
  totals: Float64Array,
  pacer: Pacer,
): Promise<Float64Array> {
  const { exp } = await loadMaths()
  const rate = -Math.LN2 / (trees.length * usualPathLength(maxSamples))
  const scores = new Float64Array(totals.length)
  await inSlices(pacer, totals.length, (from, to) => {
    for (let row = from; row < to; row++) scores[row] = exp(rate * totals[row])
  })
  return scores
}

async function* train(job: ForestJob): Training<IsolationState> {
  const { params, features, space, random } = job
  const { rowCount, count } = features
  const { pacer } = space
  checkTwoRows('IsolationForest', features)
  warnIfAllAlike(job)
  const maxSamples = rowsPerTree(job)
  const featureCount = Math.max(Math.floor(params.maxFeatures * count), 1)
  const block = await uploadColumns(space, features)
  const columns = Array.from({ length: count }, (_, at) =>
    block.items.subarray(at * rowCount, (at + 1) * rowCount),
  )
  const totals = space.allocate(Float64Array, rowCount)
  const [allRows, allFeatures] = [sequence(rowCount), sequence(count)]
  const trees: IsolationTree[] = []
  async function learned() {
    const forest = { trees: [...trees], maxSamples }
    return withVerdicts(forest, await scoresOf(forest, totals.items, pacer), {
      ...params,
      usual: USUAL_THRESHOLD,
      pacer,
    })
  }
  while (trees.length < params.nEstimators) {
    const before = trees.length
    while (trees.length < Math.min(before * (1 + GROWTH) + 1, params.nEstimators)) {
      const drawn = {
        rows: drawFrom(allRows, maxSamples, random),
        features: drawFrom(allFeatures, featureCount, random),
      }
      trees.push(await growIsolationTree(columns, drawn, random, pacer))
    }
    await addPathLengths(space, trees.slice(before), block, totals)
    yield {
      progress: trees.length / params.nEstimators,
      label: plural(trees.length, 'tree'),
      snapshot: learned,
    }
  }
  return learned()
}

export const learner = {
  train,
  describe: describeVerdicts,
  attributes: ({ nOutliers, maxSamples, threshold }) => ({ nOutliers, maxSamples, offset: -threshold }),

  async predict(state, features, space) {
    const totals = space.allocate(Float64Array, features.rowCount)
    await addPathLengths(space, state.trees, await uploadColumns(space, features), totals)
    return predictionFrom(await scoresOf(state, totals.items, space.pacer), state)
  },
} satisfies Learner<typeof isolationForest, IsolationState>
