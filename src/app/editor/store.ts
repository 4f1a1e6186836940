import { proxy } from 'comlink'
import type { Remote } from 'comlink'
import { createStore } from 'zustand'
import type { StoreApi } from 'zustand'
import type { Notebook } from '../../notebook/document.ts'
import type { Catalogue } from '../../worker/engine-api.ts'
import type { Command, Listener, Session, SessionOptions } from '../../worker/session.ts'
import { engine } from '../engine.ts'
import type { EditContext } from './wiring.ts'

// Changes to one setting this close together, such as the steps of a drag, are undone as one.
const MERGE_WITHIN_MS = 1000
const MOST_UNDOS = 500

export interface NotebookState extends EditContext {
  /** Tells one opened notebook from the next. */
  readonly key: number
  readonly past: readonly Notebook[]
  readonly future: readonly Notebook[]
  /** Whether the worker has yet to answer the latest edit, so that `states` describe an older notebook. */
  readonly isBehind: boolean
  /** The cell that the latest edit added, to bring into view. */
  readonly added?: string
  readonly session: Promise<Remote<Session>>
  /** Edits with the same `mergeKey` in quick succession make one step of undo; with a symbol, however slow. */
  readonly edit: (change: (context: EditContext) => Notebook, mergeKey?: string | symbol) => void
  readonly undo: () => void
  readonly redo: () => void
  readonly command: (cellId: string, command: Command) => void
  readonly close: () => void
}

export type NotebookStore = StoreApi<NotebookState>

let opened = 0

export function createNotebookStore(
  first: Notebook,
  catalogue: Catalogue,
  options?: SessionOptions,
): NotebookStore {
  let revision = 0
  let lastEdit = { mergeKey: undefined as string | symbol | undefined, at: 0 }

  const store = createStore<NotebookState>((set, get) => {
    const listener: Listener = (changes, answered) =>
      set(({ states }) => ({ states: new Map([...states, ...changes]), isBehind: answered < revision }))
    const session = engine.openSession(document.baseURI, proxy(listener), options)

    function show(notebook: Notebook, history: Partial<NotebookState>): void {
      revision++
      set({ notebook, isBehind: true, added: undefined, ...history })
      void session.then((remote) => remote.update(notebook))
    }

    return {
      key: ++opened,
      notebook: { ...first, cells: [] },
      catalogue,
      states: new Map(),
      past: [],
      future: [],
      isBehind: true,
      session,

      edit(change, mergeKey) {
        const { notebook, past } = get()
        const next = change(get())
        if (next === notebook) return
        const merges =
          mergeKey !== undefined &&
          mergeKey === lastEdit.mergeKey &&
          (typeof mergeKey === 'symbol' || Date.now() - lastEdit.at < MERGE_WITHIN_MS)
        lastEdit = { mergeKey, at: Date.now() }
        const fresh = next.cells.filter(({ id }) => !notebook.cells.some((cell) => cell.id === id))
        const added = (fresh.find(({ view }) => !view?.folded) ?? fresh[0])?.id
        show(next, { past: merges ? past : [...past.slice(-MOST_UNDOS), notebook], future: [], added })
      },
      undo() {
        const { notebook, past, future } = get()
        lastEdit.mergeKey = undefined
        if (past.length > 0) show(past.at(-1)!, { past: past.slice(0, -1), future: [notebook, ...future] })
      },
      redo() {
        const { notebook, past, future } = get()
        if (future.length > 0) show(future[0], { past: [...past, notebook], future: future.slice(1) })
      },
      command: (cellId, command) => void session.then((remote) => remote.command(cellId, command)),
      close: () => void session.then((remote) => remote.close()),
    }
  })
  store.getState().edit(() => first)
  store.setState({ past: [], added: undefined })
  return store
}
