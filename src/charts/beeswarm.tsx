import { group, median } from 'd3-array'
import { useMemo } from 'react'
import type { MouseEvent } from 'react'
import type { Swarm } from '../notebook/pictures/explaining/swarm.ts'
import { LaneAxes, lanesOf } from './lanes.tsx'
import type { RowTest } from './paint-points.ts'
import { MISSING_COLOUR, rampColour } from './palette.ts'
import type { PlotFrame } from './plot-frame.ts'
import type { Size } from './sized.tsx'
import { fitText, textWidth } from './text.ts'

const RADIUS = 2.6
const WIDEST_NAME = 80

/** Dots that would overlap take turns above and below the line, closer together where the lane is crowded. */
function piled(places: Float64Array, room: number): Float64Array {
  const counts = new Map<number, number>()
  const bins = places.map((place) => Math.round(place / (2 * RADIUS)))
  const ranks = bins.map((bin) => counts.set(bin, (counts.get(bin) ?? 0) + 1).get(bin)! - 1)
  return ranks.map((rank, dot) => {
    const step = Math.min(1.5 * RADIUS, (0.85 * room - 2 * RADIUS) / counts.get(bins[dot])!)
    return Math.ceil(rank / 2) * (rank % 2 === 0 ? step : -step)
  })
}

/** Names each category where its dots gather, the commonest first and as far as there is room. */
function categoryNames(texts: readonly string[], across: Float64Array, { left, right }: PlotFrame) {
  const placed: { text: string; at: number; half: number }[] = []
  const members = [...group(texts.keys(), (dot) => texts[dot])].toSorted((a, b) => b[1].length - a[1].length)
  for (const [name, dots] of members) {
    const text = fitText(name, WIDEST_NAME)
    const half = textWidth(text) / 2 + 4
    const at = Math.min(
      Math.max(
        median(dots, (dot) => across[dot])!,
        left + half,
      ),
      right - half,
    )
    if (placed.every((other) => Math.abs(other.at - at) >= other.half + half)) placed.push({ text, at, half })
  }
  // One name alone would seem to be that of all the dots.
  return placed.length > 1 ? placed : []
}

interface BeeswarmProps {
  readonly size: Size
  readonly swarm: Swarm
  readonly description: string
  /** A row of the table. */
  readonly chosen: number
  readonly isLit?: RowTest
  readonly onPick: (name: string) => void
}

export function Beeswarm({ size, swarm, description, chosen, isLit, onPick }: BeeswarmProps) {
  const { lanes, dots } = useMemo(() => {
    const layout = lanesOf(
      size.width,
      swarm.lanes.map(({ label }) => label),
      swarm.axis,
      size,
    )
    const placed = swarm.lanes.map(({ x, texts, isCategory }, lane) => {
      const across = x.map(layout.frame.x)
      const names = isCategory ? categoryNames(texts, across, layout.frame) : []
      return {
        across,
        names,
        down: piled(across, layout.room).map((offset) => layout.middleOf(lane) + offset),
      }
    })
    return { lanes: layout, dots: placed }
  }, [size, swarm])
  const { x, top, bottom } = lanes.frame
  const ringed = swarm.rows.indexOf(chosen)
  function pickNearest({ currentTarget, clientX, clientY }: MouseEvent): void {
    const box = currentTarget.getBoundingClientRect()
    let [nearest, least] = [-1, 20]
    for (const { across, down } of dots) {
      across.forEach((place, dot) => {
        const distance = Math.hypot(box.left + place - clientX, box.top + down[dot] - clientY)
        if (distance < least) [nearest, least] = [dot, distance]
      })
    }
    if (nearest >= 0) onPick(swarm.names[nearest])
  }
  return (
    // oxlint-disable-next-line jsx-a11y/click-events-have-key-events, jsx-a11y/no-noninteractive-element-interactions -- the Row list does the same by keyboard
    <svg {...size} className="beeswarm" role="img" aria-label={description} onClick={pickNearest}>
      <LaneAxes lanes={lanes} />
      <line className="guide" x1={x(0)} x2={x(0)} y1={top} y2={bottom} />
      {swarm.lanes.map(({ label, shades, texts }, lane) => (
        <g key={lane}>
          {Array.from(swarm.rows, (row, dot) => (
            <circle
              key={dot}
              cx={dots[lane].across[dot]}
              cy={dots[lane].down[dot]}
              r={RADIUS}
              fill={Number.isNaN(shades[dot]) ? MISSING_COLOUR : rampColour(shades[dot])}
              opacity={isLit?.(row) === false ? 0.12 : 0.85}
            >
              <title>{`Row ${swarm.names[dot]}: ${label}${texts[dot] && ` = ${texts[dot]}`}`}</title>
            </circle>
          ))}
          {ringed >= 0 && (
            <circle
              className="outline"
              cx={dots[lane].across[ringed]}
              cy={dots[lane].down[ringed]}
              r={RADIUS + 2.5}
            />
          )}
          {dots[lane].names.map(({ text, at }) => (
            <text
              key={at}
              className="halo swarm-name"
              x={at}
              y={lanes.middleOf(lane)}
              dy="0.35em"
              textAnchor="middle"
            >
              {text}
            </text>
          ))}
        </g>
      ))}
    </svg>
  )
}
