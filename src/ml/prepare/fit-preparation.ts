import { CoppiceError } from '../../core/errors.ts'
import { checkTableSize } from '../../core/limits.ts'
import type { Warn } from '../../core/warnings.ts'
import { listWords, plural, quote } from '../../core/words.ts'
import { isNumeric } from '../../table/column.ts'
import type { Summary } from '../../table/summary.ts'
import type { Table } from '../../table/table.ts'
import type { TermMatrices } from '../text/recipe.ts'
import { gapReader } from './apply-preparation.ts'
import type { PrepareContext } from './apply-preparation.ts'
import { fitCategories, indicatorSummary } from './categories.ts'
import { fitNumbers } from './numbers.ts'
import type { Plan } from './plan.ts'
import { featuresFrom, inFeatureOrder, textsAmong } from './preparation.ts'
import type { Preparation, Reader, Recipe, TrainingFeatures } from './preparation.ts'

export interface FittedColumn {
  readonly recipe: Recipe
  readonly readers: readonly Reader[]
  readonly summaries: readonly Summary[]
  readonly text?: TermMatrices
  readonly missing: number
  /** What stands in for a missing value, in words. */
  readonly filledWith?: string
}

// Fewer values are not worth a kernel, and longer columns would hold up the kernel's thread for more than a slice.
const LEAST_VALUES_FOR_KERNEL = 2 ** 21
const MOST_ROWS_FOR_KERNEL = 2 ** 21

async function summariesIfMany(
  table: Table,
  names: readonly string[],
  { threads, pacer }: PrepareContext,
): Promise<Map<string, Summary>> {
  const columns = names.map((name) => table.column(name)).filter(isNumeric)
  if (table.rowCount * columns.length < LEAST_VALUES_FOR_KERNEL || table.rowCount > MOST_ROWS_FOR_KERNEL)
    return new Map()
  const { summariseColumns } = await import('./column-summaries.ts')
  const found = await summariseColumns(
    columns.map(({ values }) => values),
    { threads, signal: pacer.signal },
  )
  return new Map(columns.map(({ name }, index) => [name, found[index]]))
}

async function fitColumns(
  table: Table,
  names: readonly string[],
  plan: Plan,
  context: PrepareContext,
): Promise<FittedColumn[]> {
  const { numbers, categories } = plan
  const summaries = await summariesIfMany(table, numbers ? names : [], context)
  const fitted = new Map<string, FittedColumn>()
  const [texts, empties]: string[][] = [[], []]
  for (const name of names) {
    const column = table.column(name)
    if (plan.text && (column.type === 'text' || plan.reads === 'any')) {
      texts.push(name)
      continue
    }
    const result =
      isNumeric(column) && numbers
        ? fitNumbers(column, numbers, table, summaries.get(name))
        : categories && fitCategories(column, categories)
    const { madeBy } = column
    if (result) fitted.set(name, madeBy ? { ...result, recipe: { ...result.recipe, madeBy } } : result)
    else empties.push(quote(name))
    await context.pacer.checkpoint()
  }

  const leftOut =
    texts.length > 0
      ? await (await import('../text/fit-texts.ts')).fitTexts(table, texts, plan, fitted, context)
      : []
  if (empties.length > 0)
    leftOut.push({ code: 'empty-column', message: `Left out ${listWords(empties)}: every value is missing.` })
  if (fitted.size === 0) {
    const reasons = leftOut.map(({ message }) => ` ${message}`).join('')
    throw new CoppiceError(
      'invalid-data',
      `There is no ${texts.length > 0 ? '' : 'number or category '}column to learn from.${reasons}`,
    )
  }
  for (const warning of leftOut) context.warn(warning)
  return names.flatMap((name) => fitted.get(name) ?? [])
}

function warnOfFilling(fitted: readonly FittedColumn[], warn: Warn): void {
  const filled = fitted.filter(({ missing, filledWith }) => missing > 0 && filledWith)
  if (filled.length === 0) return
  const total = filled.reduce((sum, { missing }) => sum + missing, 0)
  const fills = new Set(filled.map(({ filledWith }) => filledWith!))
  const columns = filled.map(({ recipe }) => quote(recipe.column))
  warn({
    code: 'imputed',
    message: `Filled ${plural(total, 'missing value')} in ${listWords(columns, 'and', 5)} with the ${listWords([...fills], 'or')}.`,
  })
}

function categoryCountsOf({ recipe, readers }: FittedColumn): number[] {
  return readers.map(() =>
    recipe.kind === 'category' && recipe.encoding === 'codes' ? recipe.slotNames.length : 0,
  )
}

/** Learns how to turn the named columns into numbers. */
export async function fitPreparation(
  table: Table,
  names: readonly string[],
  plan: Plan,
  context: PrepareContext,
): Promise<{ preparation: Preparation; features: TrainingFeatures }> {
  const { rowCount } = table
  const fitted = await fitColumns(table, names, plan, context)
  if (!plan.fillsQuietly) warnOfFilling(fitted, context.warn)
  const recipes = fitted.map(({ recipe }) => recipe)
  const numbers = fitted.filter(({ recipe }) => recipe.kind === 'number')
  const mixed =
    plan.mixers?.length && numbers.length > 0
      ? await (await import('./mixing.ts')).fitMixers(plan.mixers, numbers, table, context)
      : undefined
  const gappy = plan.addIndicator ? fitted.filter(({ missing }) => missing > 0) : []
  const list = <Item>(
    own: (column: FittedColumn) => readonly Item[],
    ofMixed: readonly Item[] | undefined,
    ofFlag: (column: FittedColumn) => Item,
  ) => [...inFeatureOrder(recipes, fitted.map(own), ofMixed), ...gappy.map(ofFlag)]

  const readers = list(
    (column) => column.readers,
    mixed?.readers,
    ({ recipe }) => gapReader(table.column(recipe.column)),
  )
  const terms = fitted.reduce((sum, { text }) => sum + (text?.values.columnCount ?? 0), 0)
  checkTableSize('With a column for each category, the table', rowCount, readers.length - terms)
  if (!plan.text?.staysSparse)
    checkTableSize('With a column for each term, the table', rowCount, readers.length)
  if (readers.length === 0) {
    throw new CoppiceError(
      'invalid-data',
      'With the first category dropped, no column is left: the data has no variation.',
    )
  }
  const summaries = list(
    (column) => column.summaries,
    mixed?.summaries,
    ({ missing }) => indicatorSummary(missing, rowCount),
  )
  const categoryCounts = list(
    categoryCountsOf,
    mixed?.readers.map(() => 0),
    () => 0,
  )
  return {
    preparation: { recipes, mixers: mixed?.mixers ?? [], flagged: gappy.map(({ recipe }) => recipe.column) },
    features: {
      ...featuresFrom(readers, rowCount),
      ...textsAmong(readers, fitted),
      summaries,
      categoryCounts,
    },
  }
}
