// The notebooks kept in this browser, which several tabs may be writing at once.
import type { Notebook } from '../../notebook/document.ts'
import type { Guard } from '../../notebook/guard.ts'
import { database } from './database.ts'
import type { SavedNotebook } from './database.ts'
import { dropUnusedFiles } from './saved-files.ts'

const CHANNEL = 'coppice-notebooks'
const UNDO_MS = 60 * 60 * 1000

function newId(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(2)), (part) => part.toString(36)).join('')
}

export function announce(id: string): void {
  const channel = new BroadcastChannel(CHANNEL)
  // oxlint-disable-next-line unicorn/require-post-message-target-origin -- a channel has no target
  channel.postMessage(id)
  channel.close()
}

/** Hears of each write, from this tab too. Returns the way to stop. */
export function onSaved(listener: (id: string) => void): () => void {
  const channel = new BroadcastChannel(CHANNEL)
  channel.addEventListener('message', ({ data }) => listener(String(data)))
  return () => channel.close()
}

export function isSameNotebook(one: Notebook, other: Notebook): boolean {
  return JSON.stringify(one) === JSON.stringify(other)
}

export function unsaved(notebook: Notebook, guard?: Guard): SavedNotebook {
  return { id: newId(), notebook, guard, revision: 0, isEdited: false, changedAt: Date.now() }
}

/** The newest first. */
export async function listNotebooks(): Promise<SavedNotebook[]> {
  const all = await (await database()).getAll('notebooks')
  return all.filter(({ deletedAt }) => !deletedAt).toSorted((a, b) => b.changedAt - a.changedAt)
}

export async function readNotebook(id: string): Promise<SavedNotebook | undefined> {
  return (await database()).get('notebooks', id)
}

/** Writes over the revision that the record was read at. If someone else has written since, it gets a new id. */
export async function writeNotebook(record: SavedNotebook): Promise<SavedNotebook> {
  const { store, done } = (await database()).transaction('notebooks', 'readwrite')
  async function write(): Promise<SavedNotebook> {
    const current = await store.get(record.id)
    const clashes =
      current && current.revision !== record.revision && !isSameNotebook(current.notebook, record.notebook)
    const written = {
      ...record,
      id: clashes ? newId() : record.id,
      revision: (current ?? record).revision + 1,
      changedAt: Date.now(),
      deletedAt: undefined,
    }
    await store.put(written)
    return written
  }
  const [written] = await Promise.all([write(), done])
  announce(written.id)
  return written
}

export function asCopy(notebook: Notebook): Notebook {
  return { ...notebook, title: `${notebook.title || 'Untitled'} (copy)` }
}

/** Erases deleted notebooks that are past undoing, or the one named, and the files that only they read. */
export async function eraseDeleted(id?: string): Promise<void> {
  const transaction = (await database()).transaction(['notebooks', 'files'], 'readwrite')
  async function erase(): Promise<void> {
    const notebooks = transaction.objectStore('notebooks')
    const kept: Notebook[] = []
    for (const saved of await notebooks.getAll()) {
      if (saved.deletedAt && (saved.id === id || Date.now() - saved.deletedAt > UNDO_MS))
        await notebooks.delete(saved.id)
      else kept.push(saved.notebook)
    }
    await dropUnusedFiles(transaction.objectStore('files'), kept)
  }
  await Promise.all([erase(), transaction.done])
}
