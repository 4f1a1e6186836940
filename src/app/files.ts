// The files that this page has been given, for `File` cells to read.
import { filesOf, referenceIn } from '../core/file-references.ts'
import type { FileReference } from '../core/file-references.ts'
import type { Notebook } from '../notebook/document.ts'
import type { Unpacked } from '../notebook/packed-files.ts'
import { engine } from './engine.ts'

export type FindFile = (reference: FileReference) => Promise<Blob | undefined>

const byHash = new Map<string, Blob>()
const byName = new Map<string, Blob>()

export function holdFiles(files: Unpacked['files']): void {
  for (const [sha256, blob] of files) byHash.set(sha256, blob)
}

/** Returns the parameters that refer to the file. */
export async function holdFile(file: File): Promise<FileReference> {
  const sha256 = await engine().hash(file)
  byName.set(file.name, file)
  byHash.set(sha256, file)
  return { name: file.name, sha256 }
}

export const heldFile: FindFile = ({ name, sha256 }) =>
  Promise.resolve(sha256 ? byHash.get(sha256) : byName.get(name))

/** The notebook with those of its files that can be found. Carried files go by hash, so each cell gets one. */
export async function gatherFiles(notebook: Notebook, find: FindFile): Promise<Unpacked> {
  const files = new Map<string, Blob>()
  const hashOfName = new Map<string, string>()
  for (const reference of filesOf(notebook)) {
    const blob = await find(reference)
    const sha256 = blob && (reference.sha256 || (await engine().hash(blob)))
    if (!sha256) continue
    files.set(sha256, blob)
    if (!reference.sha256) hashOfName.set(reference.name, sha256)
  }
  const cells = notebook.cells.map((cell) => {
    const reference = referenceIn(cell)
    const sha256 = reference?.sha256 === '' && hashOfName.get(reference.name)
    return sha256 ? { ...cell, params: { ...cell.params, sha256 } } : cell
  })
  return { notebook: { ...notebook, cells }, files }
}
