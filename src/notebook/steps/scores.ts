// A score for each task, in figures and in words, beside a baseline.
import { CoppiceError } from '../../core/errors.ts'
import type { JsonObject } from '../../core/json.ts'
import type { Warn } from '../../core/warnings.ts'
import { formatCount, formatNumber, formatPercent, listWords, plural, quote } from '../../core/words.ts'
import { adjustedRand, contingency, total } from '../../ml/metrics/contingency.ts'
import { bestPairing } from '../../ml/metrics/pairing.ts'
import { regressionScores } from '../../ml/metrics/regression.ts'
import { checkFinite } from '../../ml/prepare/preparation.ts'
import { isNumeric } from '../../table/column.ts'
import type { Column } from '../../table/column.ts'
import { countLabels, holdsClasses, presentLabelsOf } from '../../table/labels.ts'
import { summarise } from '../../table/summary.ts'
import type { Table } from '../../table/table.ts'
import type { Trained } from '../step.ts'

const MOST_LABELS = 2000

export interface Confusion {
  readonly actual: readonly string[]
  readonly predicted: readonly string[]
  /** By actual, then predicted. The diagonal is what was got right. */
  readonly counts: readonly (readonly number[])[]
}

export interface Evaluation {
  readonly target: string
  /** "95.3%", "right on 86 rows it has not seen.", "Always guessing Adelie would score 44.2%." */
  readonly figure: string
  readonly meaning: string
  readonly baseline: string
  readonly confusion?: Confusion
  readonly amounts?: { readonly actual: Float64Array; readonly predicted: Float64Array }
}

interface ScoreInput {
  readonly trained: Trained
  /** Every row has a target. */
  readonly table: Table
  readonly target: string
  readonly predictions: Table
  readonly rowsPhrase: string
  readonly warn: Warn
}

export type Scorer = (input: ScoreInput) => { summary: JsonObject; evaluation: Evaluation }

/** Codes into `names`, which gains any label that it lacks. */
function codesAmong(names: string[], column: Column): Int32Array {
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

export const scoreClasses: Scorer = ({ trained, table, target, predictions, rowsPhrase, warn }) => {
  const taught = presentLabelsOf(trained.table.column(target))
  const names = taught.labels.map(String)
  const predicted = codesAmong(names, predictions.column('prediction'))
  const actual = codesAmong(names, table.column(target))
  const counts = contingency(actual, names.length, predicted, names.length)

  const strangerRows = total(counts.slice(taught.labels.length).flat())
  if (strangerRows > 0) {
    const [known, strangers] = [names.slice(0, taught.labels.length), names.slice(taught.labels.length)]
    const message =
      `In ${plural(strangerRows, 'row')}, ${quote(target)} is ${listWords(strangers.map(quote), 'or', 4)}, ` +
      `but the model knows only ${listWords(known.map(quote), 'and', 4)}.`
    if (strangerRows === table.rowCount)
      throw new CoppiceError('invalid-data', `The labels differ from those in training. ${message}`)
    warn({ code: 'unseen-class', message })
  }

  const taughtCounts = countLabels(taught)
  const commonest = taughtCounts.indexOf(Math.max(...taughtCounts))
  const accuracy = total(counts.map((row, index) => row[index])) / table.rowCount
  const baseline = total(counts[commonest]) / table.rowCount
  return {
    summary: { accuracy, baseline, classes: names, confusion: counts },
    evaluation: {
      target,
      figure: formatPercent(accuracy),
      meaning: `right on ${rowsPhrase}.`,
      baseline: `Always guessing ${names[commonest]} would score ${formatPercent(baseline)}.`,
      confusion: { actual: names, predicted: names, counts },
    },
  }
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

export const scoreAmounts: Scorer = ({ trained, table, target, predictions, rowsPhrase }) => {
  const [actual, predicted] = [table.column(target), predictions.column('prediction')].map(amountsOf)
  const scores = regressionScores(actual, predicted)
  const { mean } = summarise(amountsOf(trained.table.column(target)))
  const guessing = regressionScores(actual, new Float64Array(actual.length).fill(mean))
  return {
    summary: { ...scores, baseline: guessing.r2 },
    evaluation: {
      target,
      figure: `R² ${scores.r2.toFixed(3)}`,
      meaning: `on ${rowsPhrase}, off by ${formatNumber(scores.mae)} on average.`,
      baseline: `Always guessing the mean would be off by ${formatNumber(guessing.mae)}.`,
      amounts: { actual, predicted },
    },
  }
}

export const scoreClusters: Scorer = ({ table, target, predictions }) => {
  if (!holdsClasses(table.column(target))) {
    throw new CoppiceError(
      'invalid-data',
      `Clusters can be compared with classes, but ${quote(target)} holds amounts.`,
    )
  }
  const classes: string[] = []
  const actual = codesAmong(classes, table.column(target))
  const clusters = presentLabelsOf(predictions.column('prediction'))
  const counts = contingency(actual, classes.length, clusters.codes, clusters.labels.length)
  const partners = bestPairing(counts)
  // Paired classes and clusters come first, in step, which puts the matches on the diagonal.
  const rows = classes
    .map((_, row) => row)
    .toSorted((a, b) => Number(partners[a] < 0) - Number(partners[b] < 0))
  const columns = [...new Set([...partners.filter((partner) => partner >= 0), ...clusters.labels.keys()])]
  const matched = total(partners.map((partner, row) => counts[row][partner] ?? 0))
  const rand = adjustedRand(counts)
  return {
    summary: { accuracy: matched / table.rowCount, matched, adjustedRand: rand },
    evaluation: {
      target,
      figure: `${formatCount(matched)} of ${formatCount(table.rowCount)}`,
      meaning: 'rows match once clusters are paired with classes.',
      baseline: `Adjusted Rand index ${rand.toFixed(3)}; random clusters would score 0.`,
      confusion: {
        actual: rows.map((row) => classes[row]),
        predicted: columns.map((column) => `cluster ${clusters.labels[column]}`),
        counts: rows.map((row) => columns.map((column) => counts[row][column])),
      },
    },
  }
}
