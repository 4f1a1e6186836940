import { Pacer } from '../core/pacer.ts'
import { inSlices } from '../core/slices.ts'
import { textAt } from '../table/column.ts'
import type { Column } from '../table/column.ts'
import { checkIsTable } from '../table/table.ts'
import type { Table } from '../table/table.ts'

const CELLS_PER_SLICE = 2 ** 13
const BYTE_ORDER_MARK = '\uFEFF'

// Spreadsheets skip leading space, and East Asian ones take the full-width signs too.
const STARTS_FORMULA = /^\s*[=+\-@＝＋－＠\t\r]/
const NEGATIVE_NUMBER = /^-\d+(\.\d+)?(e[+-]?\d+)?$/i
// Besides what RFC 4180 asks for: whatever a reader might take for another separator, padding or a comment.
const NEEDS_QUOTES = /[",;|\s]|^#/
const BEYOND_ASCII = /[^\p{ASCII}]/u

function textField(text: string): string {
  const safe = STARTS_FORMULA.test(text) && !NEGATIVE_NUMBER.test(text) ? `'${text}` : text
  return NEEDS_QUOTES.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe
}

function numberField(value: number): string {
  if (Number.isNaN(value)) return ''
  if (!Number.isFinite(value)) return value > 0 ? 'inf' : '-inf'
  // Written out in full, so large a number would be read back as a code.
  return Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value)
}

function fieldAt(column: Column, row: number): string {
  return column.type === 'number' ? numberField(column.values[row]) : textField(textAt(column, row) ?? '')
}

/** A line with nothing on it would be skipped as blank. */
const lineOf = (fields: readonly string[]) => `${fields.join(',') || '""'}\n`

/**
 * The table as UTF-8 CSV, with exact numbers and ISO dates. Text that a spreadsheet would run as a formula gets a
 * leading apostrophe.
 */
export async function writeCsv(table: Table, { signal }: { signal?: AbortSignal } = {}): Promise<Blob> {
  checkIsTable(table)
  const { data, rowCount } = table
  const parts: Blob[] = []
  let isAscii = true
  function add(text: string): void {
    isAscii &&= !BEYOND_ASCII.test(text)
    parts.push(new Blob([text]))
  }
  add(lineOf(data.map(({ name }) => textField(name))))
  function addRows(from: number, to: number): void {
    let text = ''
    for (let row = from; row < to; row++) text += lineOf(data.map((column) => fieldAt(column, row)))
    add(text)
  }
  await inSlices(new Pacer(signal), rowCount, addRows, Math.ceil(CELLS_PER_SLICE / data.length))
  // Without the mark, Excel reads the file in the system's code page.
  return new Blob(isAscii ? parts : [BYTE_ORDER_MARK, ...parts], { type: 'text/csv;charset=utf-8' })
}
