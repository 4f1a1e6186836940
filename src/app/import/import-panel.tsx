import { useEffect, useState } from 'react'
import type { ReadReport } from '../../formats/read-table.ts'
import type { Cell } from '../../notebook/document.ts'
import type { ImportDescription } from '../../notebook/sources/describe-import.ts'
import type { CellState } from '../../worker/cell-state.ts'
import { CellMessages } from '../cell/cell-messages.tsx'
import { RunStatus } from '../cell/run-status.tsx'
import { ModalDialog } from '../controls/modal-dialog.tsx'
import { useNotebook } from '../editor/context.ts'
import { changeCell } from '../editor/edits.ts'
import { titleOf } from '../editor/wiring.ts'
import {
  choicesOf,
  chooseForColumns,
  chooseForFile,
  countChoices,
  GUESS_COLUMN,
  resetAll,
} from './choices.ts'
import { ColumnChoiceList } from './column-choices.tsx'
import { FileChoices } from './file-choices.tsx'

interface Described {
  readonly description?: ImportDescription
  /** The state that was described. Its words stay up while the file is read again. */
  readonly outcome?: CellState
  /** Outlives a failure, so that a sheet that cannot be read can be swapped for another. */
  readonly lastReport?: ReadReport
}

function useDescription(cellId: string, state: CellState | undefined, search: string): Described {
  const session = useNotebook((notebook) => notebook.session)
  const [described, setDescribed] = useState<Described>({})
  const outcome = state?.status === 'done' || state?.status === 'error' ? state : undefined
  useEffect(() => {
    if (!outcome) return undefined
    let isWanted = true
    void session
      .then((remote) => remote.describeImport(cellId, search))
      .then((description) => {
        if (isWanted)
          setDescribed(({ lastReport }) => ({
            description,
            outcome,
            lastReport: description?.report ?? lastReport,
          }))
      })
    return () => void (isWanted = false)
  }, [session, cellId, outcome, search])
  return described
}

function FirstLines({ lines, headerRow }: { lines: readonly string[]; headerRow?: number }) {
  return (
    <div className="import-lines" role="region" aria-label="The first lines, as written" tabIndex={0}>
      {lines.map((line, index) => (
        <div key={index} data-header={index + 1 === headerRow}>
          <span className="muted">{index + 1}</span>
          {line.replaceAll('\t', ' → ')}
        </div>
      ))}
    </div>
  )
}

export default function ImportPanel({ cell, onClose }: { cell: Cell; onClose: () => void }) {
  const edit = useNotebook((notebook) => notebook.edit)
  const title = useNotebook((notebook) => titleOf(notebook, cell.id))
  const state = useNotebook((notebook) => notebook.states.get(cell.id))
  const [search, setSearch] = useState('')
  const { description, outcome, lastReport } = useDescription(cell.id, state, search)
  const { report, lines = [], unused = [] } = description ?? {}
  const chosen = choicesOf(cell)
  const change = (changes: (cell: Cell) => Partial<Cell>) =>
    edit((context) => changeCell(context, cell.id, changes))
  return (
    <ModalDialog title={`Import choices: ${title}`} className="import-panel" onClose={onClose}>
      <div className="import-body">
        <FileChoices
          chosen={chosen}
          report={lastReport}
          hasFailed={!report}
          isText={lines.length > 0}
          onChoose={(changes) => change((current) => chooseForFile(current, changes))}
        />
        <div className="import-result" data-failed={!report}>
          {lines.length > 0 && <FirstLines lines={lines} headerRow={report?.choices.headerRow} />}
          {outcome && <CellMessages cell={cell} settled={outcome} showsWarnings />}
          {unused.length > 0 && (
            <p>
              <button onClick={() => change((current) => chooseForColumns(current, unused, GUESS_COLUMN))}>
                Forget the unused choices
              </button>
            </p>
          )}
          {description && report && (
            <ColumnChoiceList
              cell={cell}
              description={description}
              search={search}
              onSearch={setSearch}
              onChoose={(names, changes) => change((current) => chooseForColumns(current, names, changes))}
            />
          )}
        </div>
      </div>
      <div className="dialog-actions">
        <span className="muted ellipsis" role="status">
          {outcome?.headline}
        </span>
        {state && <RunStatus cellId={cell.id} state={state} />}
        <button
          disabled={countChoices(chosen) === 0 && cell.target === undefined}
          onClick={() => change(resetAll)}
        >
          Reset all
        </button>
        <button className="primary" onClick={onClose}>
          Done
        </button>
      </div>
    </ModalDialog>
  )
}
