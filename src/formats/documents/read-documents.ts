// An archive of text files as a table: a row for each file, labelled by its folder.
import { CoppiceError } from '../../core/errors.ts'
import type { Warning } from '../../core/warnings.ts'
import { listWords, plural, quote } from '../../core/words.ts'
import { isBinary } from '../archive/entry-names.ts'
import type { Zip } from '../archive/zip.ts'
import { ReadJob } from '../read-job.ts'
import type { Reading } from '../read-job.ts'
import type { ColumnChoices } from '../read-options.ts'
import { toUtf8 } from '../text/to-utf8.ts'
import { ColumnMaker } from '../values/field.ts'
import { GATHERING, typeValues } from '../values/type-values.ts'
import type { SourceColumn } from '../values/type-values.ts'
import type { Collection } from './find-documents.ts'

interface Decoded {
  readonly path: string
  readonly text: string
  readonly encoding: string
  readonly warning?: Warning
}

const strictUtf8 = new TextDecoder('utf-8', { fatal: true })

function asPlainUtf8(bytes: Uint8Array): string | undefined {
  try {
    return bytes.includes(0) ? undefined : strictUtf8.decode(bytes)
  } catch {
    return undefined
  }
}

/** Each file has its own encoding. Nothing, if it is not text. */
async function decode(path: string, source: Uint8Array, job: ReadJob): Promise<Decoded | undefined> {
  const plain = job.options.encoding === undefined ? asPlainUtf8(source) : undefined
  if (plain !== undefined) return { path, text: plain, encoding: 'utf-8' }
  if (isBinary(path, source)) return undefined
  const own = new ReadJob({ ...job.options, onProgress: undefined })
  try {
    const { bytes, encoding } = await toUtf8(source, own)
    return {
      path,
      text: new TextDecoder().decode(bytes).replaceAll('\0', ''),
      encoding,
      warning: own.warnings[0],
    }
  } catch (thrown) {
    if (thrown instanceof CoppiceError && thrown.code === 'unreadable-file') return undefined
    throw thrown
  }
}

function warnOfEncodings(documents: readonly Decoded[], job: ReadJob): void {
  const doubtful = documents.filter(({ warning }) => warning)
  if (doubtful.length === 0) return
  const [{ path, warning }] = doubtful
  const more = doubtful.length > 1 ? ` (and ${plural(doubtful.length - 1, 'more file')})` : ''
  job.warnings.push({ ...warning!, message: `In ${quote(path)}${more}: ${warning!.message}` })
}

/** Each file's folders, below those that all the files share. */
function foldersOf(paths: readonly string[]): { shared: number; folders: string[][] } {
  const all = paths.map((path) => path.split('/').slice(0, -1))
  let shared = 0
  while (shared < all[0].length && all.every((folders) => folders[shared] === all[0][shared])) shared++
  return { shared, folders: all.map((folders) => folders.slice(shared)) }
}

async function columnsOf(documents: readonly Decoded[], job: ReadJob): Promise<SourceColumn[]> {
  const { shared, folders } = foldersOf(documents.map(({ path }) => path))
  const maker = new ColumnMaker(job, documents.length)
  const column = async (header: string, declared: ColumnChoices, textOf: (row: number) => string) => {
    const values = maker.make()
    await job.inSlices(documents.length, 1, (row) => values.setText(row, textOf(row)))
    // A folder called NA is a label like any other.
    return { header, values, declared: { ...declared, missing: [] } }
  }
  const columns = [
    await column('file', { type: 'text', role: 'meta' }, (row) =>
      documents[row].path.split('/').slice(shared).join('/'),
    ),
    await column('text', { type: 'text', role: 'feature' }, (row) =>
      documents[row].text.replaceAll(/\r\n?/g, '\n').trim(),
    ),
  ]
  const hasOtherTarget = Object.values(job.options.columns ?? {}).some(({ role }) => role === 'target')
  if (folders.some(({ length }) => length > 0)) {
    const role = hasOtherTarget ? 'meta' : 'target'
    columns.push(await column('label', { type: 'category', role }, (row) => folders[row].at(-1) ?? ''))
  }
  if (folders.some(({ length }) => length > 1))
    columns.push(
      await column('parent', { type: 'category', role: 'meta' }, (row) =>
        folders[row].slice(0, -1).join('/'),
      ),
    )
  return columns
}

export async function readDocuments(zip: Zip, collection: Collection, job: ReadJob): Promise<Reading> {
  const entries = collection.documents.toSorted((a, b) => (a.name < b.name ? -1 : 1))
  job.checkSize(
    entries.reduce((sum, { size }) => sum + size, 0),
    'unpacks to',
  )
  const documents: Decoded[] = []
  const leftOut = [...collection.others]
  for (const [at, entry] of entries.entries()) {
    const decoded = await decode(entry.name, await zip.unpack(entry), job)
    if (decoded) documents.push(decoded)
    else leftOut.push(entry.name)
    job.progress((GATHERING * at) / entries.length)
    await job.pacer.checkpoint()
  }
  if (documents.length === 0) throw job.unreadable('holds no files of plain text.')
  if (leftOut.length > 0) {
    const files = plural(leftOut.length, 'file that is', 'files that are')
    job.warn('not-documents', `Left out ${files} not plain text: ${listWords(leftOut.map(quote), 'and', 3)}.`)
  }
  warnOfEncodings(documents, job)
  const { data, choices } = await typeValues(await columnsOf(documents, job), documents.length, job)
  // With several encodings there is no one choice that would give the same table.
  const encodings = new Set(documents.map(({ encoding }) => encoding))
  const encoding = encodings.size === 1 ? documents[0].encoding : undefined
  return { data, choices: { archive: 'documents', encoding, ...choices } }
}
