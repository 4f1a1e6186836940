import { formatDate } from '../../table/column.ts'
import type { ColumnJob } from '../cells/column-job.ts'
import { suggestsDates } from '../cells/propose-dates.ts'
import { QUOTE } from '../delimited/cursor.ts'
import type { Reading, ReadJob } from '../read-job.ts'
import { textReader } from '../text/read-text.ts'
import { Grid } from '../values/grid.ts'
import { typeValues } from '../values/type-values.ts'
import { JsonDocument, TOP } from './document.ts'
import {
  gatherColumns,
  gatherKeyed,
  gatherRecord,
  gatherRecords,
  gatherSeries,
  gatherSplit,
  listRow,
} from './gather.ts'
import { findTables } from './shapes.ts'
import type { JsonTable } from './shapes.ts'

const GATHER = {
  rows: gatherRecords,
  record: gatherRecord,
  columns: gatherColumns,
  split: gatherSplit,
  keyed: gatherKeyed,
  series: gatherSeries,
}
/** From 1973 to 2099. */
const [EARLIEST, LATEST] = [1e11, 4.1e12]

/** pandas and JavaScript write dates as epoch milliseconds. */
function holdsEpochs(numbers: Float64Array, job: ColumnJob, header: string): boolean {
  if (job.choices.type || !(header === '' || suggestsDates(header) || /time$/i.test(header))) return false
  if (numbers.some((value) => value < EARLIEST || value > LATEST || value % 1 > 0)) return false
  const first = numbers.find((value) => !Number.isNaN(value))!
  job.warn('epoch-dates', `was read as dates in milliseconds: ${first} is ${formatDate(first)}.`, {
    label: 'Read as numbers',
    choices: { type: 'number' },
  })
  return true
}

/** Lists of cells, of which the first may be a header. */
async function readLists(json: JsonDocument, offset: number, job: ReadJob): Promise<Reading> {
  const grid = new Grid(job)
  let width: number | undefined
  await json.each(offset, (item, row) => {
    const cells = listRow(json, item.offset, width, job)
    width ??= cells.length
    for (const [column, cell] of cells.entries()) grid.set(row + 1, column, cell)
  })
  const { data, choices } = await grid.read()
  return { data, choices: { shortRows: job.options.shortRows ?? 'refuse', ...choices } }
}

async function readJsonTable(
  json: JsonDocument,
  { shape, offset }: JsonTable,
  job: ReadJob,
): Promise<Reading> {
  if (shape === 'rows' && json.kind(json.firstChildren(offset, 1)[0]?.offset) === 'list')
    return readLists(json, offset, job)
  const { columns, rowCount, choices } = await GATHER[shape](json, offset, job)
  const reading = await typeValues(
    columns.map((column) => ({ ...column, holdsEpochs })),
    rowCount,
    job,
  )
  return { data: reading.data, choices: { ...choices, ...reading.choices } }
}

/** Tables within an outer object are offered as its sheets, and the largest is read unless one is chosen. */
async function readUtf8(bytes: Uint8Array, job: ReadJob): Promise<Reading> {
  const json = await JsonDocument.open(bytes, job)
  // JSON text that was saved as a JSON string.
  const [only, more] = json.firstChildren(TOP, 2)
  if (only && !more && bytes[only.offset] === QUOTE)
    return readUtf8(new TextEncoder().encode(String(json.value(only.offset))), job)
  const tables = findTables(json)
  if (tables[0].path === '') return readJsonTable(json, tables[0], job)
  const sheets = tables.map(({ path }) => path)
  const chosen = job.chosenSheet(sheets)
  const [table, ...others] =
    chosen === undefined
      ? tables.toSorted((a, b) => json.size(b.offset) - json.size(a.offset))
      : [tables[chosen]]
  job.warnOfOthers(
    'sheet',
    table.path,
    others.map(({ path }) => path),
  )
  const { data, choices } = await readJsonTable(json, table, job)
  return { data, sheets, choices: { sheet: table.path, ...choices } }
}

export const readJson = textReader(readUtf8)
