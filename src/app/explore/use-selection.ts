import type { Remote } from 'comlink'
import { use, useEffect, useMemo, useState } from 'react'
import type { RowTest } from '../../charts/paint-points.ts'
import type { Explorer } from '../../notebook/selection/explorer.ts'
import { NotebookContext, useNotebook } from '../editor/context.ts'
import type { NotebookState } from '../editor/store.ts'

const explorers = new WeakMap<object, Promise<Remote<Explorer>>>()

export function explorerOf(session: NotebookState['session']): Promise<Remote<Explorer>> {
  if (!explorers.has(session))
    explorers.set(
      session,
      session.then((remote) => remote.explorer()),
    )
  return explorers.get(session)!
}

/** The worker's answer about the selection in one cell. The last answer stands until the next comes. */
export function useAboutSelection<Question extends 'selected' | 'count' | 'profile'>(
  question: Question,
  cellId: string,
) {
  type Answer = Awaited<ReturnType<Explorer[Question]>>
  const session = useNotebook((state) => state.session)
  const selection = useNotebook((state) => state.selection)
  const runId = useNotebook((notebook) => {
    // With nothing selected, a new run is no reason to draw the old picture again.
    const state = notebook.selection && notebook.states.get(cellId)
    return state && (state.status === 'done' || state.frameCount > 0) ? state.runId : undefined
  })
  const [answered, setAnswered] = useState<{ id: number; answer: Answer }>()
  if (answered && !selection) setAnswered(undefined)
  useEffect(() => {
    if (!selection || runId === undefined) return
    let isWanted = true
    void selection.ready
      .then(async () => (await explorerOf(session))[question](cellId))
      .then((answer) => isWanted && setAnswered({ id: selection.id, answer: answer as Answer }))
    return () => {
      isWanted = false
    }
  }, [session, selection, question, cellId, runId])
  return answered
}

export interface Selecting {
  /** Absent unless some of the picture's rows are selected. */
  readonly isSelected?: RowTest
  /** Changes with `isSelected`. */
  readonly id?: number
  /** The mark that was named when the selection was made, if that was in this cell. */
  readonly mark?: string
  /** Selects the picture's rows that pass a test, in every picture of the same data. */
  readonly select: (isIn: RowTest, words: string, mark?: string, adds?: boolean) => void
  readonly clear: () => void
}

/** Links a cell's picture, which shows `rowCount` rows, to the notebook's selection. */
export function useSelection(cellId: string, rowCount: number): Selecting {
  const store = use(NotebookContext)!
  const { id, answer: mask } = useAboutSelection('selected', cellId) ?? {}
  const isSelected = useMemo(
    () => (mask?.length === rowCount ? (row: number) => mask[row] === 1 : undefined),
    [mask, rowCount],
  )
  return {
    isSelected,
    id,
    mark: useNotebook(({ selection }) => (selection?.cellId === cellId ? selection.mark : undefined)),
    clear: () => store.setState({ selection: undefined }),
    select: (isIn, words, mark, adds) =>
      void import('./select-rows.ts').then(({ selectRows }) =>
        selectRows(store, { cellId, rowCount, isIn, words, mark, adds }),
      ),
  }
}
