import type { CellState } from '../../worker/cell-state.ts'
import { useNotebook } from '../editor/context.ts'
import { applyRemedy } from '../editor/edits.ts'

export function CellMessages({
  cellId,
  state,
}: {
  cellId: string
  state: Pick<CellState, 'error' | 'warnings'>
}) {
  const edit = useNotebook((notebook) => notebook.edit)
  return (
    <div className="messages">
      {state.error && (
        <p className="message message-error" role="alert">
          {state.error.message}
        </p>
      )}
      {state.warnings.map(({ code, message, remedy }) => (
        <p key={`${code} ${message}`} className="message">
          <span>{message}</span>
          {remedy && (
            <button onClick={() => edit((context) => applyRemedy(context, cellId, remedy))}>
              {remedy.label}
            </button>
          )}
        </p>
      ))}
    </div>
  )
}
