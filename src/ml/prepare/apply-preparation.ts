import { CoppiceError } from '../../core/errors.ts'
import type { Pacer } from '../../core/pacer.ts'
import type { Warn } from '../../core/warnings.ts'
import { listWords, plural, quote } from '../../core/words.ts'
import { formatDate, isNumeric } from '../../table/column.ts'
import type { Column } from '../../table/column.ts'
import { presentLabelsOf } from '../../table/labels.ts'
import type { Table } from '../../table/table.ts'
import { checkFinite } from './preparation.ts'
import type { CategoryRecipe, Features, NumberRecipe, Preparation } from './preparation.ts'

/** Writes one prepared column. */
export type Reader = (into: Float64Array) => void

const UNSEEN = -1

export function featuresFrom(readers: readonly Reader[], rowCount: number): Features {
  return { rowCount, count: readers.length, read: (index, into) => readers[index](into) }
}

export function numberReader({ fill, offset, divisor }: NumberRecipe, values: Float64Array): Reader {
  return (into) => {
    for (let row = 0; row < values.length; row++) {
      into[row] = ((Number.isNaN(values[row]) ? fill : values[row]) - offset) / divisor
    }
  }
}

export function indicatorReaders({ levels }: CategoryRecipe, codes: Int32Array): Reader[] {
  return levels.map((_, level) => (into) => {
    for (let row = 0; row < codes.length; row++) into[row] = codes[row] === level ? 1 : 0
  })
}

function numbersOf(column: Column, recipe: NumberRecipe, table: Table): Float64Array {
  if (isNumeric(column) && (column.type === 'date') === recipe.isDate) {
    checkFinite(column.name, column.values, table.lineage.rows)
    return column.values
  }
  const { labels } = presentLabelsOf(column)
  // A column with no values at all has no telling type.
  if (labels.length === 0) return new Float64Array(table.rowCount).fill(NaN)
  const example = labels.find((label) => Number.isNaN(Number(label))) ?? labels[0]
  throw new CoppiceError(
    'invalid-data',
    `${quote(column.name)} held ${recipe.isDate ? 'dates' : 'numbers'} in training, ` +
      `but here it is a ${column.type} column, with values such as ${quote(example)}.`,
  )
}

function codesOf(column: Column, recipe: CategoryRecipe, warn: Warn): Int32Array {
  const { labels, codes } = presentLabelsOf(column)
  const texts = labels.map((label) => (column.type === 'date' ? formatDate(Number(label)) : String(label)))
  const known = new Map(recipe.levels.map((level, index) => [level, index]))
  const translated = texts.map((text) => known.get(text) ?? UNSEEN)
  const result = codes.map((code) => (code < 0 ? recipe.fill : translated[code]))
  const unseen = texts.filter((text) => !known.has(text)).map(quote)
  if (unseen.length > 0) {
    const rows = result.reduce((count, code) => count + Number(code === UNSEEN), 0)
    warn({
      code: 'unseen-category',
      message:
        `In ${plural(rows, 'row')}, ${quote(column.name)} has a value not seen in training ` +
        `(${listWords(unseen, 'and', 3)}). It counts as none of the known values.`,
    })
  }
  return result
}

/** Prepares new rows as the training rows were. Columns are found by name. */
export async function applyPreparation(
  preparation: Preparation,
  table: Table,
  { pacer, warn }: { pacer: Pacer; warn: Warn },
): Promise<Features> {
  const absent = preparation.filter(({ column }) => !table.has(column)).map(({ column }) => quote(column))
  if (absent.length > 0) {
    throw new CoppiceError(
      'unknown-column',
      `The model needs ${listWords(absent)}, which the table does not have.`,
    )
  }
  const readers: Reader[][] = []
  for (const recipe of preparation) {
    const column = table.column(recipe.column)
    if (recipe.kind === 'number') readers.push([numberReader(recipe, numbersOf(column, recipe, table))])
    else readers.push(indicatorReaders(recipe, codesOf(column, recipe, warn)))
    await pacer.checkpoint()
  }
  return featuresFrom(readers.flat(), table.rowCount)
}
