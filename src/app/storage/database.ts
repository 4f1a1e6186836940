import { openDB } from 'idb'
import type { DBSchema, IDBPDatabase } from 'idb'
import type { Notebook } from '../../notebook/document.ts'
import type { Guard } from '../../notebook/guard.ts'

const NAME = 'coppice'
const VERSION = 1

export interface SavedNotebook {
  readonly id: string
  readonly notebook: Notebook
  readonly guard?: Guard
  /** Counts the writes, so that a tab can tell when another has written since it read. It is 0 until the first. */
  readonly revision: number
  /** False for a sample, an example or a link that has only been looked at. */
  readonly isEdited: boolean
  /** Epoch milliseconds. */
  readonly changedAt: number
  /** Set while the deletion can be undone. */
  readonly deletedAt?: number
}

interface Schema extends DBSchema {
  notebooks: { key: string; value: SavedNotebook }
  /** By SHA-256. */
  files: { key: string; value: Blob }
}

let opening: Promise<IDBPDatabase<Schema>> | undefined

async function open(): Promise<IDBPDatabase<Schema>> {
  const forget = () => (opening = undefined)
  const opened: IDBPDatabase<Schema> = await openDB<Schema>(NAME, VERSION, {
    upgrade(created) {
      created.createObjectStore('notebooks', { keyPath: 'id' })
      created.createObjectStore('files')
    },
    // A newer Coppice in another tab is waiting to upgrade it.
    blocking() {
      opened.close()
      forget()
    },
    terminated: forget,
  })
  return opened
}

/** A failure is not remembered, so the next call tries again. */
export function database(): Promise<IDBPDatabase<Schema>> {
  return (opening ??= open().catch((error: unknown) => {
    opening = undefined
    throw error
  }))
}
