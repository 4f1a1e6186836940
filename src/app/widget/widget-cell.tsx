import { lazy, Suspense } from 'react'
import type { Cell } from '../../notebook/document.ts'
import { CellMessages } from '../cell/cell-messages.tsx'
import { CellPicture } from '../cell/cell-picture.tsx'
import { FoldButton } from '../cell/fold-button.tsx'
import { RunStatus } from '../cell/run-status.tsx'
import { statusAttributes, useSettled } from '../cell/use-settled.ts'
import { useNotebook } from '../editor/context.ts'
import { setValues } from '../editor/edits.ts'
import { outlineAt, stepOf, titleOf } from '../editor/wiring.ts'
import { SettingControl } from '../param-editors/registry.tsx'
import type { Setting } from './choices.ts'

const Prose = lazy(() => import('../cell/prose.tsx'))

function Control({ setting: { cell, field, name, spec } }: { setting: Setting }) {
  const edit = useNotebook((state) => state.edit)
  const table = useNotebook((state) => outlineAt(state, cell.inputs?.table))
  return (
    <SettingControl
      cell={cell}
      spec={spec}
      table={table}
      value={cell[field]?.[name] === undefined ? spec.default : cell[field][name]}
      onChange={(value) => edit((context) => setValues(context, cell.id, field, { [name]: value }))}
    />
  )
}

interface WidgetCellProps {
  readonly cell: Cell
  readonly settings: readonly Setting[]
  /** A cell that the author has named is always open. */
  readonly canFold: boolean
}

/** A cell as a figure: nothing to rewire, move or delete. */
export function WidgetCell({ cell, settings, canFold }: WidgetCellProps) {
  const step = useNotebook((notebook) => stepOf(notebook.catalogue, cell.op))
  const title = useNotebook((notebook) => titleOf(notebook, cell.id))
  const state = useNotebook((notebook) => notebook.states.get(cell.id))
  const settled = useSettled(state)
  const isFolded = canFold && cell.view?.folded === true
  const isNote = step?.group === 'Write'
  return (
    <section className="cell" aria-label={title} {...statusAttributes(cell.id, state, settled)}>
      {isNote ? (
        <div className="note-body">
          <Suspense>
            <Prose cell={cell} />
          </Suspense>
        </div>
      ) : (
        <header className="cell-header">
          <h2 title={step?.summary}>{title}</h2>
          <span className="cell-headline ellipsis">{settled?.headline}</span>
          <span className="cell-tools">
            {state && <RunStatus cellId={cell.id} state={state} />}
            {canFold && <FoldButton cellId={cell.id} isFolded={isFolded} />}
          </span>
        </header>
      )}
      {step && !isNote && !isFolded && (
        <div className="cell-body">
          {settings.length > 0 && (
            <div className="settings">
              {settings.map((setting) => (
                <Control key={`${setting.cell.id} ${setting.field} ${setting.name}`} setting={setting} />
              ))}
            </div>
          )}
          {step.picture && <CellPicture cell={cell} step={step} />}
        </div>
      )}
      <CellMessages cell={cell} settled={settled} showsWarnings={!isFolded} />
    </section>
  )
}
