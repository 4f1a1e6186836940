import { Suspense, useCallback, useState } from 'react'
import type { JsonObject } from '../../core/json.ts'
import type { Cell } from '../../notebook/document.ts'
import type { StepDeclaration } from '../../notebook/step.ts'
import { useNotebook } from '../editor/context.ts'
import { setValues } from '../editor/edits.ts'
import { PictureView } from '../views/registry.tsx'
import { Transport } from './transport.tsx'
import { useDrawing } from './use-drawing.ts'
import { usePlayhead } from './use-playhead.ts'

export function CellPicture({ cell, step }: { cell: Cell; step: StepDeclaration }) {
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
  // Beside a file that failed to load, the last table would pass for that file's.
  const loadsFile = step.op === 'File' || step.op === 'Url'
  if ((!drawing || loadsFile) && state?.status === 'error') return null
  if (!drawing && state?.hold) return null
  return (
    <div className={`cell-picture picture-${step.picture}`}>
      {failure && <p className="message message-error">{failure}</p>}
      <figure
        data-stale={drawing !== undefined && drawing.runId !== state?.runId}
        aria-label={drawing?.picture.finding}
      >
        <Suspense>
          {drawing && (
            <PictureView
              picture={drawing.picture}
              cellId={cell.id}
              view={cell.view}
              setView={setView}
              hint={hint}
            />
          )}
        </Suspense>
      </figure>
      {step.model && !step.model.transforms && state && (
        <Transport cellId={cell.id} state={state} playhead={playhead} label={drawing?.label ?? ''} />
      )}
    </div>
  )
}
