import { lazy, memo, Suspense, useRef } from 'react'
import { plural } from '../../core/words.ts'
import type { Cell } from '../../notebook/document.ts'
import type { StepDeclaration } from '../../notebook/step.ts'
import { useNotebook } from '../editor/context.ts'
import { stepOf, titleOf } from '../editor/wiring.ts'
import { CellInputs } from './cell-inputs.tsx'
import { CellMenu } from './cell-menu.tsx'
import { CellMessages } from './cell-messages.tsx'
import { CellPicture } from './cell-picture.tsx'
import { CellSettings } from './cell-settings.tsx'
import { Contained } from './contained.tsx'
import { FoldButton } from './fold-button.tsx'
import { RunStatus } from './run-status.tsx'
import { statusAttributes, useSettled } from './use-settled.ts'

const ExportMenu = lazy(() => import('./export-menu.tsx'))
const NoteBody = lazy(() => import('./note-body.tsx'))

const CellBody = memo(function CellBody({ cell, step }: { cell: Cell; step: StepDeclaration }) {
  if (step.group === 'Write') {
    return (
      <Suspense>
        <NoteBody cell={cell} />
      </Suspense>
    )
  }
  return (
    <div className="cell-body">
      {(step.model || Object.keys(step.params).length > 0) && <CellSettings cell={cell} step={step} />}
      {step.picture && <CellPicture cell={cell} step={step} canAddCells />}
    </div>
  )
})

export const CellCard = memo(function CellCard({ cell }: { cell: Cell }) {
  const { id } = cell
  const step = useNotebook((notebook) => stepOf(notebook.catalogue, cell.op))
  const title = useNotebook((notebook) => titleOf(notebook, id))
  const state = useNotebook((notebook) => notebook.states.get(id))
  const settled = useSettled(state)
  const card = useRef<HTMLElement>(null)
  const isFolded = cell.view?.folded === true
  const showsInputs = step && step.inputs.length > 0 && !isFolded
  const warningCount = settled?.warnings.length ?? 0
  return (
    <section
      ref={card}
      className="card cell"
      tabIndex={-1}
      aria-label={title}
      {...statusAttributes(id, state, settled)}
    >
      <header className="cell-header">
        <h2 title={step?.summary}>{title}</h2>
        {showsInputs ? (
          <CellInputs cell={cell} step={step} />
        ) : (
          <span className="cell-headline ellipsis">
            {(isFolded || step?.group !== 'Write') && settled?.headline}
            {isFolded && warningCount > 0 && ` · ${plural(warningCount, 'warning')}`}
          </span>
        )}
        <span className="cell-tools">
          {state && <RunStatus cellId={id} state={state} />}
          <Suspense>
            {step?.outputs.some(({ kind }) => kind === 'model') && <ExportMenu cellId={id} title={title} />}
          </Suspense>
          <FoldButton cellId={id} isFolded={isFolded} />
          <CellMenu
            cellId={id}
            title={title}
            showsTable={step?.picture === 'table' || step?.picture === 'profile'}
            card={step?.picture && step.picture !== 'savedModel' && !isFolded ? card : undefined}
          />
        </span>
      </header>
      {step && !isFolded && (
        <Contained subject="This step" shows={cell}>
          <CellBody cell={cell} step={step} />
        </Contained>
      )}
      <CellMessages cell={cell} settled={settled} showsWarnings={!isFolded} />
    </section>
  )
})
