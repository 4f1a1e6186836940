// The trees that pruning can give, and how well each would do on rows that it has not seen.
import { Workspace } from '../../compute/workspace.ts'
import { Random } from '../../core/random.ts'
import type { Learner } from '../../ml/algorithm.ts'

import { featuresFrom } from '../../ml/prepare/preparation.ts'
import { classifier, regressor } from '../../ml/trees/decision-tree.ts'
import { prune } from '../../ml/trees/prune.ts'
import { pruningPathOf } from '../../ml/trees/pruning-path.ts'
import { leafCount } from '../../ml/trees/tree.ts'
import type { TreeState } from '../../ml/trees/tree.ts'
import { gather } from '../../table/column.ts'
import { summarise } from '../../table/summary.ts'
import { preparedColumns } from './plane.ts'
import type { ModelSource } from './source.ts'
import { problemOf } from './tree-problem.ts'
import { leafOf } from './tree-reader.ts'
import type { TreeReader } from './tree-reader.ts'

const FOLDS = 5
const MOST_STEPS = 40
// Outside these, the errors would be noise, or take too long for a picture.
const [LEAST_ROWS, MOST_ROWS, MOST_VALUES] = [4 * FOLDS, 50_000, 2_000_000]

export interface PruningStep {
  readonly leaves: number
  /** A round `ccpAlpha` that gives this tree. */
  readonly price: number
  readonly impurity: number
  /** Over the folds: the share of rows that it gets wrong, or the root mean squared error. */
  readonly errors?: { readonly training: number; readonly unseen: number }
}

export interface Pruning {
  /** From the root alone up to the whole tree. */
  readonly steps: readonly PruningStep[]
  readonly leaves: number
  readonly hasClasses: boolean
}

/** Near the geometric mean, in as few digits as keep it clear of both ends. */
function roundBetween(low: number, high: number): number {
  const middle = low > 0 ? Math.sqrt(low) * Math.sqrt(high) : high / 2
  for (let digits = 1; digits < 17; digits++) {
    const round = Number(middle.toPrecision(digits))
    if (Math.abs(round - middle) < (middle - low) / 2) return round
  }
  return middle
}

/** Every small tree, and then ever fewer of the big ones. */
function stepsOf(tree: TreeState): PruningStep[] {
  const { ccpAlphas, impurities, nLeaves } = pruningPathOf(tree)
  const growth = nLeaves.length > MOST_STEPS ? nLeaves[0] ** (1 / MOST_STEPS) : 1
  const steps: PruningStep[] = []
  for (let at = nLeaves.length - 1; at >= 0; at--) {
    if (at > 0 && nLeaves[at] < (steps.at(-1)?.leaves ?? 0) * growth) continue
    const price = at === 0 ? 0 : roundBetween(ccpAlphas[at], ccpAlphas[at + 1] ?? (4 * ccpAlphas[at] || 1))
    steps.push({ leaves: nLeaves[at], price, impurity: impurities[at] })
  }
  return steps
}

/** For each fold, the unpruned tree of all the other rows. */
async function growFolds(source: ModelSource, reader: TreeReader) {
  const { model, table, pacer } = source
  const { target, givenWeights, categoryCounts } = problemOf(source, reader)
  const columns = await preparedColumns(source)
  const learner = ('codes' in target ? classifier : regressor) as Learner
  const random = new Random(0)
  const foldOf = random.permutation(table.rowCount).map((place) => place % FOLDS)
  const trees: TreeState[] = []
  for (let fold = 0; fold < FOLDS; fold++) {
    const rows = reader.allRows.filter((row) => foldOf[row] !== fold)
    const keep = (values: Float64Array) => gather(values, rows, new Float64Array(rows.length), NaN)
    const kept = columns.map(keep)
    const readers = kept.map((column) => (into: Float64Array) => into.set(column))
    await Workspace.within({ signal: pacer.signal }, async (space) => {
      const training = learner.train({
        params: { ...model.params, ccpAlpha: 0 },
        preparation: model.data.preparation,
        features: {
          ...featuresFrom(readers, rows.length),
          categoryCounts,
          summaries: kept.map((column) => summarise(column)),
        },
        target: 'codes' in target ? { ...target, codes: rows.map((row) => target.codes[row]) } : keep(target),
        weights: givenWeights && keep(givenWeights),
        space,
        random,
        warn: () => {},
      })
      let step = await training.next()
      while (!step.done) step = await training.next()
      trees.push(step.value.state as TreeState)
    })
  }
  return { trees, foldOf, columns }
}

/** Each node's class or amount. */
function answersOf({ left, value, valueWidth }: TreeState, hasClasses: boolean): ArrayLike<number> {
  if (!hasClasses) return value
  return left.map((_, node) => {
    const shares = value.subarray(node * valueWidth, (node + 1) * valueWidth)
    return shares.indexOf(shares.reduce((most, share) => Math.max(most, share)))
  })
}

async function withErrors(
  source: ModelSource,
  reader: TreeReader,
  steps: readonly PruningStep[],
): Promise<PruningStep[]> {
  const { pacer, remember } = source
  const { trees, foldOf, columns } = await remember('folds', '', () => growFolds(source, reader))
  const { target, weights } = problemOf(source, reader)
  const hasClasses = 'codes' in target
  const lossOf = (answer: number, row: number) =>
    hasClasses ? Number(answer !== target.codes[row]) : (answer - target[row]) ** 2
  const total = weights?.reduce((sum, weight) => sum + weight) ?? foldOf.length
  const errorOf = (loss: number) => (hasClasses ? loss / total : Math.sqrt(loss / total))
  const scored = []
  for (const step of steps) {
    let [seen, unseen] = [0, 0]
    for (const [fold, grown] of trees.entries()) {
      const tree = step.price > 0 ? await prune(grown, step.price, pacer) : grown
      const answers = answersOf(tree, hasClasses)
      for (let row = 0; row < foldOf.length; row++) {
        const loss =
          (weights?.[row] ?? 1) * lossOf(answers[leafOf(tree, (feature) => columns[feature][row])], row)
        if (foldOf[row] === fold) unseen += loss
        else seen += loss
      }
      await pacer.checkpoint()
    }
    scored.push({ ...step, errors: { training: errorOf(seen / (FOLDS - 1)), unseen: errorOf(unseen) } })
  }
  return scored
}

/** Of the newest tree, whichever frame is on show. */
export async function pruningOf(source: ModelSource<TreeState>, reader: TreeReader): Promise<Pruning> {
  const { latest, model, table, remember } = source
  const { rowCount } = table
  const isScored =
    rowCount >= LEAST_ROWS && rowCount <= MOST_ROWS && rowCount * reader.features.length <= MOST_VALUES
  const steps = await remember('pruning', latest.description, () => {
    const plain = stepsOf(latest.data.state)
    return isScored ? withErrors(source, reader, plain) : plain
  })
  return { steps, leaves: leafCount(model.data.state), hasClasses: reader.colouring.kind === 'classes' }
}
