// Traps in the training rows that make a model look better than it is.
import { CoppiceError } from '../core/errors.ts'
import type { Pacer } from '../core/pacer.ts'
import type { Warn } from '../core/warnings.ts'
import { formatCount, formatNumber, listWords, plural, quote } from '../core/words.ts'
import { isMissingAt, isNumeric, takeRows } from '../table/column.ts'
import type { Column } from '../table/column.ts'
import { countLabels, labelsOf } from '../table/labels.ts'
import { spacedRows } from '../table/spaced-rows.ts'
import type { ClassTarget } from './algorithm.ts'
import { explainedBy } from './metrics/explained.ts'
import type { Truth } from './metrics/explained.ts'
import type { TrainingSet } from './training-set.ts'

// With fewer rows, or a feature or two, it is no surprise for one column to tell all.
const FEWEST_ROWS = 50
const FEWEST_FEATURES = 3
// Each column is screened on a few rows, and only a suspect is tried on more.
const SCREENING_ROWS = 200
const CONFIRMING_ROWS = 5000
const MOST_WARNINGS = 3

function squaredCorrelation(x: Float64Array, y: Float64Array): number {
  let [sumX, sumY, xx, yy, xy] = [0, 0, 0, 0, 0]
  for (let row = 0; row < x.length; row++) {
    const [a, b] = [x[row] - x[0], y[row] - y[0]]
    sumX += a
    sumY += b
    xx += a * a
    yy += b * b
    xy += a * b
  }
  const { length } = x
  return (length * xy - sumX * sumY) ** 2 / ((length * xx - sumX * sumX) * (length * yy - sumY * sumY))
}

function isMostlyDistinct(values: Float64Array): boolean {
  const seen = new Set<number>()
  return values.some((value) => 2 * seen.add(value).size > values.length)
}

interface Sign {
  /** How much of the target it explains, from 0 to 1. */
  readonly measure: (column: Column, truth: Truth) => number
  readonly enough: number
  readonly says: (column: string, target: string) => string
}

// A good measurement may explain 90%, as petal width does of an iris's species, so values must explain nearly all.
// A mere gap that explains most of it is another matter: the column was filled in once the outcome was known.
const SIGNS: readonly Sign[] = [
  {
    measure(column, truth) {
      const gaps = new Int32Array(truth.length).map((_, row) => Number(isMissingAt(column, row)))
      return gaps.includes(1) ? explainedBy(gaps, truth) : 0
    },
    enough: 0.7,
    says: (column, target) => `${column} gives away ${target}, just by being filled in or left empty.`,
  },
  {
    measure(column, truth) {
      return isNumeric(column) && isMostlyDistinct(column.values)
        ? 0
        : explainedBy(labelsOf(column).codes, truth)
    },
    enough: 0.98,
    says: (column, target) => `${column} alone gives away ${target}.`,
  },
  {
    measure: (column, truth) =>
      isNumeric(column) && truth instanceof Float64Array ? squaredCorrelation(column.values, truth) : 0,
    enough: 0.999,
    says: (column, target) => `${column} is all but a copy of ${target}.`,
  },
]

/** `columns` are those that the model reads. */
export async function warnOfLeaks(
  { table, target, targetInfo, featureNames }: TrainingSet,
  columns: readonly string[],
  warn: Warn,
  pacer: Pacer,
): Promise<void> {
  if (!target || !targetInfo || table.rowCount < FEWEST_ROWS || columns.length < FEWEST_FEATURES) return
  const [few, many] = [SCREENING_ROWS, CONFIRMING_ROWS].map((most) => {
    const rows = spacedRows(table.rowCount, most)
    const truth =
      'codes' in target ? rows.map((row) => target.codes[row]) : Float64Array.from(rows, (row) => target[row])
    return { rows, truth }
  })
  let warnings = 0
  for (const name of columns) {
    await pacer.checkpoint()
    const column = table.column(name)
    const screened = takeRows(column, few.rows)
    const sign = SIGNS.find(
      ({ measure, enough }) =>
        measure(screened, few.truth) > 0.75 * enough &&
        measure(takeRows(column, many.rows), many.truth) > enough,
    )
    if (!sign) continue
    warn({
      code: 'target-leak',
      message: `${sign.says(quote(name), quote(targetInfo.name))} If it is known only afterwards, the model will do far worse in use than its score says.`,
      remedy: { label: `Leave out ${quote(name)}`, features: featureNames.filter((other) => other !== name) },
    })
    if (++warnings === MOST_WARNINGS) return
  }
}

/** A class is rare with under a tenth of an even share of the rows. `params` are the model's. */
export function warnOfRareClasses(
  { target, targetInfo }: TrainingSet,
  params: Readonly<Record<string, unknown>>,
  warn: Warn,
): void {
  const labels = targetInfo?.classes
  if (!labels) return
  const { codes } = target as ClassTarget
  const counts = countLabels({ labels, codes })
  const rare = [...labels.keys()].filter((index) => counts[index] * 10 * labels.length < codes.length)
  if (rare.length === 0 || codes.length < FEWEST_ROWS || params.classWeight === 'balanced') return
  const named = rare
    .toSorted((a, b) => counts[a] - counts[b])
    .map((index) => `${quote(labels[index])} (${plural(counts[index], 'row')})`)
  const canWeigh = 'classWeight' in params
  warn({
    code: 'rare-classes',
    message:
      `${listWords(named, 'and', 3)} ${rare.length > 1 ? 'are' : 'is'} rare among ${formatCount(codes.length)} rows, so a model can ` +
      `score well and never predict ${rare.length > 1 ? 'them' : 'it'}. Judge it by balanced accuracy or recall, under Scores in Evaluate.`,
    ...(canWeigh && { remedy: { label: 'Weigh the classes equally', params: { classWeight: 'balanced' } } }),
  })
}

export function checkCounts(algorithm: string, { table, target, targetInfo }: TrainingSet): void {
  const counts = target as Float64Array
  const row = counts.findIndex((count) => count < 0)
  if (row < 0) return
  throw new CoppiceError(
    'invalid-data',
    `${algorithm} predicts counts, but row ${(table.lineage.rows?.[row] ?? row) + 1} of ${quote(targetInfo!.name)} ` +
      `holds ${formatNumber(counts[row])}. For amounts below zero, use linear regression.`,
  )
}
