// A folder travels as a zip archive, so that it is stored, shared and read like any other file.
import { Zip, ZipPassThrough } from 'fflate'
import { CoppiceError } from '../../core/errors.ts'
import { limits } from '../../core/limits.ts'
import { formatCount } from '../../core/words.ts'
import { CLUTTER } from './entry-names.ts'

const MOST_FILES = 200_000
const READ_AT_ONCE = 32
/** Zip keeps local time. With a fixed one, the same folder has the same hash everywhere. */
const NO_TIME = new Date(2000, 0, 1)

export interface FolderFile {
  /** From the folder, with slashes. */
  readonly path: string
  readonly size: number
  readonly read: () => Promise<Uint8Array>
}

async function listFiles(name: string, found: AsyncIterable<FolderFile> | Iterable<FolderFile>) {
  const files: FolderFile[] = []
  let size = 0
  for await (const file of found) {
    if (CLUTTER.test(file.path)) continue
    size += file.size
    if (files.push(file) <= MOST_FILES && size <= limits.fileBytes) continue
    const limit = size > limits.fileBytes ? '1 GB' : `${formatCount(MOST_FILES)} files`
    throw new CoppiceError('limit-exceeded', `The folder ${name} holds more than ${limit}, the limit.`)
  }
  if (files.length === 0) throw new CoppiceError('unreadable-file', `The folder ${name} has no files in it.`)
  return files.toSorted((a, b) => (a.path < b.path ? -1 : 1))
}

export async function packFolder(
  name: string,
  found: AsyncIterable<FolderFile> | Iterable<FolderFile>,
): Promise<Blob> {
  const files = await listFiles(name, found)
  const chunks: Uint8Array[] = []
  const zip = new Zip((error, chunk) => {
    if (error) throw error
    chunks.push(chunk)
  })
  for (let from = 0; from < files.length; from += READ_AT_ONCE) {
    const batch = files.slice(from, from + READ_AT_ONCE)
    for (const [at, bytes] of (await Promise.all(batch.map((file) => file.read()))).entries()) {
      const entry = new ZipPassThrough(batch[at].path)
      entry.mtime = NO_TIME
      zip.add(entry)
      entry.push(bytes, true)
    }
  }
  zip.end()
  return new Blob(chunks as Uint8Array<ArrayBuffer>[])
}
