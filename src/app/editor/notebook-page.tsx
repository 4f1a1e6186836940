import { useEffect, useState } from 'react'
import { CellCard } from '../cell/cell-card.tsx'
import { Icon } from '../controls/icon.tsx'
import { useNotebook } from './context.ts'
import { NextSteps } from './next-steps.tsx'
import { NotebookBar } from './notebook-bar.tsx'
import { StepPicker } from './step-picker.tsx'
import { titleOf } from './wiring.ts'
import '../styles/notebook.css'

function useUndoKeys() {
  const undo = useNotebook((state) => state.undo)
  const redo = useNotebook((state) => state.redo)
  useEffect(() => {
    function onKeyDown(event: KeyboardEvent) {
      const key = event.key.toLowerCase()
      // Text fields have an undo of their own.
      const isTyping =
        event.target instanceof Element && event.target.matches('textarea, [type=text], [type=search]')
      if (isTyping || !(event.ctrlKey || event.metaKey) || (key !== 'z' && key !== 'y')) return
      event.preventDefault()
      if (key === 'y' || event.shiftKey) redo()
      else undo()
    }
    addEventListener('keydown', onKeyDown)
    return () => removeEventListener('keydown', onKeyDown)
  }, [undo, redo])
}

function OutlineItem({ id, isCurrent, onGo }: { id: string; isCurrent: boolean; onGo: () => void }) {
  const title = useNotebook((state) => titleOf(state, id))
  const status = useNotebook((state) => state.states.get(id)?.status)
  return (
    <button className="outline-item" aria-current={isCurrent} onClick={onGo}>
      <span>{title}</span>
      {(status === 'running' || status === 'error') && (
        <span className={`dot dot-${status}`} role="img" aria-label={status} />
      )}
    </button>
  )
}

/** For tests and scripts: the cells' statuses are still those from before the latest edit. */
function BehindMark() {
  return <span hidden data-behind={useNotebook((state) => state.isBehind)} />
}

function reveal(id: string, block: ScrollLogicalPosition): void {
  const card = document.querySelector<HTMLElement>(`[data-cell="${CSS.escape(id)}"]`)
  card?.focus({ preventScroll: true })
  card?.scrollIntoView({ block })
}

export function NotebookPage() {
  const { cells, title } = useNotebook((state) => state.notebook)
  const added = useNotebook((state) => state.added)
  const [current, setCurrent] = useState<string>()
  const [isPicking, setIsPicking] = useState(false)
  useUndoKeys()
  useEffect(() => {
    if (added !== undefined) reveal(added, 'nearest')
  }, [added])

  return (
    <>
      <NotebookBar />
      <div className="workbench">
        <nav className="outline" aria-label="Steps">
          {cells.map(({ id }) => (
            <OutlineItem
              key={id}
              id={id}
              isCurrent={id === (current ?? cells[0].id)}
              onGo={() => reveal(id, 'start')}
            />
          ))}
          <button className="outline-item outline-add" onClick={() => setIsPicking(true)}>
            <Icon name="plus" /> Add a step
          </button>
        </nav>
        <main
          className="cells"
          onFocus={({ target }) =>
            setCurrent((before) => target.closest<HTMLElement>('[data-cell]')?.dataset.cell ?? before)
          }
        >
          <h1 className="visually-hidden">{title || 'Untitled notebook'}</h1>
          {cells.map((cell) => (
            <CellCard key={cell.id} cell={cell} />
          ))}
          <NextSteps onAnyStep={() => setIsPicking(true)} />
        </main>
      </div>
      <BehindMark />
      <StepPicker isOpen={isPicking} onClose={() => setIsPicking(false)} />
    </>
  )
}
