import { memo, useDeferredValue } from 'react'
import { limits } from '../../core/limits.ts'
import type { ColumnOutline, TableOutline } from '../../worker/cell-state.ts'
import { ActionMenu } from '../controls/action-menu.tsx'
import { Icon } from '../controls/icon.tsx'
import { Select } from '../controls/select.tsx'
import { comparisonsFor } from './compare-offers.ts'
import { useNotebook } from './context.ts'
import type { Suggestion } from './model-offers.ts'
import { isOfText } from './model-offers.ts'
import { addSteps } from './new-cell.ts'
import type { NotebookState } from './store.ts'
import { looksFor, startNotebook, suggestionsFor } from './suggestions.ts'
import { outlineAt } from './wiring.ts'

const MOST_BUTTONS = 14

/** For a wide table, the columns most likely to be its target: the one marked so, then the last ones. */
function likelyTargets(columns: readonly ColumnOutline[]): readonly ColumnOutline[] {
  if (columns.length <= MOST_BUTTONS) return columns
  const marked = columns.filter(({ role }) => role === 'target')
  return marked.length > 0
    ? marked
    : [...new Set([...columns.filter(({ holdsClasses }) => holdsClasses).slice(-5), columns.at(-1)!])]
}

function StartPanel({ table }: { table: TableOutline }) {
  const edit = useNotebook((state) => state.edit)
  const start = (target?: string) => edit((context) => startNotebook(context, target))
  const columns = table.columns.filter(({ type, role }) => type !== 'text' && role !== 'meta')
  const offered = likelyTargets(columns)
  return (
    <section className="card start-panel" aria-labelledby="start-question">
      <h2 id="start-question">Which column would you like to predict?</h2>
      <p>
        Coppice will set some rows aside,{' '}
        {isOfText(table) ? 'learn from the words of' : 'grow a decision tree on'} the rest, and test it.
      </p>
      <div className="button-row">
        {offered.map(({ name, role }) => (
          <button key={name} className={role === 'target' ? 'primary' : ''} onClick={() => start(name)}>
            <span className="ellipsis">{name}</span>
          </button>
        ))}
        {offered.length < columns.length && (
          <Select
            aria-label="Another column"
            value=""
            options={[{ value: '', label: 'Another column…' }, ...columns.map(({ name }) => name)]}
            onChange={start}
          />
        )}
        <span className="muted">or</span>
        <button onClick={() => start()}>Just explore</button>
      </div>
    </section>
  )
}

interface OffersProps {
  readonly state: NotebookState
  readonly onAnyStep: () => void
}

const outcomesIn = ({ states }: NotebookState) =>
  [...states.values()].map(({ runId, status, stopped }) => [runId, status, stopped]).join()

/** A run's progress changes no offer. */
const offerAlike = ({ state: before }: OffersProps, { state }: OffersProps) =>
  before.notebook === state.notebook && outcomesIn(before) === outcomesIn(state)

const Offers = memo(function Offers({ state, onAnyStep }: OffersProps) {
  const { cells } = state.notebook
  const onlyTable = cells.length === 1 ? outlineAt(state, cells[0].id) : undefined
  const offers = (all: Suggestion[]) =>
    all
      .filter(({ additions }) => cells.length + additions.length <= limits.notebookCells)
      .map(({ label, additions }) => ({
        label,
        run: () => state.edit((context) => addSteps(context, additions)),
      }))
  const { buttons, otherModels } = suggestionsFor(state)
  const menus = {
    'More models': offers(otherModels),
    Compare: offers(comparisonsFor(state)),
    'Look at the data': offers(looksFor(state)),
  }
  return (
    <>
      {onlyTable && <StartPanel table={onlyTable} />}
      <div className="button-row next-steps">
        <span className="muted">Next</span>
        {offers(buttons).map(({ label, run }) => (
          <button key={label} onClick={run}>
            <span className="ellipsis">{label}</span>
          </button>
        ))}
        {Object.entries(menus).map(
          ([label, actions]) =>
            actions.length > 0 && (
              <ActionMenu key={label} label={label} actions={actions}>
                {label} <Icon name="down" />
              </ActionMenu>
            ),
        )}
        <button onClick={onAnyStep}>
          <Icon name="plus" /> Any step
        </button>
      </div>
    </>
  )
}, offerAlike)

export function NextSteps({ onAnyStep }: Pick<OffersProps, 'onAnyStep'>) {
  const latest = useNotebook((all) => all)
  // While a slider moves, the picture comes first.
  const deferred = useDeferredValue(latest)
  const hasSameCells = deferred.notebook.cells.length === latest.notebook.cells.length
  return <Offers state={hasSameCells ? deferred : latest} onAnyStep={onAnyStep} />
}
