// One figure for a model on some rows, and the same for guessing. A score that the rows cannot give is NaN.
import { CoppiceError } from '../../core/errors.ts'
import { Pacer } from '../../core/pacer.ts'
import type { Warn } from '../../core/warnings.ts'
import { formatNumber, formatPercent, formatScore, listWords, quote } from '../../core/words.ts'
import type { WorkspaceOptions } from '../../compute/workspace.ts'
import type { Column } from '../../table/column.ts'
import { countLabels, presentLabelsOf } from '../../table/labels.ts'
import type { Label } from '../../table/labels.ts'
import type { Table } from '../../table/table.ts'
import type { Prediction, Task } from '../algorithm.ts'
import { classScores } from '../metrics/classification.ts'
import { contingency, total } from '../metrics/contingency.ts'
import { logLoss } from '../metrics/probability.ts'
import { areasOf, meanAreas, sweepOf } from '../metrics/ranking.ts'
import { regressionScores } from '../metrics/regression.ts'
import type { Model } from '../model.ts'
import { targetsOf } from '../other-targets.ts'
import { applyPreparation } from '../prepare/apply-preparation.ts'
import { indexOfLargest } from '../prepare/preparation.ts'
import { rowsWithTarget } from '../training-set.ts'
import { scorers } from './options.ts'
import type { ScorerName } from './options.ts'

export function scorerFor(task: Task, wanted: ScorerName | 'auto'): ScorerName {
  if (wanted === 'auto') return task === 'classification' ? 'accuracy' : 'r2'
  if (scorers[wanted].task === task) return wanted
  const fitting = Object.entries(scorers).flatMap(([name, scorer]) =>
    scorer.task === task ? [quote(name)] : [],
  )
  throw new CoppiceError(
    'invalid-parameter',
    `The score ${quote(wanted)} is not one for ${task}. Use ${listWords(fitting, 'or')}.`,
  )
}

/** Higher for a better score, whatever the scorer. A missing score is the worst. */
export function meritOf(scoring: ScorerName, score: number): number {
  if (Number.isNaN(score)) return -Infinity
  return scorers[scoring].higherIsBetter ? score : -score
}

export function showScore(scoring: ScorerName, score: number): string {
  if (Number.isNaN(score)) return '–'
  if (scoring === 'accuracy' || scoring === 'balancedAccuracy') return formatPercent(score)
  const hasUnit = scorers[scoring].task === 'regression' && scoring !== 'r2'
  return hasUnit || Math.abs(score) >= 100 ? formatNumber(score) : formatScore(score)
}

function scoreClasses(
  scoring: ScorerName,
  known: readonly Label[],
  truth: Column,
  prediction: Prediction,
): number {
  const { labels, codes } = presentLabelsOf(truth)
  const all = [...new Set([...known, ...labels])]
  const places = labels.map((label) => all.indexOf(label))
  const actual = codes.map((code) => places[code])
  const { values, probabilities, scores } = prediction
  const lacks = (what: string) =>
    new CoppiceError(
      'unsupported',
      `${scorers[scoring].label} needs ${what}, which this model does not give.`,
    )
  if (scoring === 'logLoss') {
    if (!probabilities) throw lacks('probabilities')
    return logLoss(actual, probabilities)
  }
  if (scoring === 'rocAuc' || scoring === 'averagePrecision') {
    const ranks = probabilities ?? scores
    if (!ranks) throw lacks('probabilities or decision values')
    // Of two classes, the area is that of the second.
    const areas = ranks.map((own, code) =>
      all.length === 2 && code === 0 ? undefined : areasOf(sweepOf(actual, code, own)),
    )
    return meanAreas(areas)?.[scoring] ?? NaN
  }
  const figures = classScores(contingency(actual, all.length, values, all.length))
  return scoring === 'f1' ? figures.macro.f1 : figures[scoring as 'accuracy']
}

function scoreAmounts(
  scoring: ScorerName,
  table: Table,
  target: string,
  predicted: ArrayLike<number>,
): number {
  if (scoring === 'r2' && table.rowCount < 2) return NaN
  return regressionScores(table.values(target) as Float64Array, predicted)[scoring as 'r2']
}

/** Every row must have a target. A model of several targets gets the mean of their scores. */
export function scorePrediction(
  model: Model,
  table: Table,
  prediction: Prediction,
  scoring: ScorerName,
): number {
  const { target } = model.data
  if (target?.classes) return scoreClasses(scoring, target.classes, table.column(target.name), prediction)
  const each = targetsOf(model).map((name) =>
    scoreAmounts(scoring, table, name, prediction.extras?.[`prediction:${name}`] ?? prediction.values),
  )
  return total(each) / each.length
}

/** Rows without a target are left out. */
export async function scoreModel(
  model: Model,
  given: Table,
  scoring: ScorerName,
  { warn = () => {}, ...options }: WorkspaceOptions & { readonly warn?: Warn } = {},
): Promise<number> {
  const table = targetsOf(model).reduce(rowsWithTarget, given)
  if (table.rowCount === 0) return NaN
  const { preparation } = model.data
  const pacer = new Pacer(options.signal)
  const features = await applyPreparation(preparation, table, { pacer, warn, threads: options.threads })
  const prediction = await model.predictPrepared(features, options)
  return scorePrediction(model, table, prediction, scoring)
}

/** The score of always giving the training rows' mean, or their commonest class with the classes' shares. */
export function scoreGuessing(train: Table, test: Table, target: string, scoring: ScorerName): number {
  const always = (value: number) => new Float64Array(test.rowCount).fill(value)
  if (scorers[scoring].task === 'regression') {
    const taught = train.values(target) as Float64Array
    return scoreAmounts(
      scoring,
      test,
      target,
      always(taught.reduce((sum, value) => sum + value) / taught.length),
    )
  }
  const taught = presentLabelsOf(train.column(target))
  const counts = [...countLabels(taught)]
  return scoreClasses(scoring, taught.labels, test.column(target), {
    values: always(indexOfLargest(counts)),
    probabilities: counts.map((count) => always(count / train.rowCount)),
  })
}

export interface Spread {
  /** Of the folds that have a score. */
  readonly mean: number
  /** Their standard deviation, dividing by their number, as scikit-learn reports it. */
  readonly std: number
  readonly scores: readonly number[]
}

export function spreadOf(scores: readonly number[]): Spread {
  const known = scores.filter((score) => !Number.isNaN(score))
  const mean = total(known) / known.length
  return {
    mean,
    std: Math.sqrt(total(known.map((score) => (score - mean) * (score - mean))) / known.length),
    scores,
  }
}
