import { once } from 'node:events'
import { basename, resolve } from 'node:path'
import { CoppiceError } from '../core/errors.ts'
import { plural, quote } from '../core/words.ts'
import { checkReadOptions } from '../formats/read-options.ts'
import { readTableWithReport } from '../formats/read-table.ts'
import type { ImportChoices, ReadReport, TableWithReport } from '../formats/read-table.ts'
import { isMissingAt, textAt } from '../table/column.ts'
import type { Column } from '../table/column.ts'
import type { Table } from '../table/table.ts'
import { parseCommand } from './arguments.ts'
import type { FlagValues } from './arguments.ts'
import { dataBytes } from './file-bytes.ts'

const USAGE =
  'Usage: coppice read FILE|FOLDER [--json] [--archive table|documents] [--entry PATH] [--sheet NAME|NUMBER] [--orient columns|index] ' +
  '[--encoding NAME] [--separator CHARACTER] [--header-row LINE] ' +
  '[--decimal MARK] [--date-order dmy|mdy|ymd] [--missing MARKER]... [--skip-lines N,N] ' +
  '[--short-rows fill] [--columns JSON]'

export const READ_FLAGS = {
  archive: { type: 'string' },
  entry: { type: 'string' },
  sheet: { type: 'string' },
  orient: { type: 'string' },
  encoding: { type: 'string' },
  separator: { type: 'string' },
  'header-row': { type: 'string' },
  decimal: { type: 'string' },
  'date-order': { type: 'string' },
  missing: { type: 'string', multiple: true },
  'skip-lines': { type: 'string' },
  'short-rows': { type: 'string' },
  columns: { type: 'string' },
} as const
const FLAGS = { ...READ_FLAGS, json: { type: 'boolean' }, help: { type: 'boolean', short: 'h' } } as const

const SEPARATORS = new Map(
  Object.entries({ comma: ',', tab: '\t', semicolon: ';', pipe: '|', spaces: ' ', none: '' }),
)
const ROWS_PER_WRITE = 200
const SHOWN_VALUES = 3

/** Text that is not JSON stays text, for the check of the options to name. */
function asJson(text: string | undefined): unknown {
  try {
    return text && JSON.parse(text)
  } catch {
    return text
  }
}

export function choicesOf(flags: FlagValues<typeof READ_FLAGS>): ImportChoices {
  const { archive, entry, sheet, orient, encoding, separator, decimal, missing } = flags
  const choices: unknown = {
    archive,
    entry,
    sheet,
    orient,
    encoding,
    separator: SEPARATORS.get(separator ?? '') ?? separator?.replace('\\t', '\t'),
    headerRow: asJson(flags['header-row']),
    decimal,
    dateOrder: flags['date-order'],
    missing,
    skipLines: asJson(flags['skip-lines']?.replace(/^[\d,]*$/, '[$&]')),
    shortRows: flags['short-rows'],
    columns: asJson(flags.columns),
  }
  checkReadOptions(choices)
  return choices
}

export async function write(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, 'drain')
}

/** JSON has no infinity, and null would hide one among the missing values. */
export function jsonCell(column: Column, row: number): number | string | null {
  return column.type === 'number' && Number.isFinite(column.values[row])
    ? column.values[row]
    : textAt(column, row)
}

/** In pieces, because a large table exceeds the longest string. */
async function writeJson({ columns, data, rowCount }: Table): Promise<void> {
  let pending = `{"columns":${JSON.stringify(columns)},"rows":[`
  for (let row = 0; row < rowCount; row++) {
    pending += `${row > 0 ? ',' : ''}\n${JSON.stringify(data.map((column) => jsonCell(column, row)))}`
    if (row % ROWS_PER_WRITE > 0) continue
    await write(pending)
    pending = ''
  }
  await write(`${pending}\n]}\n`)
}

function describeColumn(column: Column, rowCount: number): string[] {
  let missing = 0
  const shown = new Set<string>()
  for (let row = 0; row < rowCount; row++) {
    if (isMissingAt(column, row)) missing++
    else if (shown.size < SHOWN_VALUES) shown.add(quote(jsonCell(column, row)))
  }
  // A name with control characters is shown escaped, so that it cannot steer the terminal.
  const name = /\p{Cc}/u.test(column.name) ? quote(column.name) : column.name
  return [name, column.type, column.role, String(missing), [...shown].join(', ')]
}

/** The format, and those of the choices that apply to it. */
function describeReading({ format, gzipped, entries, sheets, choices }: ReadReport): string {
  const { entry, sheet, encoding, separator, headerRow, decimal } = choices
  const separatorName = [...SEPARATORS].find(([, character]) => character === separator)?.[0]
  const facts = [
    gzipped && 'gzip',
    entries && `entry ${quote(entry)} of ${entries.length}`,
    format !== 'delimited' && format,
    sheets && `sheet ${quote(sheet)} of ${sheets.length}`,
    encoding,
    separator !== undefined && `separator ${separatorName ?? quote(separator)}`,
    headerRow !== undefined && (headerRow ? `header on line ${headerRow}` : 'no header'),
    decimal && `decimal mark ${quote(decimal)}`,
  ]
  return facts.filter(Boolean).join(', ')
}

function summary(name: string, { table, report }: TableWithReport): string {
  const rows = [
    ['column', 'type', 'role', 'missing', 'first values'],
    ...table.data.map((column) => describeColumn(column, table.rowCount)),
  ]
  const widths = rows[0].map((_, at) => Math.max(...rows.map((cells) => cells[at].length)))
  return [
    `${name}: ${plural(table.rowCount, 'row')}, ${plural(table.columns.length, 'column')}`,
    describeReading(report),
    '',
    ...rows.map((cells) =>
      cells
        .map((cell, at) => cell.padEnd(widths[at]))
        .join('  ')
        .trimEnd(),
    ),
    '',
  ].join('\n')
}

/** The flags that make a remedy's choices, quoted for a shell. */
function asFlags(params: object): string {
  const flags = Object.entries(params).map(([name, value]: [string, unknown]) => {
    const text = typeof value === 'string' ? value : JSON.stringify(value)
    const word = /^[\w-]+$/.test(text) ? text : `'${text.replaceAll("'", String.raw`'\''`)}'`
    return `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()} ${word}`
  })
  return flags.join(' ')
}

/** `coppice read FILE [--json]`: shows how a file is understood. */
export async function readCommand(args: string[]): Promise<void> {
  const { flags, paths } = parseCommand(args, FLAGS, USAGE)
  if (flags.help) return write(`${USAGE}\n`)
  if (paths.length !== 1) throw new CoppiceError('invalid-input', `Name one file to read. ${USAGE}`)
  const choices = choicesOf(flags)
  const name = basename(resolve(paths[0]))
  const result = await readTableWithReport(await dataBytes(paths[0]), { ...choices, name })
  for (const { message, remedy } of result.table.warnings) {
    const offer = remedy?.params ? ` (${remedy.label}: ${asFlags(remedy.params)})` : ''
    process.stderr.write(`Warning: ${message}${offer}\n`)
  }
  await (flags.json ? writeJson(result.table) : write(summary(name, result)))
}
