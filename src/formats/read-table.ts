import { gunzipSync } from 'fflate'
import { CoppiceError } from '../core/errors.ts'
import { Pacer } from '../core/pacer.ts'
import { numberColumn } from '../table/column.ts'
import type { Column } from '../table/column.ts'
import { stringColumn } from '../table/strings.ts'
import { freeName, Table } from '../table/table.ts'

export type ReadSource = Uint8Array | ArrayBuffer | Blob | string

export interface ReadOptions {
  readonly name?: string
  readonly signal?: AbortSignal
  readonly onProgress?: (fraction: number) => void
}

const MISSING = new Set(['', 'NA', 'N/A', 'NaN', 'null', '?'])

async function textOf(source: ReadSource): Promise<string> {
  if (typeof source === 'string') return source
  const bytes = new Uint8Array(source instanceof Blob ? await source.arrayBuffer() : source)
  return new TextDecoder().decode(bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes) : bytes)
}

function* records(text: string): Generator<string[]> {
  let record: string[] = []
  for (const [, quoted, plain, ending] of text.matchAll(/(?:"((?:[^"]+|"")*)"|([^,\r\n]*))(,|\r\n?|\n|$)/g)) {
    record.push(plain?.trim() ?? quoted.replaceAll('""', '"'))
    if (ending === ',') continue
    if (record.some(Boolean)) yield record
    record = []
  }
}

function typedColumn(name: string, cells: string[]): Column {
  const values = new Float64Array(cells.length)
  for (let row = 0; row < cells.length; row++) {
    values[row] = MISSING.has(cells[row]) ? NaN : Number(cells[row])
    if (Number.isNaN(values[row]) && !MISSING.has(cells[row])) {
      return stringColumn(
        name,
        cells.map((cell) => (MISSING.has(cell) ? null : cell)),
      )
    }
  }
  return numberColumn(name, values)
}

/** Reads CSV, plain or gzipped, into typed columns. A string is the file's text. */
export async function readTable(source: ReadSource, options: ReadOptions = {}): Promise<Table> {
  const pacer = new Pacer(options.signal)
  const rows: string[][] = []
  for (const record of records(await textOf(source))) {
    rows.push(record)
    await pacer.checkpoint()
  }
  const header = rows.shift()
  if (!header) throw new CoppiceError('unreadable-file', `${options.name ?? 'The file'} is empty.`)
  const data: Column[] = []
  for (const [index, wanted] of header.entries()) {
    const name = freeName(wanted, (taken) => data.some((column) => column.name === taken))
    data.push(
      typedColumn(
        name,
        rows.map((row) => row[index] ?? ''),
      ),
    )
    await pacer.checkpoint()
  }
  options.onProgress?.(1)
  return new Table(data)
}
