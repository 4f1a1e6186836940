// Which notebook is open, and the ways to open one.
import { create } from 'zustand'
import { fetchFile } from '../core/fetch-file.ts'
import { stepForFile } from '../core/file-references.ts'
import type { Notebook } from '../notebook/document.ts'
import type { Guard } from '../notebook/guard.ts'
import type { Unpacked } from '../notebook/packed-files.ts'
import type { Catalogue } from '../worker/engine-api.ts'
import { showAddress } from './address.ts'
import { guardFor } from './editor/consent.ts'
import { createNotebookStore } from './editor/store.ts'
import type { NotebookStore } from './editor/store.ts'
import { engine, loadCatalogue } from './engine.ts'
import { holdFile, holdFiles } from './files.ts'
import { notify } from './notices.tsx'
import { Autosave } from './storage/autosave.ts'
import type { SavedNotebook } from './storage/database.ts'
import { heldOrSavedFile } from './storage/saved-files.ts'
import { isSameNotebook, listNotebooks, readNotebook, unsaved } from './storage/saved-notebooks.ts'

export interface OpenNotebook {
  readonly store: NotebookStore
  readonly autosave: Autosave
}

interface AppState {
  readonly catalogue?: Catalogue
  readonly open?: OpenNotebook
  /** The open notebook stays alive behind the first screen. Neither shows while an address is being opened. */
  readonly screen: 'home' | 'device' | 'notebook' | 'opening'
}

export const useApp = create<AppState>(() => ({ screen: 'opening' }))

export function openId(): string | undefined {
  return useApp.getState().open?.autosave.state.getState().record.id
}

export function closeNotebook(): void {
  const { open } = useApp.getState()
  open?.autosave.stop()
  open?.store.getState().close()
  useApp.setState({ open: undefined })
}

export function goHome(): void {
  useApp.setState({ screen: 'home' })
  showAddress(undefined, 'push')
}

/** A link stays in the address bar for as long as it says what is on screen. */
async function show(record: SavedNotebook, isLink = false): Promise<void> {
  const catalogue = await loadCatalogue()
  if (record.id !== openId()) {
    closeNotebook()
    const store = createNotebookStore(record.notebook, catalogue, {
      guard: record.guard,
      findFile: heldOrSavedFile,
    })
    const autosave = new Autosave(store, record)
    autosave.state.subscribe(({ record: { id, isEdited } }) => {
      if (isEdited && id === openId() && useApp.getState().screen === 'notebook') showAddress(id, 'replace')
    })
    useApp.setState({ open: { store, autosave } })
  }
  useApp.setState({ screen: 'notebook' })
  if (!isLink) showAddress(record.id, 'push')
  notify('failure', undefined)
  scrollTo(0, 0)
}

/** Opening the same thing twice does not pile up copies, unless the first was edited. */
async function copyOf(notebook: Notebook, guard?: Guard): Promise<SavedNotebook> {
  // If the store is unavailable, the first save says so.
  const saved = await listNotebooks().catch(() => [])
  return (
    saved.find((other) => !other.isEdited && isSameNotebook(other.notebook, notebook)) ??
    unsaved(notebook, guard)
  )
}

/** For a notebook made here, which needs no guard. */
export async function openNotebook(notebook: Notebook): Promise<void> {
  await show(await copyOf(notebook))
}

async function openReceived({ notebook, files }: Unpacked, isLink = false): Promise<void> {
  holdFiles(files)
  await show(await copyOf(notebook, guardFor(notebook, [origin])), isLink)
}

export async function openLink(link: string): Promise<void> {
  await openReceived(await engine().readLink(link), true)
}

export async function openSaved(id: string): Promise<void> {
  const isOpen = id === openId()
  const saved = isOpen ? useApp.getState().open?.autosave.state.getState().record : await readNotebook(id)
  if (!saved || saved.deletedAt) {
    throw new Error(
      'That notebook is not in this browser. An address like this works only where the notebook was made: to pass one on, use Share.',
    )
  }
  await show({ ...saved, notebook: await engine().checkNotebook(saved.notebook) })
}

export function openSample(name: string, title: string): Promise<void> {
  return openNotebook({ version: 1, title, cells: [{ id: 'data', op: 'Sample', params: { name } }] })
}

export async function openExample(name: string): Promise<void> {
  const file = await fetchFile('The example', new URL(`examples/${name}.coppice.json`, location.href))
  await openNotebook((await engine().readNotebook(file)).notebook)
}

/** A second download of a notebook is named "x.coppice (1).json", and any file can be renamed. */
async function isNotebook(file: File): Promise<boolean> {
  if (/\.coppice( ?\(\d+\))?\.json$/i.test(file.name)) return true
  const start = /\.json$/i.test(file.name) ? await file.slice(0, 4096).text() : ''
  return /"version"\s*:\s*\d/.test(start) && /"cells"\s*:\s*\[/.test(start) && /"op"\s*:/.test(start)
}

/** A notebook file opens. Data starts a notebook on the first screen, and otherwise joins the open one. */
export async function openFile(file: File): Promise<void> {
  if (await isNotebook(file)) return openReceived(await engine().readNotebook(file))
  const { open, screen } = useApp.getState()
  if (open && screen === 'notebook') return (await import('./editor/add-file.ts')).addFile(open.store, file)
  const params = { ...(await holdFile(file)) }
  const op = stepForFile(file.name)
  await openNotebook({
    version: 1,
    title: file.name,
    cells: [{ id: op === 'File' ? 'data' : 'model', op, params }],
  })
}
