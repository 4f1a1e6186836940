import { scoreAxis } from '../../../charts/score-axis.ts'
import { ScoreTrack, TrackTicks } from '../../../charts/score-track.tsx'
import type { FoldsPicture } from '../../../notebook/pictures/comparing/board.ts'
import type { ViewProps } from '../view-props.ts'
import './styles.ts'

function Strip({ roles }: { roles: Uint8Array }) {
  const marks = (role: number) =>
    Array.from(roles, (own, at) => (own === role ? `M${at} 0h1v1h-1Z` : '')).join('')
  return (
    <svg className="fold-strip" viewBox={`0 0 ${roles.length} 1`} preserveAspectRatio="none" aria-hidden>
      <path className="fold-train" d={marks(1)} />
      <path className="fold-test" d={marks(2)} />
    </svg>
  )
}

export default function FoldsView({ picture }: ViewProps<FoldsPicture>) {
  const { figure, spread, meaning, baseline, rows, scale, mean, foldCount } = picture
  const axis = scoreAxis([mean, ...rows.map(({ score }) => score)], scale, 3)
  return (
    <>
      <p className="verdict folds-verdict">
        <span>
          <strong>{figure}</strong> {spread} {meaning}
        </span>
        <span className="muted">{baseline}</span>
      </p>
      <table className="score-board folds">
        <thead>
          <tr>
            <th scope="col">Fold</th>
            <td className="strip ellipsis">{picture.order} →</td>
            <td className="track">
              <TrackTicks axis={axis} />
            </td>
            <th scope="col" className="score">
              {scale.label}
            </th>
          </tr>
        </thead>
        <tbody>
          {rows.map((row, fold) => (
            <tr key={fold}>
              <th scope="row">{fold + 1}</th>
              <td className="strip">
                <Strip roles={row.roles} />
              </td>
              <td className="track">
                <ScoreTrack axis={axis} mean={row.score} guide={mean} />
              </td>
              <td className="score">{row.figure}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <figcaption className="muted">
        Each fold is tested on its green rows, and trained on its grey ones.{' '}
        <span className="about-track">
          The dashed line is the mean{foldCount > rows.length && ` of all ${foldCount} folds`}.
        </span>
      </figcaption>
    </>
  )
}
