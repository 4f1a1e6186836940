import { useId, useState } from 'react'
import type { ReactNode } from 'react'
import { Swatch } from '../../charts/legend.tsx'
import { classColour } from '../../charts/palette.ts'
import { Sized } from '../../charts/sized.tsx'
import { DRAWN_CLASSES, SHEET } from '../../core/drawn-points.ts'
import type { DrawnPoint } from '../../core/drawn-points.ts'
import { formatCount, listWords, plural } from '../../core/words.ts'
import type { CanvasPicture } from '../../notebook/pictures/made-up.ts'
import { Sheet } from '../draw/sheet.tsx'
import type { Tool } from '../draw/strokes.ts'
import { useBackdrop } from '../draw/use-backdrop.ts'
import { useStroke } from '../draw/use-stroke.ts'
import type { ViewProps } from './view-props.ts'

const TOOLS: readonly { tool: Tool; name: string; advice: string }[] = [
  { tool: 'point', name: 'Point', advice: 'Click to add a point, or drag one.' },
  { tool: 'spray', name: 'Spray', advice: 'Drag to spray points.' },
  { tool: 'erase', name: 'Erase', advice: 'Drag over points to erase them.' },
  { tool: 'relabel', name: 'Relabel', advice: 'Drag over points to give them the chosen class.' },
]

interface SegmentsProps {
  readonly label: string
  readonly options: readonly ReactNode[]
  readonly chosen: number
  readonly onChoose: (index: number) => void
}

function Segments({ label, options, chosen, onChoose }: SegmentsProps) {
  const name = useId()
  return (
    <div className="segments" role="radiogroup" aria-label={label}>
      {options.map((option, index) => (
        <label key={index}>
          <input type="radio" name={name} checked={index === chosen} onChange={() => onChoose(index)} />
          {option}
        </label>
      ))}
    </div>
  )
}

function describe(points: readonly DrawnPoint[]): string {
  const counts = DRAWN_CLASSES.flatMap((name, index) => {
    const count = points.filter(({ label }) => label === index).length
    return count > 0 ? [`${formatCount(count)} ${name}`] : []
  })
  const limit = points.length >= SHEET.mostPoints ? ', the most that fit' : ''
  return points.length === 0
    ? 'No points yet.'
    : `${plural(points.length, 'point')}${limit}: ${listWords(counts)}.`
}

export default function CanvasView({ cellId }: ViewProps<CanvasPicture>) {
  const [toolIndex, setToolIndex] = useState(0)
  const [label, setLabel] = useState(0)
  const drawn = useStroke(cellId)
  const backdrop = useBackdrop(cellId)
  const helpId = useId()
  const { tool, advice } = TOOLS[toolIndex]
  const description = describe(drawn.points)
  const classes = DRAWN_CLASSES.map((name, index) => (
    <>
      <Swatch colour={classColour(index)} /> {name}
    </>
  ))
  return (
    <div className="made-up">
      <div className="view-bar" data-no-export>
        <Segments
          label="Tool"
          options={TOOLS.map(({ name }) => name)}
          chosen={toolIndex}
          onChoose={setToolIndex}
        />
        <Segments label="Class" options={classes} chosen={label} onChoose={setLabel} />
      </div>
      <Sized className="pane-scatter">
        {(size) => (
          <Sheet {...{ size, drawn, tool, label, description, helpId }} backdrop={backdrop?.surface} />
        )}
      </Sized>
      <div className="sheet-caption">
        <strong>{description}</strong>{' '}
        <span className="muted sheet-advice">
          {advice} {backdrop && `The shading is what “${backdrop.title}” predicts.`}
        </span>
        <span className="muted sheet-keys" id={helpId}>
          Arrows move, finely with Shift. Enter clicks. Space puts the pen down and lifts it.
        </span>
      </div>
    </div>
  )
}
