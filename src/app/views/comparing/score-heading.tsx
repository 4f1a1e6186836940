import type { ScoreAxis } from '../../../charts/score-axis.ts'
import { TrackTicks } from '../../../charts/score-track.tsx'
import type { ScoreScale } from '../../../notebook/pictures/comparing/board.ts'

/** The two cells above a table's tracks and its scores. */
export function ScoreHeading({ axis, scale }: { axis: ScoreAxis; scale: ScoreScale }) {
  return (
    <>
      <td className="track">
        <TrackTicks axis={axis} />
      </td>
      <th scope="col" className="score">
        {scale.label}
        {!scale.higherIsBetter && <span title="Lower is better"> ↓</span>}
      </th>
    </>
  )
}
