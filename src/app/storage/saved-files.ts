// Copies of the files that saved notebooks read.
import { filesOf } from '../../core/file-references.ts'
import type { Notebook } from '../../notebook/document.ts'
import { heldFile, holdFiles } from '../files.ts'
import type { FindFile } from '../files.ts'
import { database } from './database.ts'

export const heldOrSavedFile: FindFile = async (reference) => {
  const held = await heldFile(reference)
  if (held) return held
  // Without a database the file is simply missing, and the reader is asked for it.
  const saved = await database().then(
    (opened) => opened.get('files', reference.sha256),
    () => undefined,
  )
  // Held, it can be saved again if another tab erases it.
  if (saved) holdFiles(new Map([[reference.sha256, saved]]))
  return saved
}

export async function saveFilesOf(notebook: Notebook): Promise<void> {
  const opened = await database()
  for (const reference of filesOf(notebook)) {
    const blob = reference.sha256 ? await heldFile(reference) : undefined
    if (!blob || (await opened.getKey('files', reference.sha256))) continue
    await opened.put('files', blob, reference.sha256)
    // Asks the browser not to clear it when space runs short.
    void navigator.storage?.persist?.()
  }
}

export async function dropUnusedFiles(
  files: { getAllKeys: () => Promise<string[]>; delete: (sha256: string) => Promise<void> },
  notebooks: readonly Notebook[],
): Promise<void> {
  const used = new Set(notebooks.flatMap(filesOf).map(({ sha256 }) => sha256))
  for (const sha256 of await files.getAllKeys()) if (!used.has(sha256)) await files.delete(sha256)
}
