// What the list of saved notebooks can do to one of them.
import { database } from './database.ts'
import type { SavedNotebook } from './database.ts'
import { announce, asCopy, unsaved, writeNotebook } from './saved-notebooks.ts'

async function change(id: string, changes: (saved: SavedNotebook) => Partial<SavedNotebook>): Promise<void> {
  const { store, done } = (await database()).transaction('notebooks', 'readwrite')
  await Promise.all([
    store.get(id).then((saved) => saved && store.put({ ...saved, ...changes(saved) })),
    done,
  ])
  announce(id)
}

export function renameNotebook(id: string, title: string): Promise<void> {
  return change(id, ({ notebook, revision }) => ({
    notebook: { ...notebook, title },
    revision: revision + 1,
    isEdited: true,
  }))
}

export async function duplicateNotebook({ notebook, guard }: SavedNotebook): Promise<void> {
  await writeNotebook({ ...unsaved(asCopy(notebook), guard), isEdited: true })
}

export function setDeleted(id: string, isDeleted: boolean): Promise<void> {
  return change(id, () => ({ deletedAt: isDeleted ? Date.now() : undefined }))
}
