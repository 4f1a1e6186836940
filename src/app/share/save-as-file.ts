import { filesOf } from '../../core/file-references.ts'
import { listWords, quote } from '../../core/words.ts'
import type { Notebook } from '../../notebook/document.ts'
import { download } from '../download.ts'
import type { NotebookState } from '../editor/store.ts'
import { engine } from '../engine.ts'
import { gatherFiles } from '../files.ts'

/** Fails rather than leave a file out. */
export async function withData({ notebook, findFile }: NotebookState): Promise<Notebook> {
  const gathered = await gatherFiles(notebook, findFile)
  const absent = filesOf(gathered.notebook).filter(({ sha256 }) => !gathered.files.has(sha256))
  if (absent.length > 0)
    throw new Error(`This browser does not have ${listWords(absent.map(({ name }) => quote(name)))}.`)
  return engine().pack(gathered)
}

export function downloadNotebook(notebook: Notebook): void {
  download(
    new Blob([JSON.stringify(notebook, null, 2)], { type: 'application/json' }),
    notebook.title ?? '',
    'coppice.json',
  )
}

/** For a rescue: data that cannot go in is left out, since the notebook matters more. */
export async function downloadWhatFits(state: NotebookState): Promise<void> {
  downloadNotebook(await withData(state).catch(() => state.notebook))
}
