// How wide a table becomes once it is prepared.
import type { JsonObject } from '../../core/json.ts'
import type { Column, TextColumn } from '../../table/column.ts'
import { spacedRows } from '../../table/spaced-rows.ts'
import type { Table } from '../../table/table.ts'
import type { Declaration } from '../algorithm.ts'
import { textRule } from './plan.ts'

const MOST_DENSE_TERMS = 1000
const FEWEST_DENSE_TERMS = 20
const MOST_DENSE_CELLS = 2 ** 24
const MEASURED_ROWS = 200
const CHARACTERS_PER_WORD = 6

/** What a fit is told about its columns. `prepare` may not have been checked yet. */
export interface ColumnChoices {
  readonly features?: readonly string[]
  readonly target?: string
  readonly prepare?: object
}

/** How many terms each text column gets, unless told, where every term needs a full column. */
export function affordableTerms(rows: number, textColumns: number): number {
  const affordable = Math.floor(Math.min(MOST_DENSE_TERMS, MOST_DENSE_CELLS / rows) / textColumns)
  return Math.max(affordable, FEWEST_DENSE_TERMS)
}

const countOr = (value: unknown, otherwise: number) =>
  typeof value === 'number' && value >= 1 ? value : otherwise

function termsPerRow({ values }: TextColumn, { analyzer = 'word', ngramRange }: JsonObject): number {
  const rows = spacedRows(values.length, MEASURED_ROWS)
  let characters = 0
  for (const row of rows) characters += values[row]?.length ?? 0
  const [shortest, longest] = Array.isArray(ngramRange) ? (ngramRange as unknown[]) : []
  const lengths = Math.max(countOr(longest, 1) - countOr(shortest, 1), 0) + 1
  return (lengths * characters) / Math.max(rows.length, 1) / (analyzer === 'word' ? CHARACTERS_PER_WORD : 1)
}

function productCount(numbers: number, degree: number): number {
  let count = 1
  for (let power = 1; power <= degree; power++) count *= (numbers + power) / power
  return count - 1
}

/** Roughly how many values a learner reads in each row, without preparing anything. It errs towards more. */
export function estimatedWidth(
  table: Table,
  declaration: Partial<Declaration>,
  { features, target, prepare }: ColumnChoices,
): number {
  const options = { ...prepare } as JsonObject
  const { encode = 'auto', maxCategories, maxTerms, polynomial } = options
  const chosen = features && new Set(features)
  const columns = table.data.filter(
    ({ name, role }) => chosen?.has(name) ?? (role === 'feature' && name !== target),
  )
  const texts = columns.filter(({ type }) => type === 'text').length
  const rule = textRule(options, declaration, chosen !== undefined)
  const readsText = rule === 'alone' ? texts === columns.length : rule !== 'none'
  const hasCodes = encode === 'auto' ? declaration.takesCategories : encode !== 'onehot'

  function widthOf(column: Column): number {
    if (column.type === 'category')
      return hasCodes ? 1 : Math.min(column.levels.length, countOr(maxCategories, Infinity))
    if (column.type !== 'text' || !readsText) return 0
    const terms = termsPerRow(column, options)
    if (declaration.takesSparse) return terms
    return Math.min(terms * table.rowCount, countOr(maxTerms, affordableTerms(table.rowCount, texts)))
  }
  const numbers = columns.filter(({ type }) => type !== 'category' && type !== 'text').length
  const products = productCount(numbers, Math.min(countOr(polynomial, 1), 100))
  return columns.reduce((sum, column) => sum + widthOf(column), products)
}
