import { use } from 'react'
import { formatCount, plural } from '../../core/words.ts'
import type { Cell } from '../../notebook/document.ts'
import type { StepDeclaration } from '../../notebook/step.ts'
import { download } from '../download.ts'
import { NotebookContext, useNotebook } from '../editor/context.ts'
import { addStep } from '../editor/new-cell.ts'
import { findSource, titleOf } from '../editor/wiring.ts'
import { addStyles } from '../lazy-styles.ts'
import { attempt } from '../notices.tsx'
import css from '../styles/selection.css?inline'
import { Differences } from '../views/contrast-cards.tsx'
import { explorerOf, useAboutSelection } from './use-selection.ts'

addStyles(css)

interface SelectionPanelProps {
  readonly cell: Cell
  readonly step: StepDeclaration
  readonly canAddCells?: boolean
}

/** Under the picture in which rows were selected: how many, what sets them apart, and what to do with them. */
export default function SelectionPanel({ cell, step, canAddCells }: SelectionPanelProps) {
  const store = use(NotebookContext)!
  const selection = useNotebook((state) => state.selection)
  const count = useAboutSelection('count', cell.id)?.answer
  const profile = useAboutSelection('profile', cell.id)
  if (!selection || !count) return null
  const explorer = () => explorerOf(store.getState().session)

  async function makeTable(): Promise<void> {
    const params = await (await explorer()).stepParams(cell.id)
    if (!params) return
    store.getState().edit((context) => {
      // The cell's own table has its clusters or coordinates too.
      const own = step.group === 'Look' ? undefined : findSource(context, 'table', `${cell.id}.table`)
      return addStep(context, 'SelectedRows', {
        inputs: { table: own?.reference ?? cell.inputs!.table },
        params,
      })
    })
    clear()
  }
  async function save(): Promise<void> {
    const csv = await (await explorer()).selectedCsv(cell.id)
    if (csv) download(csv, `${titleOf(store.getState(), cell.id)} selection`, 'csv')
  }
  const clear = () => store.setState({ selection: undefined })

  return (
    <div className="selection" role="group" aria-label="Selection">
      <div className="selection-bar">
        <p role="status">
          <strong>
            {formatCount(count.selected)} of {plural(count.rows, 'row')} selected
          </strong>{' '}
          <span className="muted">{selection.words}</span>
        </p>
        <div className="button-row">
          {canAddCells && <button onClick={() => void attempt(makeTable)}>Make a table</button>}
          <button onClick={() => void attempt(save)}>Download as CSV</button>
          <button onClick={clear}>Clear</button>
        </div>
      </div>
      <div aria-busy={profile?.id !== selection.id}>
        {profile?.answer && <Differences contrast={profile.answer} colour="var(--accent-mid)" />}
      </div>
    </div>
  )
}
