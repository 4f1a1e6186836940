import { readsFile, referenceIn, stepForFile } from '../../core/file-references.ts'
import type { FileReference } from '../../core/file-references.ts'
import { quote } from '../../core/words.ts'
import type { Cell } from '../../notebook/document.ts'
import { holdFile } from '../files.ts'
import { notify } from '../notices.tsx'
import { setValues } from './edits.ts'
import { addStep } from './new-cell.ts'
import type { NotebookState, NotebookStore } from './store.ts'

function isWaiting({ states }: NotebookState, cell: Cell): boolean {
  return readsFile(cell.op) && states.get(cell.id)?.error?.code === 'missing-file'
}

function give(state: NotebookState, cell: Cell, given: FileReference): void {
  const wanted = referenceIn(cell)
  if (isWaiting(state, cell) && wanted?.sha256 && wanted.sha256 !== given.sha256) {
    notify('file', {
      text: `This is not the same ${quote(wanted.name)} that the notebook was made with, so the results may differ.`,
    })
  }
  state.edit((context) => setValues(context, cell.id, 'params', { ...given }))
  state.command(cell.id, 'retry')
}

export async function replaceFile(store: NotebookStore, cell: Cell, file: File): Promise<void> {
  const reference = await holdFile(file)
  give(store.getState(), cell, reference)
}

/** The file goes to the cells that are waiting for it, or else into a new one. */
export async function addFile(store: NotebookStore, file: File): Promise<void> {
  const reference = await holdFile(file)
  const state = store.getState()
  const waiting = state.notebook.cells.filter((cell) => {
    const wanted = referenceIn(cell)
    return isWaiting(state, cell) && (wanted?.name === file.name || wanted?.sha256 === reference.sha256)
  })
  for (const cell of waiting) give(state, cell, reference)
  if (waiting.length === 0)
    state.edit((context) => addStep(context, stepForFile(file.name), { params: { ...reference } }))
}
