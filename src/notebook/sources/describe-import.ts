// What the import panel shows of a run, whether it read its file or failed to.
import { ownValue } from '../../core/json.ts'
import { startsAsText } from '../../formats/formats.ts'
import type { ColumnChoices, ImportChoices, ReadReport } from '../../formats/read-table.ts'
import { textAt } from '../../table/column.ts'
import type { Column, ColumnInfo } from '../../table/column.ts'
import type { Table } from '../../table/table.ts'
import type { Run } from '../run.ts'
import { attempts } from './read-source.ts'

const HEAD_BYTES = 2 ** 16
const MOST_LINES = 100
const LONGEST_LINE = 240
const EXAMPLES = 3
const LONGEST_EXAMPLE = 40
const SEARCHED_ROWS = 20
/** Sending more at once would hold up the page. */
const LISTED_COLUMNS = 200

export interface ImportedColumn extends ColumnInfo, Pick<ColumnChoices, 'decimal' | 'dateOrder'> {
  /** Its first values, as they were read. */
  readonly examples: string
}

export interface ImportDescription {
  /** Absent if the file could not be read. Its choices are those for the whole file. */
  readonly report?: ReadReport
  /** The start of a text file, as it is written. */
  readonly lines: readonly string[]
  /** The names of all the columns that match the search. */
  readonly matches: readonly string[]
  /** The first of those. */
  readonly columns: readonly ImportedColumn[]
  /** Columns that have choices, and that the table lacks. */
  readonly unused?: readonly string[]
}

function decoderFor(head: Uint8Array, encoding: string | undefined): TextDecoder {
  const marked = { '255,254': 'utf-16le', '254,255': 'utf-16be' }[head.subarray(0, 2).join()]
  try {
    return new TextDecoder(encoding ?? marked)
  } catch {
    // The cell's own error names the unknown encoding.
    return new TextDecoder()
  }
}

async function firstLines(content: Blob | string, encoding: string | undefined): Promise<string[]> {
  const head = new Uint8Array(await new Blob([content.slice(0, HEAD_BYTES)]).arrayBuffer())
  const text = decoderFor(head, typeof content === 'string' ? undefined : encoding).decode(head)
  if (!startsAsText(head) || text === '' || text.includes('\0')) return []
  return text
    .trimEnd()
    .split(/\r\n|\r|\n/, MOST_LINES)
    .map((line) => (line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line))
}

function examplesOf(column: Column, rowCount: number): string {
  const first = Array.from({ length: Math.min(rowCount, SEARCHED_ROWS) }, (_, row) => textAt(column, row))
  const distinct = [...new Set(first)].filter((text) => text !== null)
  return distinct
    .slice(0, EXAMPLES)
    .map((text) => text.slice(0, LONGEST_EXAMPLE))
    .join(' · ')
}

/** A search finds the columns whose name contains it, and those whose type or role it is. */
export async function describeImport(run: Run, search: string): Promise<ImportDescription> {
  const { content = '', loaded } = attempts.get(run.plan.params) ?? {}
  const given = run.plan.params.read as ImportChoices | undefined
  // A file that has been moved or changed since cannot be opened, as its cell says.
  const lines = await firstLines(
    loaded?.report.gzipped ? '' : content,
    loaded?.report.choices.encoding ?? given?.encoding,
  ).catch(() => [])
  if (!loaded) return { lines, matches: [], columns: [] }

  const { columns: spellings, ...choices } = loaded.report.choices
  const table = (run.result?.outputs.table as Table | undefined) ?? loaded.table
  const wanted = search.trim().toLowerCase()
  const found = table.data.filter(
    ({ name, type, role }) => name.toLowerCase().includes(wanted) || type === wanted || role === wanted,
  )
  const columns = found.slice(0, LISTED_COLUMNS).map((column) => {
    const { name, type, role } = column
    const { decimal, dateOrder } = ownValue(spellings, name) ?? {}
    return { name, type, role, decimal, dateOrder, examples: examplesOf(column, table.rowCount) }
  })
  const unused = Object.keys(given?.columns ?? {}).filter((name) => !table.has(name))
  return {
    report: { ...loaded.report, choices },
    lines,
    matches: found.map(({ name }) => name),
    columns,
    unused,
  }
}
