import { CoppiceError } from '../../core/errors.ts'
import { checkTableSize } from '../../core/limits.ts'
import type { Pacer } from '../../core/pacer.ts'
import type { Warn } from '../../core/warnings.ts'
import { listWords, plural, quote } from '../../core/words.ts'
import { isNumeric } from '../../table/column.ts'
import type { CategoryColumn, NumericColumn } from '../../table/column.ts'
import { countLabels, presentLabelsOf } from '../../table/labels.ts'
import { quantile, sortedPresent, summarise } from '../../table/summary.ts'
import type { Summary } from '../../table/summary.ts'
import type { Table } from '../../table/table.ts'
import { featuresFrom, indicatorReaders, numberReader } from './apply-preparation.ts'
import type { Reader } from './apply-preparation.ts'
import type { PrepareOptions } from './options.ts'
import { checkFinite, LARGEST_VALUE } from './preparation.ts'
import type { CategoryRecipe, NumberRecipe, Preparation, Recipe, TrainingFeatures } from './preparation.ts'
import { scalers, scaleSummary } from './scaling.ts'

interface FittedColumn {
  readonly recipe: Recipe
  readonly readers: readonly Reader[]
  readonly summaries: readonly Summary[]
  readonly missing: number
}

function fitNumbers(column: NumericColumn, options: PrepareOptions, table: Table): FittedColumn | undefined {
  const { name, values } = column
  const given = summarise(values)
  if (given.count === 0) return undefined
  if (Math.max(-given.min, given.max) > LARGEST_VALUE) checkFinite(name, values, table.lineage.rows)
  const missing = values.length - given.count
  const fill = options.impute === 'mean' ? given.mean : quantile(sortedPresent(values), 0.5)
  const filled = missing > 0 ? values.map((value) => (Number.isNaN(value) ? fill : value)) : values
  const summary = missing > 0 ? summarise(filled) : given
  const scaling = scalers[options.scale](summary, filled)
  const recipe: NumberRecipe = {
    kind: 'number',
    column: name,
    isDate: column.type === 'date',
    fill,
    ...scaling,
  }
  const isReady = missing === 0 && options.scale === 'none'
  const reader: Reader = isReady ? (into) => into.set(values) : numberReader(recipe, values)
  return { recipe, readers: [reader], summaries: [scaleSummary(summary, scaling)], missing }
}

function fitCategories(column: CategoryColumn): FittedColumn | undefined {
  const labelled = presentLabelsOf(column)
  if (labelled.labels.length === 0) return undefined
  const counts = countLabels(labelled)
  const rows = labelled.codes.length
  const fill = counts.reduce((best, count, level) => (count > counts[best] ? level : best), 0)
  const missing = rows - counts.reduce((sum, count) => sum + count, 0)
  counts[fill] += missing
  const recipe: CategoryRecipe = {
    kind: 'category',
    column: column.name,
    levels: labelled.labels.map(String),
    fill,
  }
  const summaries = Array.from(counts, (count) => {
    const mean = count / rows
    return { count: rows, mean, variance: mean * (1 - mean), min: count < rows ? 0 : 1, max: 1 }
  })
  const codes = labelled.codes.map((code) => (code < 0 ? fill : code))
  return { recipe, readers: indicatorReaders(recipe, codes), summaries, missing }
}

/** Learns how to turn the named columns into numbers: fill what is missing, one-hot encode, scale. */
export async function fitPreparation(
  table: Table,
  names: readonly string[],
  { options, pacer, warn }: { options: PrepareOptions; pacer: Pacer; warn: Warn },
): Promise<{ preparation: Preparation; features: TrainingFeatures }> {
  const fitted: FittedColumn[] = []
  const [texts, empties]: string[][] = [[], []]
  for (const name of names) {
    const column = table.column(name)
    if (column.type === 'text') {
      texts.push(quote(name))
      continue
    }
    const result = isNumeric(column) ? fitNumbers(column, options, table) : fitCategories(column)
    if (result) fitted.push(result)
    else empties.push(quote(name))
    await pacer.checkpoint()
  }

  const leftOut = [
    { code: 'text-left-out', columns: texts, reason: 'free text cannot be a feature' },
    { code: 'empty-column', columns: empties, reason: 'every value is missing' },
  ].flatMap(({ code, columns, reason }) =>
    columns.length > 0 ? [{ code, message: `Left out ${listWords(columns)}: ${reason}.` }] : [],
  )
  if (fitted.length === 0) {
    const reasons = leftOut.map(({ message }) => ` ${message}`).join('')
    throw new CoppiceError('invalid-data', `There is no number or category column to learn from.${reasons}`)
  }
  for (const warning of leftOut) warn(warning)
  warnOfMissing(fitted, options, warn)

  const readers = fitted.flatMap((column) => column.readers)
  checkTableSize('With a column for each category, the table', table.rowCount, readers.length)
  return {
    preparation: fitted.map((column) => column.recipe),
    features: {
      ...featuresFrom(readers, table.rowCount),
      summaries: fitted.flatMap((column) => column.summaries),
    },
  }
}

function warnOfMissing(fitted: readonly FittedColumn[], options: PrepareOptions, warn: Warn): void {
  const gappy = fitted.filter(({ missing }) => missing > 0)
  if (gappy.length === 0) return
  const total = gappy.reduce((sum, { missing }) => sum + missing, 0)
  const fills = gappy.map(({ recipe }) =>
    recipe.kind === 'number' ? options.impute : 'most frequent category',
  )
  const columns = gappy.map(({ recipe }) => quote(recipe.column))
  warn({
    code: 'imputed',
    message: `Filled ${plural(total, 'missing value')} in ${listWords(columns, 'and', 5)} with the ${listWords([...new Set(fills)], 'or')}.`,
  })
}
