import { use } from 'react'
import type { KeyboardEvent, MouseEvent } from 'react'
import { formatCount, formatNumber } from '../core/words.ts'
import type { AmountColouring, ClassColouring } from '../notebook/pictures/shapes.ts'
import { HiddenClassesContext } from './hidden-classes.ts'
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

/** Given the colouring of a cloud, it switches classes off and on. */
export function Legend({ colouring }: { colouring?: Key }) {
  const [off, setOff] = use(HiddenClassesContext) ?? []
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
  const { labels } = colouring
  const hidden = labels.length - MOST_ITEMS
  const labelsOff = off?.name === colouring.name ? off.labels : []
  // Not a button, which a downloaded picture would leave out.
  const switchFor = (label: string) => {
    const isOff = labelsOff.includes(label)
    function toggle(event: MouseEvent | KeyboardEvent): void {
      event.preventDefault()
      const isAlone = !isOff && labelsOff.length === labels.length - 1
      const wanted = isAlone ? [] : labels
      const others = (event.shiftKey ? wanted : labelsOff).filter((other) => other !== label)
      setOff?.({ name: colouring!.name, labels: isOff || event.shiftKey ? others : [...others, label] })
    }
    return {
      role: 'checkbox',
      tabIndex: 0,
      'aria-checked': !isOff,
      'aria-label': label,
      title: `${label}: click to ${isOff ? 'show' : 'hide'}, or with Shift to show it alone`,
      onClick: toggle,
      onKeyDown: (event: KeyboardEvent) => event.key === ' ' && toggle(event),
    }
  }
  return (
    <div className="legend">
      {name}
      {labels.slice(0, MOST_ITEMS).map((label, index) => (
        <span
          key={index}
          className="legend-item"
          title={label}
          {...(setOff && 'codes' in colouring && switchFor(label))}
        >
          <Swatch colour={labelsOff.includes(label) ? 'none' : classColour(index)} />
          <span>{label}</span>
        </span>
      ))}
      {hidden > 0 && <span className="legend-name">and {formatCount(hidden)} more</span>}
    </div>
  )
}
