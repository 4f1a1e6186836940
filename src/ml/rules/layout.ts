// Which layout a table of baskets has, and which of its columns hold them.
import { BASKET_NAME, ITEM_NAME } from '../../core/basket-columns.ts'
import { CoppiceError } from '../../core/errors.ts'
import { sumOf } from '../../core/vectors.ts'
import { quote } from '../../core/words.ts'
import { textAt } from '../../table/column.ts'
import type { Column } from '../../table/column.ts'
import { spacedRows } from '../../table/spaced-rows.ts'
import type { Table } from '../../table/table.ts'
import type { Layout, RulesSettings } from './options.ts'

const ROWS_TO_SEE_LISTS = 200
const MOST_WORDS_IN_AN_ITEM = 6

export const PRESENT = /^(1|true|t|yes|y|x)$/i
export const ABSENT = /^(0|false|f|no|n)$/i

export interface Arrangement {
  readonly layout: Layout
  /** For the long layout, the basket and then the item. */
  readonly columns: readonly Column[]
}

const holdsLabels = ({ type }: Column) => type === 'category' || type === 'text'

function holdsFlags(column: Column): boolean {
  if (column.type === 'category')
    return column.levels.every((level) => PRESENT.test(level) || ABSENT.test(level))
  return (
    column.type === 'number' &&
    column.values.every((value) => value === 0 || value === 1 || Number.isNaN(value))
  )
}

/** Prose has commas too, but many words between them. */
function readsAsLists(column: Column, rowCount: number, separator: string): boolean {
  if (!holdsLabels(column) || separator === '') return false
  const lists = Array.from(spacedRows(rowCount, ROWS_TO_SEE_LISTS), (row) =>
    (textAt(column, row) ?? '').split(separator),
  )
  const lengths = lists.flat().map((item) => item.trim().split(' ').length)
  return (
    3 * lists.filter((list) => list.length > 1).length > lists.length &&
    sumOf(lengths) <= MOST_WORDS_IN_AN_ITEM * lengths.length
  )
}

function needed(column: Column | undefined, layout: Layout, wanted: string): Column {
  if (column) return column
  throw new CoppiceError(
    'invalid-data',
    `The layout ${quote(layout)} needs ${wanted}, and the table has none.`,
  )
}

export function arrangementOf(table: Table, settings: RulesSettings): Arrangement {
  const named = (name: string | null, pattern: RegExp) =>
    name === null ? table.data.find((column) => pattern.test(column.name)) : table.column(name)
  const chosen = () => settings.columns && [...new Set(settings.columns)].map((name) => table.column(name))
  const suitable = table.data.filter(
    ({ name, role, type }) =>
      role !== 'meta' && ['category', 'number'].includes(type) && !BASKET_NAME.test(name),
  )
  const holdsLists = (column: Column) => readsAsLists(column, table.rowCount, settings.separator)

  function guess(): Layout {
    if (settings.basket !== null) return 'long'
    if (settings.item !== null) return 'lists'
    if (settings.columns === null) {
      const item = named(null, ITEM_NAME)
      if (item ? holdsLists(item) : table.data.length <= 2 && table.data.some(holdsLists)) return 'lists'
      if (item && named(null, BASKET_NAME)) return 'long'
    }
    return (chosen() ?? suitable).every(holdsFlags) ? 'wide' : 'categories'
  }

  const layout = settings.layout === 'auto' ? guess() : settings.layout
  if (layout === 'lists') {
    const lists =
      named(settings.item, ITEM_NAME) ?? table.data.find(holdsLists) ?? table.data.find(holdsLabels)
    return { layout, columns: [needed(lists, layout, 'a column of text')] }
  }
  if (layout === 'long') {
    const given = named(settings.item, ITEM_NAME)
    const basket = named(settings.basket, BASKET_NAME) ?? table.data.find((column) => column !== given)
    const others = table.data.filter((column) => column !== basket)
    const item = given ?? others.find(holdsLabels) ?? others.at(0)
    if (item && item === basket)
      throw new CoppiceError(
        'invalid-parameter',
        `${quote(item.name)} cannot be both the basket and the item.`,
      )
    return {
      layout,
      columns: [
        needed(basket, layout, 'a column of baskets'),
        needed(item, layout, 'a second column, of items'),
      ],
    }
  }
  const columns = chosen() ?? suitable
  if (columns.length >= 2) return { layout, columns }
  throw new CoppiceError(
    'invalid-data',
    `Rules need at least 2 columns of categories or numbers, and have ${columns.length}. ` +
      'If a row is one item of a basket, or a list of items, choose that layout.',
  )
}
