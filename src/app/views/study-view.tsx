import { useState } from 'react'
import type { CSSProperties } from 'react'
import { Legend } from '../../charts/legend.tsx'
import { ShareBars } from '../../charts/share-bars.tsx'
import { Sized } from '../../charts/sized.tsx'
import { ParallelCoordinates, StudyHistory, StudySlice } from '../../charts/study-charts.tsx'
import { rankedTrials } from '../../charts/study-frame.ts'
import type { JsonObject } from '../../core/json.ts'
import { formatCount } from '../../core/words.ts'
import type { StudyPicture } from '../../notebook/pictures/study.ts'
import { useNotebook } from '../editor/context.ts'
import { setValues } from '../editor/edits.ts'
import { modelOf } from '../editor/wiring.ts'
import { addStyles } from '../lazy-styles.ts'
import css from '../styles/study.css?inline'
import { ViewChoices } from './parts.tsx'
import type { ViewProps } from './view-props.ts'

addStyles(css)

const MORE_TRIALS = 20
const MOST_LISTED = 100
const MOST_BARS = 8

function Actions({ picture: { algorithm, best, end, room, trials }, cellId }: ViewProps<StudyPicture>) {
  const edit = useNotebook((state) => state.edit)
  const command = useNotebook((state) => state.command)
  const isStopped = useNotebook((state) => state.states.get(cellId)?.stopped)
  const model = useNotebook((state) =>
    modelOf(
      state,
      state.notebook.cells.find(({ id }) => id === cellId),
    ),
  )
  const more = Math.min(MORE_TRIALS, room)
  const limitOf = (count: number) => ({ trials: count, seconds: null, patience: null })
  const limitTo = (count: number) => edit((context) => setValues(context, cellId, 'params', limitOf(count)))
  const apply = (params: JsonObject) =>
    edit((context) => {
      const notebook = setValues(context, model!.id, 'params', params)
      // Changing the model starts this cell afresh, which must not set a stopped search going again.
      return end ? notebook : setValues({ notebook }, cellId, 'params', limitOf(trials.length))
    })
  return (
    <div className="study-actions" data-no-export>
      {isStopped && <button onClick={() => command(cellId, 'retry')}>Continue</button>}
      {isStopped && best && <button onClick={() => limitTo(trials.length)}>Finish here</button>}
      {end && more > 0 && <button onClick={() => limitTo(trials.length + more)}>Try {more} more</button>}
      {best && model?.op === algorithm && (
        <button className="primary" disabled={best.isApplied} onClick={() => apply(best.params)}>
          {best.isApplied ? 'The best is applied' : 'Apply the best'}
        </button>
      )}
    </div>
  )
}

function TrialTable({ study, onPoint }: { study: StudyPicture; onPoint: (number?: number) => void }) {
  const { axes, scoreLabel, trials, best } = study
  return (
    // oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- it scrolls, so the keyboard must reach it
    <div className="study-trials" role="region" aria-label="Trials, best first" tabIndex={0} data-no-export>
      <table onPointerLeave={() => onPoint()}>
        <thead>
          <tr>
            {['Trial', scoreLabel, ...axes.map(({ label }) => label), 'Outcome'].map((label, index) => (
              <th key={index} scope="col">
                {label}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rankedTrials(study)
            .slice(0, MOST_LISTED)
            .map(({ number, score, settings, status, error }) => (
              <tr key={number} data-best={number === best?.number} onPointerEnter={() => onPoint(number)}>
                <th scope="row">{number}</th>
                {[score, ...settings].map((text, index) => (
                  <td key={index}>{text}</td>
                ))}
                <td title={error}>
                  {number === best?.number
                    ? 'Best'
                    : { complete: '', pruned: 'Cut short', failed: 'Failed' }[status]}
                </td>
              </tr>
            ))}
        </tbody>
      </table>
      {trials.length > MOST_LISTED && (
        <small>
          The best {MOST_LISTED} of {formatCount(trials.length)}. The cell's menu downloads them all.
        </small>
      )}
    </div>
  )
}

export default function StudyView(props: ViewProps<StudyPicture>) {
  const { picture: study } = props
  const { figure, meaning, comparison, axes, importances, slice, scoreLabel, domain, isShare, trials } = study
  const [lit, setLit] = useState<number>()
  const lack = (
    <p className="study-lack muted">
      {trials.length < 5 ? 'This needs a few more trials.' : 'The trials do not differ enough to tell.'}
    </p>
  )
  const landscape = slice ? <Sized>{(size) => <StudySlice {...{ size, study, lit, slice }} />}</Sized> : lack
  const barsStyle = { '--bars': Math.min(axes.length, MOST_BARS) } as CSSProperties
  const [low, high] = domain.map((end) => (isShare ? 100 * end : end))
  const scale = study.isHigherBetter ? ([low, high] as const) : ([high, low] as const)
  return (
    <>
      <div className="study-head">
        <p className="verdict">
          <strong>{figure}</strong> <span>{meaning}</span> <span className="muted">{comparison}</span>
        </p>
        <Actions {...props} />
      </div>
      <div className="study-panes" style={barsStyle}>
        <Sized>{(size) => <StudyHistory {...{ size, study, lit }} />}</Sized>
        {axes.length === 1 && landscape}
        {axes.length > 1 && !importances && lack}
        {axes.length > 1 && importances && (
          <Sized className="study-bars">
            {(size) => (
              <ShareBars size={size} title="What moves the score" bars={importances.slice(0, MOST_BARS)} />
            )}
          </Sized>
        )}
      </div>
      {axes.length > 1 && (
        <>
          <div className="view-bar">
            <Legend
              colouring={{ kind: 'amounts', name: isShare ? `${scoreLabel} (%)` : scoreLabel, domain: scale }}
            />
            <ViewChoices {...props} />
          </div>
          <div className="study-panes">
            <Sized>{(size) => <ParallelCoordinates {...{ size, study, lit }} />}</Sized>
            {landscape}
          </div>
        </>
      )}
      <TrialTable study={study} onPoint={setLit} />
    </>
  )
}
