import { createStore } from 'zustand'
import type { NotebookStore } from '../editor/store.ts'
import { messageOf, notify } from '../notices.tsx'
import type { SavedNotebook } from './database.ts'
import { saveFilesOf } from './saved-files.ts'
import { asCopy, onSaved, readNotebook, writeNotebook } from './saved-notebooks.ts'

export interface SaveState {
  /** As last read or written. */
  readonly record: SavedNotebook
  readonly status: 'saved' | 'saving' | 'failed'
}

function explain(error: unknown): string {
  const name = error instanceof DOMException ? error.name : ''
  if (name === 'QuotaExceededError') return "this browser's storage is full"
  if (name === 'VersionError') return 'a newer Coppice has upgraded the storage, and this tab needs a reload'
  return `this browser's storage is unavailable (${messageOf(error).replace(/\.$/, '')})`
}

/** Keeps an open notebook and its saved record alike, in both directions. */
export class Autosave {
  readonly state
  readonly #store: NotebookStore
  readonly #stops: (() => void)[]
  #isWriting = false
  #hasWarned = false

  constructor(store: NotebookStore, record: SavedNotebook) {
    this.#store = store
    this.state = createStore<SaveState>(() => ({ record, status: 'saved' }))
    const listening = new AbortController()
    const catchUp = () => void this.#catchUp().catch(() => {})
    document.addEventListener('visibilitychange', catchUp, listening)
    addEventListener('beforeunload', (event) => this.#wouldLoseWork && event.preventDefault(), listening)
    this.#stops = [
      store.subscribe((now, before) => {
        if (this.#isAhead && (now.notebook !== before.notebook || now.guard !== before.guard))
          void this.#save()
      }),
      onSaved((id) => id === this.#record.id && catchUp()),
      () => listening.abort(),
    ]
    void this.#save()
  }

  /** A write that is under way still ends with the last edit. */
  stop(): void {
    for (const stop of this.#stops) stop()
  }

  get #record(): SavedNotebook {
    return this.state.getState().record
  }

  get #isAhead(): boolean {
    const { notebook, guard } = this.#store.getState()
    return this.#record.revision === 0 || notebook !== this.#record.notebook || guard !== this.#record.guard
  }

  get #wouldLoseWork(): boolean {
    const { status } = this.state.getState()
    return status !== 'saved' && (status === 'saving' || this.#store.getState().past.length > 0)
  }

  /** Starts at once, since a tab can close at any time. Edits made meanwhile go in the next write. */
  async #save(): Promise<void> {
    if (this.#isWriting) return
    this.#isWriting = true
    if (this.#isAhead) this.state.setState({ status: 'saving' })
    try {
      do {
        if (this.#isAhead) await this.#write()
        await saveFilesOf(this.#record.notebook)
      } while (this.#isAhead)
      this.state.setState({ status: 'saved' })
      if (this.#hasWarned) notify('storage', undefined)
      this.#hasWarned = false
    } catch (error) {
      this.state.setState({ status: 'failed' })
      if (!this.#hasWarned) this.#warn(error)
    }
    this.#isWriting = false
  }

  async #write(): Promise<void> {
    const { notebook, guard, edit } = this.#store.getState()
    const before = this.#record
    const isEdited = before.isEdited || notebook !== before.notebook
    const record = await writeNotebook({ ...before, notebook, guard, isEdited })
    this.state.setState({ record })
    if (record.id === before.id) return
    edit((context) => asCopy(context.notebook))
    notify('storage', {
      text: 'This notebook was changed in another tab too. Both are kept: this one is now a copy.',
    })
  }

  #warn(error: unknown): void {
    this.#hasWarned = true
    const run = async () =>
      (await import('../share/save-as-file.ts')).downloadWhatFits(this.#store.getState())
    notify('storage', {
      text: `This notebook is not being saved: ${explain(error)}. Download it to keep it.`,
      isFailure: true,
      action: { label: 'Download', run },
    })
  }

  /** Takes on what another tab has saved, as an edit that can be undone. A hidden tab waits, to spare the retraining. */
  async #catchUp(): Promise<void> {
    const saved = document.hidden ? undefined : await readNotebook(this.#record.id)
    if (!saved || saved.revision <= this.#record.revision || this.#isAhead || this.#isWriting) return
    this.#isWriting = true
    this.#store.getState().edit(() => saved.notebook, 'another tab')
    this.state.setState({ record: { ...saved, guard: this.#store.getState().guard } })
    this.#isWriting = false
  }
}
