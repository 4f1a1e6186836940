import { lazy, Suspense, useCallback, useState } from 'react'
import { HiddenClassesContext } from '../../charts/hidden-classes.ts'
import type { HiddenClasses } from '../../charts/hidden-classes.ts'
import { readsFile } from '../../core/file-references.ts'
import type { JsonObject } from '../../core/json.ts'
import type { Cell } from '../../notebook/document.ts'
import type { StepDeclaration } from '../../notebook/step.ts'
import { useNotebook } from '../editor/context.ts'
import { setValues } from '../editor/edits.ts'
import { PickedRowContext } from '../views/picked-row.ts'
import { PictureView } from '../views/registry.tsx'
import { Contained } from './contained.tsx'
import { Transport } from './transport.tsx'
import { useDrawing } from './use-drawing.ts'
import { usePlayhead } from './use-playhead.ts'

const TryRow = lazy(() => import('../try-row/try-row.tsx'))
const SelectionPanel = lazy(() => import('../explore/selection-panel.tsx'))

interface CellPictureProps {
  readonly cell: Cell
  readonly step: StepDeclaration
  readonly canAddCells?: boolean
}

export function CellPicture({ cell, step, canAddCells }: CellPictureProps) {
  const state = useNotebook((notebook) => notebook.states.get(cell.id))
  const edit = useNotebook((notebook) => notebook.edit)
  const [hints, setHints] = useState<JsonObject>({})
  const playhead = usePlayhead(state)
  const { drawing, failure } = useDrawing(cell.id, playhead.frame, { ...cell.view, ...hints })
  const setView = useCallback(
    (values: JsonObject) => edit((context) => setValues(context, cell.id, 'view', values)),
    [edit, cell.id],
  )
  const hint = useCallback((values: JsonObject) => setHints((before) => ({ ...before, ...values })), [])
  const [start, setStart] = useState<{ row?: number }>({})
  const startFrom = useCallback((row: number) => setStart({ row }), [])
  const hiddenClasses = useState<HiddenClasses>()
  const hasSelection = useNotebook(({ selection }) => selection?.cellId === cell.id)
  const canTry = step.model?.task === 'classification' || step.model?.task === 'regression'
  const isTrying = canTry && cell.view?.tryRow === true
  // Beside a file that failed to load, the last table would pass for that file's.
  const loadsFile = readsFile(step.op) || step.op === 'Url'
  if ((!drawing || loadsFile) && state?.status === 'error') return null
  if (!drawing && state?.hold) return null
  return (
    <div className={`cell-picture picture-${step.picture}`}>
      {failure && <p className="message message-error">{failure}</p>}
      <figure
        data-stale={drawing !== undefined && drawing.runId !== state?.runId}
        aria-label={drawing?.picture.finding}
      >
        <Contained subject="The picture" shows={drawing}>
          <Suspense>
            {drawing && (
              <PickedRowContext value={isTrying ? startFrom : undefined}>
                <HiddenClassesContext value={hiddenClasses}>
                  <PictureView
                    picture={drawing.picture}
                    cellId={cell.id}
                    canAddCells={canAddCells}
                    view={cell.view}
                    setView={setView}
                    hint={hint}
                  />
                </HiddenClassesContext>
              </PickedRowContext>
            )}
          </Suspense>
        </Contained>
      </figure>
      {step.model && !step.model.transforms && state && (
        <Transport cellId={cell.id} state={state} playhead={playhead} label={drawing?.label ?? ''}>
          {canTry && (
            <button aria-expanded={isTrying} onClick={() => setView({ tryRow: !isTrying })}>
              Try a row
            </button>
          )}
        </Transport>
      )}
      <Suspense>{hasSelection && <SelectionPanel {...{ cell, step, canAddCells }} />}</Suspense>
      <Suspense>
        {isTrying && <TryRow cellId={cell.id} frame={playhead.frame} {...{ start, setStart, hint }} />}
      </Suspense>
    </div>
  )
}
