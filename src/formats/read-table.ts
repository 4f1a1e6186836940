import { CoppiceError } from '../core/errors.ts'
import { Table } from '../table/table.ts'
import { recogniseFormat } from './formats.ts'
import { gunzip, isGzip } from './gunzip.ts'
import { ReadJob } from './read-job.ts'
import { checkReadOptions } from './read-options.ts'
import type { ImportChoices, ReadOptions } from './read-options.ts'
import { sourceBytes } from './source-bytes.ts'
import type { ReadSource } from './source-bytes.ts'

export type { ColumnChoices, ImportChoices, ReadOptions } from './read-options.ts'
export type { ReadSource } from './source-bytes.ts'

/** A download may be gzipped a second time by the server. */
const MOST_GZIP_LAYERS = 2

export interface ReadReport {
  /** 'delimited', 'xlsx', 'parquet', 'arrow', 'json', 'arff' or 'npy'. */
  readonly format: string
  readonly gzipped: boolean
  /** The files of a zip archive, if the table came from one. `choices.entry` is the one that was read. */
  readonly entries?: readonly string[]
  /** A workbook's sheets, in order. `choices.sheet` is the name of the one that was read. */
  readonly sheets?: readonly string[]
  /** The choices that mean something for this file. The others are ignored. */
  readonly applicable: readonly (keyof ImportChoices)[]
  /** Every choice, guessed or given. Passed back as options, they give the same table. */
  readonly choices: ImportChoices
}

export interface TableWithReport {
  readonly table: Table
  readonly report: ReadReport
}

export async function readTableWithReport(
  source: ReadSource,
  options: ReadOptions = {},
): Promise<TableWithReport> {
  checkReadOptions(options)
  const job = new ReadJob({
    ...options,
    name: options.name ?? (source instanceof Blob ? (source as Partial<File>).name : undefined),
    // A string has been decoded already.
    encoding: typeof source === 'string' ? undefined : options.encoding,
  })
  try {
    return await readSource(source, job)
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause
    throw new CoppiceError('out-of-memory', `${job.subject} does not fit in this device's memory.`, { cause })
  }
}

async function readSource(source: ReadSource, job: ReadJob): Promise<TableWithReport> {
  await job.pacer.checkpoint()
  let bytes = await sourceBytes(source, job)
  const gzipped = isGzip(bytes)
  for (let layer = 0; layer < MOST_GZIP_LAYERS && isGzip(bytes); layer++) bytes = await gunzip(bytes, job)

  const format = recogniseFormat(bytes)
  if (!format.load) {
    throw new CoppiceError(
      'unsupported',
      `${job.subject} is ${format.title}, which Coppice does not read. Save the table as CSV.`,
    )
  }
  const read = await format.load()
  const { data, choices } = await read(bytes, job)
  const applicable = [...new Set([...Object.keys(choices), 'dateOrder'])] as (keyof ImportChoices)[]
  const table = new Table(data, { warnings: job.warnings })
  job.progress(1)
  return { table, report: { format: format.id, gzipped, applicable, choices } }
}

/** Reads a file into typed columns. Guesses and repairs worth knowing are in the table's `warnings`. */
export async function readTable(source: ReadSource, options?: ReadOptions): Promise<Table> {
  return (await readTableWithReport(source, options)).table
}
