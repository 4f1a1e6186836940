import { basename } from 'node:path'
import { CoppiceError } from '../core/errors.ts'
import { readTable } from '../formats/read-table.ts'
import type { ReadOptions } from '../formats/read-table.ts'
import { writeCsv } from '../formats/write-csv.ts'
import { inputColumns } from '../ml/files/input-columns.ts'
import type { InputColumn } from '../ml/files/input-columns.ts'
import { isNumeric } from '../table/column.ts'
import type { Column } from '../table/column.ts'
import { Table } from '../table/table.ts'
import { parseCommand } from './arguments.ts'
import { dataBytes } from './file-bytes.ts'
import { NETWORK_FLAGS, openModel } from './open-model.ts'
import { choicesOf, READ_FLAGS, write } from './read.ts'

const USAGE = 'Usage: coppice predict MODEL FILE [--keep COLUMN]... and any flag of coppice read'
const FLAGS = { ...READ_FLAGS, ...NETWORK_FLAGS, keep: { type: 'string', multiple: true } } as const

/** A few rows can look like another type than the training rows did: the categories "1.0" and "2b", or long numbers. */
function isMisread({ type, levels }: InputColumn, column: Column): boolean {
  if (type === 'number' || type === 'date') return !isNumeric(column) && column.role === 'meta'
  return column.type === 'number' && (levels?.some((level) => String(Number(level)) !== level) ?? true)
}

async function readAsTrained(
  bytes: Uint8Array,
  options: ReadOptions,
  inputs: readonly InputColumn[],
): Promise<Table> {
  const table = await readTable(bytes, options)
  const misread = inputs.filter(
    (input) => table.has(input.name) && isMisread(input, table.column(input.name)),
  )
  if (misread.length === 0) return table
  const types = Object.fromEntries(misread.map(({ name, type }) => [name, { type }]))
  return readTable(bytes, { ...options, columns: { ...types, ...options.columns } })
}

/** `coppice predict MODEL FILE`: writes predictions as CSV. */
export async function predictCommand(args: string[]): Promise<void> {
  const { flags, paths } = parseCommand(args, FLAGS, USAGE)
  if (paths.length !== 2) throw new CoppiceError('invalid-input', `Name a model and a file. ${USAGE}`)
  const { model, apply } = await openModel(paths[0], flags)
  const options = { ...choicesOf(flags), name: basename(paths[1]) }
  const table = await readAsTrained(await dataBytes(paths[1]), options, inputColumns(model.data))
  const kept = (flags.keep ?? []).map((name) => table.column(name))
  const result = await apply(table)
  for (const { message } of [...table.warnings, ...result.warnings])
    process.stderr.write(`Warning: ${message}\n`)
  const csv = await writeCsv(new Table([...kept.filter(({ name }) => !result.has(name)), ...result.data]))
  // Decoding drops the byte order mark, which a pipe does not want.
  for await (const text of csv.stream().pipeThrough(new TextDecoderStream())) await write(text)
}
