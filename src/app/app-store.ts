import { create } from 'zustand'
import type { Notebook } from '../notebook/document.ts'
import type { Catalogue } from '../worker/engine-api.ts'
import { engine, engineFailure } from './engine.ts'
import { addStep } from './editor/new-cell.ts'
import { createNotebookStore } from './editor/store.ts'
import type { NotebookStore } from './editor/store.ts'

interface AppState {
  readonly catalogue?: Catalogue
  readonly open?: NotebookStore
  /** The open notebook stays alive behind the first screen. */
  readonly isHome: boolean
  /** A failure that belongs to no cell. */
  readonly problem?: string
}

export const useApp = create<AppState>(() => ({ isHome: true }))

const catalogue = Promise.race([engine.catalogue(), engineFailure])

/** Runs an action, and shows its failure at the top of the page. */
export async function attempt(action: () => Promise<void>): Promise<void> {
  try {
    await action()
  } catch (error) {
    useApp.setState({ problem: error instanceof Error ? error.message : String(error) })
  }
}

export async function openNotebook(notebook: Notebook): Promise<void> {
  const open = createNotebookStore(notebook, await catalogue)
  useApp.getState().open?.getState().close()
  useApp.setState({ open, isHome: false, problem: undefined })
  scrollTo(0, 0)
}

export function openSample(name: string, title: string): Promise<void> {
  return openNotebook({ version: 1, title, cells: [{ id: 'data', op: 'Sample', params: { name } }] })
}

export async function openExample(name: string): Promise<void> {
  const response = await fetch(`examples/${name}.coppice.json`)
  if (!response.ok) throw new Error(`The example could not be loaded (HTTP ${response.status}).`)
  await openNotebook(await engine.readNotebook(await response.blob()))
}

/** A notebook file opens. Data starts a notebook on the first screen, and otherwise joins the open one. */
export async function openFile(file: File): Promise<void> {
  if (file.name.endsWith('.coppice.json')) return openNotebook(await engine.readNotebook(file))
  const params = { ...(await engine.addFile(file)) }
  const { open, isHome } = useApp.getState()
  if (!open || isHome)
    return openNotebook({ version: 1, title: file.name, cells: [{ id: 'data', op: 'File', params }] })
  const { notebook, edit, command, states } = open.getState()
  const waiting = notebook.cells.filter(
    (cell) =>
      cell.op === 'File' &&
      cell.params?.name === file.name &&
      states.get(cell.id)?.error?.code === 'missing-file',
  )
  if (waiting.length === 0) edit((context) => addStep(context, 'File', { params }))
  for (const { id } of waiting) command(id, 'retry')
}

async function openLinkIfAny(): Promise<void> {
  if (/[#&]nb=/.test(location.hash)) await openNotebook(await engine.readLink(location.href))
}

export function boot(): Promise<void> {
  addEventListener('hashchange', () => void attempt(openLinkIfAny))
  return attempt(async () => {
    useApp.setState({ catalogue: await catalogue })
    await openLinkIfAny()
  })
}
