import { paintInk } from '../../../charts/paint-ink.ts'
import type { RowTest } from '../../../charts/paint-points.ts'
import { scoreAxis } from '../../../charts/score-axis.ts'
import { ScoreTrack } from '../../../charts/score-track.tsx'
import { formatCount } from '../../../core/words.ts'
import type { GroupsPanel } from '../../../notebook/pictures/explaining/groups.ts'
import type { WorstPanel } from '../../../notebook/pictures/explaining/worst.ts'
import { useMarks } from '../../explore/use-marks.ts'
import { ScoreHeading } from '../comparing/score-heading.tsx'
import '../comparing/styles.ts'
import type { ViewProps } from '../view-props.ts'

interface WorstTableProps extends Pick<ViewProps, 'setView'> {
  readonly panel: WorstPanel
  readonly isLit?: RowTest
}

export function WorstTable({
  panel: { headings, lines, hasContributions },
  isLit,
  setView,
}: WorstTableProps) {
  return (
    // oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- it scrolls, so the keyboard must reach it
    <div className="worst-rows" role="region" aria-label="Rows, the worst first" tabIndex={0}>
      <table className="score-board">
        <thead>
          <tr>
            {['Row', ...headings].map((heading, index) => (
              <th key={index} scope="col" title={heading}>
                {heading}
              </th>
            ))}
            {hasContributions && <td aria-label="Contributions" />}
          </tr>
        </thead>
        <tbody>
          {lines.map(({ row, name, cells, image, isWrongClass, class: predicted }) => (
            <tr key={row} data-wrong={isWrongClass} data-best={isLit?.(row)}>
              <th scope="row">
                {image && (
                  <canvas ref={(canvas) => paintInk(canvas, image)} width={image.side} height={image.side} />
                )}
                {name}
              </th>
              {cells.map((text, index) => (
                <td key={index} title={text}>
                  {text}
                </td>
              ))}
              {hasContributions && (
                <td className="line-action">
                  <button
                    className="quiet"
                    aria-label={`Why? Explain row ${name}`}
                    onClick={() =>
                      setView({ tab: 'Contributions', row: name, ...(predicted && { class: predicted }) })
                    }
                  >
                    Why?
                  </button>
                </td>
              )}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  )
}

export function GroupTable({
  panel: { by, scale, groups, groupOf, overall },
  cellId,
}: {
  panel: GroupsPanel
  cellId: string
}) {
  const words = groups.map(({ label }) => `${by} is ${label}`)
  const { selected, onPick } = useMarks(cellId, groupOf, words)
  const { baseline } = scale
  // No group is left off the end for being far behind.
  const axis = scoreAxis(
    [
      baseline,
      ...groups.flatMap(({ score, margin }) => [
        Math.max(score - margin, Math.min(score, 0)),
        Math.min(score + margin, scale.isPercent ? 1 : Infinity),
      ]),
    ],
    { ...scale, baseline: NaN },
    3,
  )
  return (
    <table className="score-board group-scores">
      <thead>
        <tr>
          <th scope="col">{by}</th>
          <th scope="col" className="time">
            Rows
          </th>
          <ScoreHeading axis={axis} scale={scale} />
          <td className="line-action" aria-label="Selection" />
        </tr>
      </thead>
      <tbody>
        {groups.map(({ label, rows, score, margin, figure, isSmall }, index) => (
          <tr key={index} data-small={isSmall} data-best={selected?.[index] === rows}>
            <th scope="row">{label}</th>
            <td className="time">{formatCount(rows)}</td>
            <td className="track">
              <ScoreTrack axis={axis} mean={score} std={margin} guide={baseline} />
            </td>
            <td className="score">{figure}</td>
            <td className="line-action">
              <button
                className="quiet"
                aria-label={`Select the rows where ${words[index]}`}
                onClick={({ shiftKey }) => onPick(index, shiftKey)}
              >
                Select
              </button>
            </td>
          </tr>
        ))}
      </tbody>
      <tfoot>
        <tr>
          <th scope="row">All rows</th>
          <td className="time">{formatCount(groupOf.length)}</td>
          <td className="track">
            <ScoreTrack axis={axis} mean={baseline} guide={baseline} />
          </td>
          <td className="score">{overall}</td>
          <td aria-label="No selection" />
        </tr>
      </tfoot>
    </table>
  )
}
