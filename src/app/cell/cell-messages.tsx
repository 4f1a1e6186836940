import { use } from 'react'
import { readsFile } from '../../core/file-references.ts'
import type { Cell } from '../../notebook/document.ts'
import type { CellState } from '../../worker/cell-state.ts'
import { FileButton } from '../controls/file-button.tsx'
import { NotebookContext, useNotebook } from '../editor/context.ts'
import { applyRemedy } from '../editor/edits.ts'

interface CellMessagesProps {
  readonly cell: Cell
  readonly settled?: CellState
  readonly showsWarnings: boolean
}

export function CellMessages({ cell, settled, showsWarnings }: CellMessagesProps) {
  const store = use(NotebookContext)!
  const { edit, command } = store.getState()
  const hold = useNotebook((notebook) => notebook.states.get(cell.id)?.hold)
  const { error, warnings = [] } = settled ?? {}
  const wantsFile = readsFile(cell.op) && error?.code === 'missing-file'
  const mayPass = error?.code === 'internal' || error?.code === 'out-of-memory'
  const give = async (file: File) => (await import('../editor/add-file.ts')).replaceFile(store, cell, file)
  return (
    <div className="messages">
      {hold && (
        <p className="message" role="status">
          <span>{hold.message}</span>
          <button className="primary" onClick={() => command(cell.id, 'resume')}>
            <span className="ellipsis">{hold.action}</span>
          </button>
        </p>
      )}
      {error && (
        <p className="message message-error">
          <span role="alert">{error.message}</span>
          {wantsFile && <FileButton onFile={(file) => void give(file)}>Choose the file</FileButton>}
          {mayPass && <button onClick={() => command(cell.id, 'retry')}>Run again</button>}
        </p>
      )}
      {showsWarnings &&
        warnings.map(({ code, message, remedy }) => (
          <p key={`${code} ${message}`} className="message">
            <span>{message}</span>
            {remedy && (
              <button onClick={() => edit((context) => applyRemedy(context, cell.id, remedy))}>
                {remedy.label}
              </button>
            )}
          </p>
        ))}
    </div>
  )
}
