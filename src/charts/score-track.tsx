// One line of a table of scores. It is laid out in percentages, so that all lines share an axis at any width.
import type { ScoreAxis } from './score-axis.ts'

const placeOn = ({ domain: [low, high] }: ScoreAxis, score: number) =>
  `${100 * Math.min(Math.max((score - low) / (high - low), 0), 1)}%`

export function TrackTicks({ axis }: { axis: ScoreAxis }) {
  return (
    <svg className="score-track axes" aria-hidden>
      {axis.ticks.map((tick) => (
        <text key={tick} x={placeOn(axis, tick)} y="50%" dy="0.35em" textAnchor="middle">
          {axis.format(tick)}
        </text>
      ))}
    </svg>
  )
}

interface ScoreTrackProps {
  readonly axis: ScoreAxis
  readonly mean: number
  readonly std?: number
  readonly scores?: readonly number[]
  /** A score to draw a line through. */
  readonly guide: number
}

export function ScoreTrack({ axis, mean, std = 0, scores = [], guide }: ScoreTrackProps) {
  const at = (score: number) => placeOn(axis, score)
  const upright = (score: number) => ({ x1: at(score), x2: at(score), y1: 0, y2: '100%' })
  const isBelow = mean < axis.domain[0]
  return (
    <svg className="score-track axes" aria-hidden>
      {axis.ticks.map((tick) => (
        <line key={tick} className="grid" {...upright(tick)} />
      ))}
      {axis.holds(guide) && <line className="guide" {...upright(guide)} />}
      {axis.holds(mean) && std > 0 && (
        <line className="score-spread" x1={at(mean - std)} x2={at(mean + std)} y1="50%" y2="50%" />
      )}
      {scores.map(
        (score, fold) =>
          axis.holds(score) && <circle key={fold} className="score-fold" cx={at(score)} cy="50%" r={2.2} />,
      )}
      {axis.holds(mean) && <circle className="score-mean" cx={at(mean)} cy="50%" r={5} />}
      {!axis.holds(mean) && !Number.isNaN(mean) && (
        <text x={at(mean)} y="50%" dy="0.35em" textAnchor={isBelow ? 'start' : 'end'}>
          {isBelow ? '←' : '→'}
        </text>
      )}
    </svg>
  )
}
