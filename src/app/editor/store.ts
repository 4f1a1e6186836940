import { proxy } from 'comlink'
import type { Remote } from 'comlink'
import { createStore } from 'zustand'
import type { StoreApi } from 'zustand'
import type { Notebook } from '../../notebook/document.ts'
import type { Guard } from '../../notebook/guard.ts'
import type { CellState } from '../../worker/cell-state.ts'
import type { Catalogue, Page } from '../../worker/engine-api.ts'
import type { Command, Session, SessionOptions } from '../../worker/session.ts'
import { engine, loadCatalogue, onEngineLost, surroundings } from '../engine.ts'
import { heldFile } from '../files.ts'
import type { FindFile } from '../files.ts'
import { consentTo } from './consent.ts'
import { upstreamOf } from './upstream.ts'
import type { EditContext } from './wiring.ts'

// Changes to one setting this close together, such as the steps of a drag, are undone as one.
const MERGE_WITHIN_MS = 1000
const MOST_UNDOS = 500

/** The rows themselves are with the worker. */
export interface Selection {
  readonly id: number
  /** Where it was made. */
  readonly cellId: string
  /** How it was made: "in a lasso". */
  readonly words: string
  /** The leaf, bar or the like, by a name that its picture knows. */
  readonly mark?: string
  /** Settles once the worker has the rows. */
  readonly ready: Promise<unknown>
}

export interface NotebookState extends EditContext {
  /** Tells one opened notebook from the next. */
  readonly key: number
  readonly past: readonly Notebook[]
  readonly future: readonly Notebook[]
  /** Whether the worker has yet to answer the latest edit, so that `states` describe an older notebook. */
  readonly isBehind: boolean
  /** The cell that the latest edit added, to bring into view. */
  readonly added?: string
  /** Present if the notebook came from someone else. */
  readonly guard?: Guard
  /** The rows that are lit in every picture. It is no part of the notebook, or of undo. */
  readonly selection?: Selection
  readonly findFile: FindFile
  /** Replaced if the worker dies. */
  readonly session: Promise<Remote<Session>>
  /** Edits with the same `mergeKey` in quick succession make one step of undo; with a symbol, however slow. */
  readonly edit: (change: (context: EditContext) => Notebook, mergeKey?: string | symbol) => void
  readonly undo: () => void
  readonly redo: () => void
  /** To a held cell, any command but Stop is consent. */
  readonly command: (cellId: string, command: Command) => void
  readonly close: () => void
}

export type NotebookStore = StoreApi<NotebookState>

export interface StoreOptions extends SessionOptions {
  readonly guard?: Guard
  readonly findFile?: FindFile
  /** Runs only these cells and what feeds them. */
  readonly only?: readonly string[]
}

const LOST_TWICE = 'The engine stopped twice while it had this to do, perhaps for want of memory.'

/** Blames the cells that were at work, or all if none was. */
function failedStates(states: NotebookState['states']): NotebookState['states'] {
  const wasBusy = [...states.values()].some(({ status }) => status === 'running')
  const fail = (state: CellState): CellState =>
    wasBusy && state.status !== 'running'
      ? state
      : { ...state, status: 'error', error: { code: 'internal', message: LOST_TWICE } }
  return new Map([...states].map(([id, state]) => [id, fail(state)]))
}

let opened = 0

export function createNotebookStore(
  first: Notebook,
  catalogue: Catalogue,
  { guard: firstGuard, findFile = heldFile, only, ...options }: StoreOptions = {},
): NotebookStore {
  let revision = 0
  let isClosed = false
  /** How often the worker has died since the reader last asked for anything. */
  let losses = 0
  let lastEdit = { mergeKey: undefined as string | symbol | undefined, at: 0 }

  return createStore<NotebookState>((set, get) => {
    const page: Page = {
      tell(changes, answered) {
        const { notebook, states } = get()
        const isBehind = answered < revision
        // A later cell may take a deleted one's id, and must not start with its result.
        const ids = new Set(notebook.cells.map(({ id }) => id))
        set({ states: new Map([...states, ...changes].filter(([id]) => isBehind || ids.has(id))), isBehind })
      },
      sample: surroundings.sample,
      file: findFile,
    }
    let ready: Remote<Session> | undefined
    const openSession = async () => (ready = await engine().openSession(proxy(page), options))
    const stopListening = onEngineLost(recover)

    /** Runs everything again, but only once: what kills the worker would go on doing so. */
    function recover(): void {
      revision = 0
      ready = undefined
      const session = loadCatalogue(catalogue.steps.map(({ op }) => op)).then(openSession)
      const isAgain = losses++ > 0
      const states = isAgain ? failedStates(get().states) : new Map()
      set({ session, states, selection: undefined, isBehind: !isAgain })
      if (!isAgain) send()
    }

    function show(notebook: Notebook, changes: Partial<NotebookState>): void {
      losses = 0
      const before = get().guard
      // Someone who edits is there to press Stop.
      const touched = before?.isTimed ? { ...before, isTimed: false } : before
      set({ notebook, isBehind: true, added: undefined, guard: touched, ...changes })
      send()
    }

    function send(): void {
      revision++
      const { notebook, guard } = get()
      const wanted = only && upstreamOf(notebook, only)
      const cells = notebook.cells.filter(({ id }) => wanted?.has(id) ?? true)
      withSession((remote) => remote.update({ ...notebook, cells }, guard))
    }

    function withSession(act: (remote: Remote<Session>) => unknown): void {
      if (isClosed) return
      // Sent at once, an edit is worked on while the page renders it.
      if (ready) act(ready)
      else void get().session.then(act)
    }

    function allow(cellId: string): void {
      const { notebook, guard } = get()
      const cell = notebook.cells.find(({ id }) => id === cellId)
      if (guard && cell) show(notebook, { guard: consentTo(cell, guard) })
    }

    queueMicrotask(() => show(get().notebook, { guard: get().guard }))

    return {
      key: ++opened,
      notebook: first,
      guard: firstGuard,
      findFile,
      catalogue,
      states: new Map(),
      past: [],
      future: [],
      isBehind: true,
      session: openSession(),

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
      command(cellId, command) {
        if (command !== 'stop' && get().states.get(cellId)?.hold) allow(cellId)
        // The session that follows a second loss has not been given the notebook.
        else if (losses > 1) show(get().notebook, {})
        else withSession((remote) => remote.command(cellId, command))
      },
      close() {
        withSession((remote) => remote.close())
        isClosed = true
        stopListening()
      },
    }
  })
}
