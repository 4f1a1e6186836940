import { CoppiceError } from '../core/errors.ts'
import { quote } from '../core/words.ts'
import { Table } from '../table/table.ts'
import { isGzip, isZip, recogniseFormat, refuseOtherDocuments } from './formats.ts'
import { ReadJob } from './read-job.ts'
import type { Reading } from './read-job.ts'
import { checkReadOptions } from './read-options.ts'
import type { ImportChoices, ReadOptions } from './read-options.ts'
import { sourceBytes } from './source-bytes.ts'
import type { ReadSource } from './source-bytes.ts'

export type { ColumnChoices, ImportChoices, ReadOptions } from './read-options.ts'
export type { ReadSource } from './source-bytes.ts'

/** A zip archive may hold a gzipped workbook, and a server may gzip the download once more. */
const MOST_LAYERS = 4
/** They steer how cells are read, and so apply to every format. */
const CELL_CHOICES = ['decimal', 'dateOrder', 'missing', 'columns']

export interface ReadReport {
  /** 'delimited', 'xlsx', 'parquet', 'arrow', 'json', 'arff', 'npy' or 'documents'. */
  readonly format: string
  readonly gzipped: boolean
  /** The files of a zip archive, if the table came from one. `choices.entry` is the one that was read. */
  readonly entries?: readonly string[]
  /** A workbook's sheets, or the keys of a JSON file's tables, in order. `choices.sheet` is the name of the one that was read. */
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

/** What was taken off the file on the way to its table. */
interface Wrapping {
  gzipped: boolean
  archive?: { entry: string; entries: readonly string[] }
}

async function unwrapAndRead(file: Uint8Array, wrapping: Wrapping, job: ReadJob): Promise<[string, Reading]> {
  let bytes = file
  for (let layer = 0; layer < MOST_LAYERS; layer++) {
    if (isGzip(bytes)) {
      bytes = await (await import('./archive/gunzip.ts')).gunzip(bytes, job)
      wrapping.gzipped = true
      continue
    }
    if (!isZip(bytes)) break
    const zip = await (await import('./archive/zip.ts')).Zip.open(bytes, job)
    if (zip.find('xl/workbook.xml'))
      return ['xlsx', await (await import('./xlsx/read-xlsx.ts')).readXlsx(zip, job)]
    refuseOtherDocuments(zip, job)
    if (wrapping.archive) break
    const collection = await (await import('./documents/find-documents.ts')).findDocuments(zip, job)
    if (collection) {
      const { readDocuments } = await import('./documents/read-documents.ts')
      return ['documents', await readDocuments(zip, collection, job)]
    }
    const { entry, entries } = (await import('./archive/choose-entry.ts')).chooseEntry(zip.entries, job)
    bytes = await zip.unpack(entry)
    wrapping.archive = { entry: entry.name, entries }
    job.subject = `${quote(entry.name)} in ${job.options.name || 'the archive'}`
  }
  const format = recogniseFormat(bytes, job)
  const read = await format.load()
  return [format.id, await read(bytes, job)]
}

async function readSource(source: ReadSource, job: ReadJob): Promise<TableWithReport> {
  await job.pacer.checkpoint()
  const wrapping: Wrapping = { gzipped: false }
  const [format, { data, sheets, ...reading }] = await unwrapAndRead(
    await sourceBytes(source, job),
    wrapping,
    job,
  )
  const { gzipped, archive } = wrapping
  const choices = { ...(archive && { entry: archive.entry }), ...reading.choices }
  const others = [...CELL_CHOICES, ...(archive && archive.entries.length > 1 ? ['archive'] : [])]
  const applicable = [...new Set([...Object.keys(choices), ...others])] as (keyof ImportChoices)[]
  const table = new Table(data, { warnings: job.warnings })
  job.progress(1)
  const parts = { ...(archive && { entries: archive.entries }), ...(sheets && { sheets }) }
  return { table, report: { format, gzipped, ...parts, applicable, choices } }
}

/** Reads a file into typed columns. Guesses and repairs worth knowing are in the table's `warnings`. */
export async function readTable(source: ReadSource, options?: ReadOptions): Promise<Table> {
  return (await readTableWithReport(source, options)).table
}
