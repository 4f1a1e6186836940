// What to offer for a table that is plainly a series, an experiment, baskets or places.
import { BASKET_NAME, ITEM_NAME } from '../../core/basket-columns.ts'
import type { JsonObject } from '../../core/json.ts'
import type { ColumnOutline, TableOutline } from '../../worker/cell-state.ts'
import type { Suggestion } from './model-offers.ts'
import type { EditContext } from './wiring.ts'

const TIME_NAME = /^(year|month|quarter|time)$/i
const MONTH_OR_QUARTER = /^\d{4}(-\d\d|[- ]?Q[1-4])$/i
const GROUP_NAME = /^((test|ab)[ _]?)?(variant|variation|version|arm|treatment|group|condition)$/i
const MOST_GROUPS = 6
const MOST_ROWS_FOR_SMALL_LEAVES = 64
const FEWEST_TIMES = 12
const STOPS = { fewest: 4, most: 1000 }
/** Two coordinates, and a few things about each place. */
const MOST_COLUMNS_OF_PLACES = 6

/** The settings with which a step suits a table, or nothing if it does not. */
type Fit = (table: TableOutline) => JsonObject | undefined

const isAmount = ({ type, holdsClasses }: ColumnOutline) => type === 'number' && !holdsClasses
const named = ({ columns }: TableOutline, pattern: RegExp) => columns.find(({ name }) => pattern.test(name))

/** Amounts, and a column that says when. A year alone could be a mere feature, so it must come first. */
const asSeries: Fit = ({ columns, rowCount }) => {
  const time = columns.find(
    ({ type, name, levels }, at) =>
      type === 'date' ||
      (at === 0 && TIME_NAME.test(name)) ||
      (levels?.length && levels.every((level) => MONTH_OR_QUARTER.test(level))),
  )
  const hasAmounts = columns.some((column) => column !== time && isAmount(column))
  return time && hasAmounts && rowCount >= FEWEST_TIMES ? {} : undefined
}

/** A few groups and an outcome: by the groups' name, or because the table holds nothing else. */
const asExperiment: Fit = ({ columns }) => {
  const used = columns.filter(({ role, type }) => role !== 'meta' && ['category', 'number'].includes(type))
  const isFew = ({ levels = [] }: ColumnOutline) => levels.length > 1 && levels.length <= MOST_GROUPS
  const isBare = columns.length === 2 && !columns.some(({ name }) => BASKET_NAME.test(name))
  const by = used.find((column) => isFew(column) && (isBare || GROUP_NAME.test(column.name)))
  const outcomes = used.filter(
    (column) => column !== by && (column.type === 'number' || column.levels?.length === 2),
  )
  const outcome =
    outcomes.find(({ role }) => role === 'target') ??
    outcomes.findLast(({ holdsClasses }) => holdsClasses) ??
    outcomes.at(-1)
  return by && outcome && { column: outcome.name, by: by.name }
}

const asBaskets: Fit = (table) => {
  const used = table.columns.filter(({ role, name }) => role !== 'meta' && !BASKET_NAME.test(name))
  const areCategories =
    used.length > (used.every(({ type }) => type === used[0].type) ? 2 : 3) &&
    used.every(({ type, holdsClasses }) => type !== 'text' && holdsClasses)
  const areLists = table.columns.some(
    ({ name, type }) => type !== 'number' && /^(items|products)$/i.test(name),
  )
  return areCategories || areLists || (named(table, BASKET_NAME) && named(table, ITEM_NAME)) ? {} : undefined
}

/** Longitude and latitude, or x and y beside a name for each row. */
const asPlaces: Fit = (table) => {
  const { columns, rowCount } = table
  if (rowCount < STOPS.fewest || rowCount > STOPS.most || columns.length > MOST_COLUMNS_OF_PLACES)
    return undefined
  const has = (...patterns: RegExp[]) => patterns.every((pattern) => named(table, pattern)?.type === 'number')
  if (has(/^(lon|lng|long|longitude)$/i, /^(lat|latitude)$/i)) return { distance: 'globe' }
  const hasNames = columns.some(({ type, levels }) => type === 'text' || levels?.length === rowCount)
  return hasNames && has(/^x$/i, /^y$/i) ? { distance: 'plane' } : undefined
}

const OFFERS: readonly (readonly [label: string, op: string, fit: Fit])[] = [
  ['Forecast', 'Forecast', asSeries],
  ['Compare the groups (A/B)', 'BayesianUpdate', asExperiment],
  ['Find what goes together', 'AssociationRules', asBaskets],
  ['Find the shortest tour', 'Tour', asPlaces],
]

export function tableOffers(
  { notebook }: Pick<EditContext, 'notebook'>,
  reference: string,
  table: TableOutline,
): Suggestion[] {
  return OFFERS.flatMap(([label, op, fit]): Suggestion[] => {
    const params = fit(table)
    if (!params || notebook.cells.some((cell) => cell.op === op)) return []
    return [{ label, additions: [[op, { inputs: { table: reference }, params }]] }]
  })
}

/** A few rows would all fit in one leaf, and leave nothing to prune. */
const asFewPoints: Fit = ({ rowCount }) =>
  rowCount <= MOST_ROWS_FOR_SMALL_LEAVES ? { leafSize: 4 } : undefined

/** What a table plainly asks of a step, however the step is added. */
export function settingsSuiting(op: string, table: TableOutline): JsonObject | undefined {
  return (op === 'SpatialTree' ? asFewPoints : OFFERS.find(([, offered]) => offered === op)?.[2])?.(table)
}
