// `coppice run --write CELL=FILE`. The file's ending says whether the cell's table or its model is meant, and how.
import { writeFile } from 'node:fs/promises'
import { extname } from 'node:path'
import { CoppiceError } from '../core/errors.ts'
import { parseReference } from '../core/reference.ts'
import { listWords, quote } from '../core/words.ts'
import { exportModel, formatsFor, modelFormats } from '../export/model-formats.ts'
import type { ExportFormat } from '../export/model-formats.ts'
import { writeCsv } from '../formats/write-csv.ts'
import type { Output } from '../notebook/step.ts'
import { Table } from '../table/table.ts'

export interface Wanted {
  readonly cell: string
  readonly output?: string
  readonly path: string
  /** Without one, a table is wanted. */
  readonly format?: ExportFormat
}

export function parseWanted(text: string): Wanted {
  const [, reference, path = ''] = /^([^=]+)=(.+)$/s.exec(text) ?? []
  const ending = extname(path).slice(1).toLowerCase()
  const format = modelFormats.find(({ extension }) => extension === ending)?.id
  if (format || ending === 'csv') return { ...parseReference(reference), path, format }
  const endings = listWords(
    modelFormats.map(({ extension }) => `.${extension}`),
    'or',
  )
  throw new CoppiceError(
    'invalid-parameter',
    `--write takes CELL=FILE, where FILE ends in .csv for a table, or in ${endings} for a model; got ${quote(text)}.`,
  )
}

export async function writeOutput(
  { cell, output, path, format }: Wanted,
  outputs: Readonly<Record<string, Output>>,
): Promise<void> {
  const kind = format ? 'model' : 'table'
  const fitting = Object.keys(outputs).filter((name) => outputs[name] instanceof Table === !format)
  const chosen = fitting.filter((name) => name === (output ?? name))
  if (chosen.length !== 1) {
    const references = listWords(
      fitting.map((name) => `${cell}.${name}`),
      'or',
    )
    throw new CoppiceError(
      'invalid-parameter',
      fitting.length > 0
        ? `For ${path}, name ${references}.`
        : `Cell ${quote(cell)} has no ${kind} to write to ${path}.`,
    )
  }
  const found = outputs[chosen[0]]
  const caveat =
    found instanceof Table ? undefined : formatsFor(found.model).find(({ id }) => id === format)?.caveat
  if (caveat) process.stderr.write(`Warning: ${caveat}\n`)
  const content =
    found instanceof Table ? (await writeCsv(found)).stream() : await exportModel(found.model, format!)
  await writeFile(path, content).catch((cause: NodeJS.ErrnoException) => {
    throw new CoppiceError(
      'invalid-input',
      `Cannot write ${path}: ${cause.code === 'ENOENT' ? 'there is no such folder' : cause.message}.`,
      { cause },
    )
  })
}
