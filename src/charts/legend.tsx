import { formatCount, formatNumber } from '../core/words.ts'
import type { AmountColouring, ClassColouring } from '../notebook/pictures/shapes.ts'
import { classColour, rampColour } from './palette.ts'

const MOST_ITEMS = 20
const RAMP_STOPS = [0, 0.25, 0.5, 0.75, 1]

type Key =
  | Pick<ClassColouring, 'kind' | 'name' | 'labels'>
  | Pick<AmountColouring, 'kind' | 'name' | 'domain' | 'isDate'>

export function Swatch({ colour }: { colour: string }) {
  return (
    <svg className="swatch" width={10} height={10} aria-hidden="true">
      <circle cx={5} cy={5} r={5} fill={colour} />
    </svg>
  )
}

export function Legend({ colouring }: { colouring?: Key }) {
  if (!colouring) return null
  const name = <span className="legend-name">{colouring.name}</span>
  if (colouring.kind === 'amounts') {
    const [low, high] = colouring.domain.map((end) =>
      colouring.isDate ? new Date(end).toJSON()?.slice(0, 10) : formatNumber(end, 3),
    )
    return (
      <div className="legend">
        {name}
        <span className="legend-item">
          <span>{low}</span>
          {RAMP_STOPS.map((stop) => (
            <Swatch key={stop} colour={rampColour(stop)} />
          ))}
          <span>{high}</span>
        </span>
      </div>
    )
  }
  const hidden = colouring.labels.length - MOST_ITEMS
  return (
    <div className="legend">
      {name}
      {colouring.labels.slice(0, MOST_ITEMS).map((label, index) => (
        <span key={index} className="legend-item" title={label}>
          <Swatch colour={classColour(index)} />
          <span>{label}</span>
        </span>
      ))}
      {hidden > 0 && <span className="legend-name">and {formatCount(hidden)} more</span>}
    </div>
  )
}
