import { isMissingAt, valueAt } from '../../table/column.ts'
import type { Column, Value } from '../../table/column.ts'

const JUDGED_ROWS = 5000
/** In fewer rows than this, values may all differ by chance. */
const TELLING_ROWS = 20
const MOST_NAME_WORDS = 3

const ID_NAME = /(^|[\s_.-])(id|uuid|guid)$|^id[\s_.-]/i
const CAMEL_ID_NAME = /[a-z](Id|ID)$/
const ROW_NAME = /^(#|no\.?|nr\.?|idx|index|key|row[\s_.]?(names?|number|no)?|unnamed: \d+)$/i
const LABEL_NAME = /(name|code|e-?mail|url|sku|isbn)$/i
const PROSE_NAME = /text|review|comment|message|title|description|sentence|tweet|query|question/i

export interface Setting {
  /** The name in the file, or '' if it gives none. */
  readonly header: string
  readonly isFirst: boolean
  readonly columnCount: number
}

function firstValues(column: Column, rowCount: number): Value[] {
  const rows = Array.from({ length: Math.min(rowCount, JUDGED_ROWS) }, (_, row) => row)
  return rows.filter((row) => !isMissingAt(column, row)).map((row) => valueAt(column, row))
}

/** Scripts without spaces count a word to every two characters. */
function meanWords(labels: readonly Value[]): number {
  const sample = labels.slice(0, 100).map((label) => String(label).slice(0, 200))
  const words = sample.join(' ').match(/[\u3040-\u9fff]{1,2}|[^\s\u3040-\u9fff]+/g) ?? []
  return words.length / sample.length
}

/** Whether a column tells rows apart rather than describing them: row numbers, ids, unique names and codes. */
export function isIdentifier(
  column: Column,
  rowCount: number,
  { header, isFirst, columnCount }: Setting,
): boolean {
  const isNamedId = ID_NAME.test(header) || CAMEL_ID_NAME.test(header)
  const isNamedRow = ROW_NAME.test(header)
  if (column.type === 'date' || columnCount === 1) return false
  if (column.type === 'number' && !isNamedId && !isNamedRow && !isFirst) return false
  if (column.type === 'category' && column.levels.length * 2 <= Math.min(rowCount, JUDGED_ROWS)) return false

  const values = firstValues(column, rowCount)
  const distinct = new Set(values).size
  const allDiffer = values.length > 1 && distinct === values.length
  const mostlyDiffer = values.length > 1 && distinct * 2 > values.length
  if (column.type === 'number') {
    if (!values.every(Number.isInteger)) return false
    if (isNamedId || isNamedRow) return isNamedId ? mostlyDiffer : allDiffer
    const countsRows = allDiffer && [0, 1].some((base) => values.every((value, row) => value === base + row))
    // 1, 2, 3 beside one or two other columns is more likely the x of a curve.
    return countsRows && (header === '' || (values.length >= TELLING_ROWS && columnCount > 3))
  }
  if (isNamedId) return mostlyDiffer
  const isRowNames = isFirst && header === '' && meanWords(values) <= MOST_NAME_WORDS
  if (allDiffer && (isNamedRow || LABEL_NAME.test(header) || isRowNames)) return true
  if (column.type === 'text' && LABEL_NAME.test(header)) return mostlyDiffer
  const hardlyRepeats = column.type === 'text' ? mostlyDiffer : allDiffer && values.length >= TELLING_ROWS
  return hardlyRepeats && !PROSE_NAME.test(header) && meanWords(values) <= MOST_NAME_WORDS
}
