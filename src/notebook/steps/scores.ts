// A score for each task, in figures and in words, beside a baseline.
import { CoppiceError } from '../../core/errors.ts'
import type { JsonObject } from '../../core/json.ts'
import type { Pacer } from '../../core/pacer.ts'
import type { Warn } from '../../core/warnings.ts'
import { formatCount, formatNumber, formatScore, quote } from '../../core/words.ts'
import type { Prediction } from '../../ml/algorithm.ts'
import type { ClassScores } from '../../ml/metrics/classification.ts'
import type { Areas } from '../../ml/metrics/ranking.ts'
import { regressionScores } from '../../ml/metrics/regression.ts'
import { checkFinite } from '../../ml/prepare/preparation.ts'
import { DAY_MS } from '../../table/calendar.ts'
import { isNumeric } from '../../table/column.ts'
import type { Column } from '../../table/column.ts'
import { presentLabelsOf } from '../../table/labels.ts'
import { summarise } from '../../table/summary.ts'
import type { Table } from '../../table/table.ts'
import type { SilhouettePlot } from '../pictures/silhouette.ts'
import type { Trained } from '../step.ts'

const MOST_LABELS = 2000

export interface Confusion {
  readonly actual: readonly string[]
  readonly predicted: readonly string[]
  /** By actual, then predicted. The diagonal is what was got right. */
  readonly counts: readonly (readonly number[])[]
  /** Of clusters, how far along the diagonal they are paired with classes. */
  readonly pairs?: number
}

/** A score beside that of guessing. */
export interface Measure {
  readonly name: string
  /** One sentence. */
  readonly meaning: string
  readonly value: string
  readonly baseline: string
}

/** What the closer looks at a classifier are made from. */
export interface ClassDetail {
  /** The model's classes, and then any others that the rows have. */
  readonly names: readonly string[]
  /** The index of each one's colour. */
  readonly paints: readonly number[]
  readonly actual: Int32Array
  readonly scores: ClassScores
  readonly areas: readonly (Areas | undefined)[]
  /** For each of the model's classes, what ranks the rows: probabilities, or else decision scores. */
  readonly ranks?: readonly Float64Array[]
  readonly hasProbabilities: boolean
}

export interface Evaluation {
  readonly target: string
  /** "95.3%", "right on 86 rows it has not seen.", "Always guessing Adelie would score 44.2%." */
  readonly figure: string
  readonly meaning: string
  readonly baseline: string
  readonly confusion?: Confusion
  /** Each row's place among the confusion's counts, read line by line. */
  readonly cellOfRow?: Int32Array
  readonly measures?: readonly Measure[]
  readonly classes?: ClassDetail
  readonly silhouettes?: SilhouettePlot
  /** For a model of several targets. */
  readonly byTarget?: readonly Evaluation[]
  readonly amounts?: { readonly actual: Float64Array; readonly predicted: Float64Array }
}

export interface ScoreInput {
  readonly trained: Trained
  /** Every row has a target. */
  readonly table: Table
  readonly target: string
  readonly prediction: Prediction
  readonly rowsPhrase: string
  readonly warn: Warn
  readonly pacer: Pacer
}

export interface Scored {
  readonly summary: JsonObject
  readonly evaluation: Evaluation
}

export type Scorer = (input: ScoreInput) => Scored | Promise<Scored>

/** Codes into `names`, which gains any label that it lacks. */
export function codesAmong(names: string[], column: Column): Int32Array {
  const { labels, codes } = presentLabelsOf(column)
  if (labels.length > MOST_LABELS) {
    throw new CoppiceError(
      'limit-exceeded',
      `${quote(column.name)} has ${formatCount(labels.length)} different values, too many to be classes.`,
    )
  }
  const positions = labels.map((label) =>
    names.includes(String(label)) ? names.indexOf(String(label)) : names.push(String(label)) - 1,
  )
  return codes.map((code) => positions[code] ?? -1)
}

function amountsOf(column: Column): Float64Array {
  if (!isNumeric(column)) {
    throw new CoppiceError(
      'invalid-data',
      `The model predicts numbers, but here ${quote(column.name)} is a ${column.type} column.`,
    )
  }
  checkFinite(column.name, column.values)
  return column.values
}

export const scoreAmounts: Scorer = ({ trained, table, target, prediction, rowsPhrase }) => {
  const [actual, predicted] = [amountsOf(table.column(target)), new Float64Array(prediction.values)]
  const scores = regressionScores(actual, predicted)
  const { mean } = summarise(trained.table.rowCount > 0 ? amountsOf(trained.table.column(target)) : actual)
  const guessing = regressionScores(actual, new Float64Array(actual.length).fill(mean))
  const isDate = table.column(target).type === 'date'
  const error = (size: number) => (isDate ? `${formatNumber(size / DAY_MS)} days` : formatNumber(size))
  const measure = (key: keyof typeof scores, name: string, meaning: string, show = error) => ({
    name,
    meaning,
    value: show(scores[key]),
    baseline: show(guessing[key]),
  })
  return {
    summary: { ...scores, baseline: guessing.r2, baselines: { ...guessing } },
    evaluation: {
      target,
      figure: `R² ${formatScore(scores.r2)}`,
      meaning: `on ${rowsPhrase}, off by ${error(scores.mae)} on average.`,
      baseline: `Always guessing the mean would be off by ${error(guessing.mae)}.`,
      measures: [
        measure('r2', 'R²', 'The share of the variation that is explained. 1 is perfect.', formatScore),
        measure('mae', 'MAE', 'The mean size of an error.'),
        measure('rmse', 'RMSE', 'The root of the mean squared error, in which big errors count for more.'),
      ],
      amounts: { actual, predicted },
    },
  }
}
