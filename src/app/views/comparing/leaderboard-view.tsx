import { useEffect } from 'react'
import { scoreAxis } from '../../../charts/score-axis.ts'
import { ScoreTrack } from '../../../charts/score-track.tsx'
import { limits } from '../../../core/limits.ts'
import type { BoardRow, LeaderboardPicture } from '../../../notebook/pictures/comparing/board.ts'
import { Icon } from '../../controls/icon.tsx'
import { addRecipe } from '../../editor/compare-offers.ts'
import { useNotebook } from '../../editor/context.ts'
import type { ViewProps } from '../view-props.ts'
import { ScoreHeading } from './score-heading.tsx'
import './styles.ts'

const STATUS_WORDS = { waiting: '', running: '', done: '', failed: 'Failed', 'out-of-time': 'Out of time' }

export default function LeaderboardView({ picture, cellId, canAddCells }: ViewProps<LeaderboardPicture>) {
  const { rows, baseline, scale, isFinished } = picture
  const edit = useNotebook((state) => state.edit)
  const hasRoom = useNotebook(({ notebook }) => notebook.cells.length + 2 <= limits.notebookCells)
  const canAdd = canAddCells && hasRoom
  // Only for a search that the reader has just asked for: never on opening a notebook, or after undo or an edit.
  const wasAsked = useNotebook(
    ({ added, notebook }) =>
      added === cellId && notebook.cells.find(({ id }) => id === cellId)?.op === 'FindModel',
  )
  const winner = isFinished && wasAsked && canAdd ? rows[0].cell : undefined
  useEffect(() => {
    if (winner) edit((context) => addRecipe(context, cellId, winner))
  }, [winner, edit, cellId])

  const isShown = ({ status }: BoardRow) => status === 'done' || status === 'running'
  const axis = scoreAxis(
    rows.filter(isShown).flatMap(({ scores, mean }) => [mean, ...scores]),
    scale,
    3,
  )
  return (
    <>
      <table className="score-board leaderboard">
        <thead>
          <tr>
            <th scope="col">Model</th>
            <ScoreHeading axis={axis} scale={scale} />
            <th scope="col" className="time" title="To fit and score one fold">
              Time
            </th>
            {canAdd && <td className="add" aria-label="Add as a cell" />}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, place) => (
            <tr key={row.index} data-standing={row.status} data-best={place === 0 && row.status === 'done'}>
              <th scope="row">
                {row.label}
                {row.isClose && (
                  <span
                    className="muted"
                    role="img"
                    aria-label="as good as the best"
                    title="These folds cannot tell it from the best"
                  >
                    {'\u00a0≈'}
                  </span>
                )}
                {row.note && (
                  <small className={row.status === 'failed' ? '' : 'ellipsis'} title={row.note}>
                    {row.note}
                  </small>
                )}
              </th>
              <td className="track">
                <ScoreTrack {...(isShown(row) ? row : { mean: NaN })} axis={axis} guide={scale.baseline} />
              </td>
              <td className="score">
                {isShown(row) && row.figure}{' '}
                <span className="muted">{isShown(row) ? row.spread : STATUS_WORDS[row.status]}</span>
              </td>
              <td className="time muted">{row.time}</td>
              {canAdd && (
                <td className="add" data-no-export>
                  {row.status === 'done' && (
                    <button
                      className="quiet"
                      aria-label={`Add ${row.label} as a cell`}
                      title="Add as a cell"
                      onClick={() => edit((context) => addRecipe(context, cellId, row.cell))}
                    >
                      <Icon name="plus" />
                    </button>
                  )}
                </td>
              )}
            </tr>
          ))}
        </tbody>
        <tfoot>
          <tr>
            <th scope="row">{baseline.label}</th>
            <td className="track">
              <ScoreTrack {...baseline} axis={axis} guide={scale.baseline} />
            </td>
            <td className="score">
              {baseline.figure} {baseline.spread}
            </td>
            <td className="time" colSpan={canAdd ? 2 : 1} aria-label="No time" />
          </tr>
        </tfoot>
      </table>
      <figcaption>
        <strong>{picture.finding}</strong> <span className="muted">{picture.caption}</span>
      </figcaption>
    </>
  )
}
