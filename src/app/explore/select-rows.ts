import type { RowTest } from '../../charts/paint-points.ts'
import { Pacer } from '../../core/pacer.ts'
import { inSlices } from '../../core/slices.ts'
import type { NotebookStore, Selection } from '../editor/store.ts'
import { explorerOf } from './use-selection.ts'

interface Request extends Pick<Selection, 'cellId' | 'words' | 'mark'> {
  readonly rowCount: number
  readonly isIn: RowTest
  readonly adds?: boolean
}

let asked = 0

/** Selecting no rows clears the selection. Of two requests that overlap, the later counts. */
export async function selectRows(
  store: NotebookStore,
  { cellId, rowCount, isIn, words, mark, adds }: Request,
): Promise<void> {
  const id = ++asked
  const rows = new Uint8Array(rowCount)
  await inSlices(new Pacer(), rowCount, (from, to) => {
    for (let row = from; row < to; row++) if (isIn(row)) rows[row] = 1
  })
  const { session, selection: before } = store.getState()
  const isAdded = adds === true && before !== undefined
  if (id !== asked) return
  if (!rows.includes(1)) return store.setState({ selection: isAdded ? before : undefined })
  const ready = explorerOf(session).then((explorer) => explorer.select(cellId, rows, isAdded))
  store.setState({ selection: { id, cellId, ready, ...(isAdded ? { words: '' } : { words, mark }) } })
}
