// Runs that have been replaced, kept while the notebook is open, to compare with the one on show.
import { use, useEffect, useReducer } from 'react'
import { figureOf } from '../../../charts/network/run-curves.tsx'
import type { Json } from '../../../core/json.ts'
import type { Param, ParamSchema } from '../../../core/params.ts'
import type { NetworkPicture } from '../../../notebook/pictures/network/picture.ts'
import type { Series } from '../../../notebook/pictures/shapes.ts'
import { NotebookContext, useNotebook } from '../../editor/context.ts'
import { setValues } from '../../editor/edits.ts'
import type { NotebookStore } from '../../editor/store.ts'
import { useSchema } from './layer-controls.tsx'

const MOST_RUNS = 4
// The runs that a slider passes through are not worth keeping.
const LEAST_SHOWN_MS = 700

type Run = NetworkPicture['run']

export interface KeptRun extends Run {
  /** The validation curves, if there are any. */
  readonly curves: Series
  readonly scores: Series
}

// Not in React's state, so that they outlast a folded cell or a failed run.
const notebooks = new WeakMap<NotebookStore, Map<string, { runs: KeptRun[]; id?: number; since: number }>>()

function shelfFor(store: NotebookStore, cellId: string) {
  if (!notebooks.has(store)) notebooks.set(store, new Map())
  const cells = notebooks.get(store)!
  if (!cells.has(cellId)) cells.set(cellId, { runs: [], since: 0 })
  return cells.get(cellId)!
}

function keep(
  shelf: ReturnType<typeof shelfFor>,
  { run, curves, scores }: NetworkPicture,
): (() => void) | undefined {
  if (shelf.id !== run.id) Object.assign(shelf, { id: run.id, since: performance.now() })
  if (curves.extent.length === 0) return undefined
  const kept = { ...run, curves: curves.extent.at(-1)!, scores: scores.extent.at(-1)! }
  // When the picture is replaced.
  return () => {
    if (performance.now() - shelf.since < LEAST_SHOWN_MS) return
    shelf.runs = [kept, ...shelf.runs.filter(({ id }) => id !== run.id)].slice(0, MOST_RUNS + 1)
  }
}

export function useEarlierRuns(
  cellId: string,
  picture: NetworkPicture,
): [runs: KeptRun[], forget: () => void] {
  const store = use(NotebookContext)!
  const [, refresh] = useReducer((count: number) => count + 1, 0)
  const { id, subject } = picture.run
  useEffect(() => keep(shelfFor(store, cellId), picture), [store, cellId, picture])
  useEffect(refresh, [refresh, id])
  function forget(): void {
    Object.assign(shelfFor(store, cellId), { runs: [] })
    refresh()
  }
  const runs = shelfFor(store, cellId).runs.filter((run) => run.id !== id && run.subject === subject)
  return [runs.slice(0, MOST_RUNS), forget]
}

function valueInWords(spec: Param, value: Json): string {
  if (spec.kind === 'choice') return spec.options.find((option) => option.value === value)?.label ?? ''
  if (typeof value === 'boolean') return value ? 'on' : 'off'
  return (
    JSON.stringify(value)
      .replaceAll(/[[\]"]/g, '')
      .replaceAll(',', ', ') || 'none'
  )
}

function changes({ params }: Run, current: Run): [name: string, value: Json][] {
  return Object.entries(params).filter(
    ([name, value]) => JSON.stringify(value) !== JSON.stringify(current.params[name]),
  )
}

function differences(run: Run, current: Run, schema: ParamSchema): string {
  const words = changes(run, current).flatMap(([name, value]) =>
    name in schema ? `${schema[name].label} ${valueInWords(schema[name], value)}` : [],
  )
  return words.join('; ') || 'Other data, preparation or seed'
}

interface EarlierRunsProps {
  readonly cellId: string
  readonly picture: NetworkPicture
  readonly runs: readonly KeptRun[]
  readonly onLight: (id: number | undefined) => void
  readonly onForget: () => void
}

export function EarlierRuns({ cellId, picture, runs, onLight, onForget }: EarlierRunsProps) {
  const schema = useSchema(cellId) ?? {}
  const edit = useNotebook((state) => state.edit)
  const restore = (run: Run) =>
    edit((context) => setValues(context, cellId, 'params', Object.fromEntries(changes(run, picture.run))))
  return (
    <div className="earlier-runs">
      <div className="run-key">
        {picture.curves.extent.map(({ label }, index) => (
          <span key={label}>
            <svg width={16} height={8} className={`series series-${index}`} aria-hidden="true">
              <path d="M0 4h16" />
            </svg>
            {label}
          </span>
        ))}
      </div>
      <div className="earlier-heading" data-no-export>
        <strong>Earlier runs</strong>
        {runs.length > 0 && (
          <button className="quiet" onClick={onForget}>
            Forget
          </button>
        )}
      </div>
      {runs.length === 0 && (
        <small data-no-export>Change a setting, and this run stays behind as a faint curve.</small>
      )}
      {runs.map((run) => {
        const words = differences(run, picture.run, schema)
        const [light, dim] = [() => onLight(run.id), () => onLight(undefined)]
        return (
          <button
            key={run.id}
            className="quiet"
            title={`${words}. Press to go back to these settings. The score is on ${run.scores.label} rows.`}
            {...{ onMouseEnter: light, onFocus: light, onMouseLeave: dim, onBlur: dim }}
            onClick={() => restore(run)}
          >
            <span className="ellipsis">{words}</span>{' '}
            <span className="number">{figureOf(picture.scores.yLabel, run.scores.y.at(-1)!)}</span>
          </button>
        )
      })}
    </div>
  )
}
