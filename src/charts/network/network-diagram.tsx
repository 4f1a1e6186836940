import { useCallback, useId } from 'react'
import type { KeyboardEvent } from 'react'
import { formatCount, formatNumber, formatPercent, plural } from '../../core/words.ts'
import type { Diagram, Unit } from '../../notebook/pictures/network/diagram.ts'
import { CanvasLayer } from '../canvas-layer.tsx'
import type { Paints } from '../palette.ts'
import { fitText } from '../text.ts'
import { LABEL_GAP } from './layout.ts'
import type { NetworkLayout, UnitPlace } from './layout.ts'
import { paintEdges } from './paint-edges.ts'
import { paintUnits } from './paint-units.ts'

interface Drawn {
  readonly diagram: Diagram
  readonly layout: NetworkLayout
}

interface NetworkDiagramProps extends Drawn {
  readonly paints: Paints
  readonly lit: UnitPlace | undefined
  readonly onLight: (place: UnitPlace | undefined) => void
}

export function outputInWords({ value = NaN, paint }: Unit): string {
  return paint === undefined ? formatNumber(value, 3) : formatPercent(value)
}

function Labels({
  diagram: { columns, image },
  layout: {
    blocks,
    labelWidths,
    size: { width },
  },
}: Drawn) {
  const [first, last] = [blocks[0], blocks.at(-1)!]
  const outputs = columns.at(-1)!.units
  const best = Math.max(...outputs.map(({ value = -Infinity }) => value))
  return (
    <g aria-hidden="true">
      <text className="note" y={17}>
        {plural(columns[0].count, image ? 'pixel' : 'input')}
      </text>
      <text className="note" x={width - 1} y={17} textAnchor="end">
        {plural(columns.at(-1)!.count, 'output')}
      </text>
      {/* The controls cover these, but are no part of a downloaded picture. */}
      {blocks.slice(1, -1).map(({ left, right }, layer) => (
        <text key={layer} className="note" x={(left + right) / 2} y={42} textAnchor="middle">
          {plural(columns[layer + 1].count, 'unit')}
        </text>
      ))}
      {first.tiles.map(({ port }, unit) => (
        <text key={unit} x={first.left - LABEL_GAP} y={port} dy="0.35em" textAnchor="end">
          {fitText(columns[0].units[unit].label, labelWidths.inputs, 12)}
        </text>
      ))}
      {last.tiles.map(({ port }, unit) => (
        <g key={unit} className={outputs[unit].value === best ? 'is-answer' : 'is-other'}>
          <text x={last.right + LABEL_GAP} y={port} dy="0.35em">
            {fitText(outputs[unit].label, labelWidths.outputs, 12, 600)}
          </text>
          <text className="output-value" x={width - 1} y={port} dy="0.35em" textAnchor="end">
            {outputs[unit].value !== undefined && outputInWords(outputs[unit])}
          </text>
        </g>
      ))}
      {blocks.map(({ left, right, bottom, tiles }, column) => {
        const rest = tiles.length > 0 ? columns[column].count - tiles.length : 0
        return (
          <text key={column} className="note" x={(left + right) / 2} y={bottom + 14} textAnchor="middle">
            {rest > 0 && `${formatCount(rest)} more`}
          </text>
        )
      })}
    </g>
  )
}

/** The weights on a unit's edges, at their far ends, where each unit has room for one. */
function WeightLabels({ diagram: { columns }, layout: { blocks }, lit }: Drawn & { lit: UnitPlace }) {
  return [-1, 1].flatMap((way) => {
    const block = blocks[lit.column + way]
    if (block?.across !== 1) return []
    return block.tiles.map(({ port }, other) => {
      const weight =
        way < 0
          ? columns[lit.column].units[lit.unit].weights[other]
          : columns[lit.column + 1].units[other].weights[lit.unit]
      return (
        <text
          key={`${way} ${other}`}
          className="halo weight-label"
          x={way < 0 ? block.right + 4 : block.left - 4}
          y={port - 5}
          textAnchor={way < 0 ? 'start' : 'end'}
          aria-hidden="true"
        >
          {Math.abs(weight) < 10 ? weight.toFixed(2) : formatNumber(weight, 2)}
        </text>
      )
    })
  })
}

function moved({ blocks }: NetworkLayout, { column, unit }: UnitPlace, key: string): UnitPlace | undefined {
  const sideways = Number(key === 'ArrowRight') - Number(key === 'ArrowLeft')
  const down = Number(key === 'ArrowDown') - Number(key === 'ArrowUp')
  if (!sideways && !down) return undefined
  const count = blocks[column + sideways]?.tiles.length
  return count
    ? { column: column + sideways, unit: Math.min(Math.max(unit + down, 0), count - 1) }
    : { column, unit }
}

export function NetworkDiagram({ diagram, layout, paints, lit: wanted, onLight }: NetworkDiagramProps) {
  const { blocks, size } = layout
  const id = useId()
  const lit = wanted && blocks[wanted.column]?.tiles[wanted.unit] && wanted
  const start = { column: blocks.findIndex(({ tiles }) => tiles.length > 0), unit: 0 }
  const paint = useCallback(
    (context: CanvasRenderingContext2D, ratio: number) => {
      context.scale(ratio, ratio)
      paintEdges(context, diagram, layout, lit)
      paintUnits(context, diagram, layout, paints)
    },
    [diagram, layout, paints, lit],
  )
  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Escape') onLight(undefined)
    const next = moved(layout, lit ?? start, event.key)
    if (!next) return
    event.preventDefault()
    onLight(next)
  }
  return (
    <>
      <CanvasLayer size={size} paint={paint} />
      <svg
        {...size}
        onKeyDown={onKeyDown}
        className="network-units"
        role="listbox"
        tabIndex={0}
        aria-label={`Units of a network with layers of ${diagram.columns.map(({ count }) => count).join(', ')}`}
        aria-activedescendant={lit && `${id}-${lit.column}-${lit.unit}`}
        onFocus={() => onLight(lit ?? start)}
        onBlur={() => onLight(undefined)}
      >
        <Labels {...{ diagram, layout }} />
        {blocks.flatMap(({ tiles, side }, column) =>
          tiles.map(({ x, y }, unit) => (
            <rect
              key={`${column} ${unit}`}
              id={`${id}-${column}-${unit}`}
              role="option"
              aria-label={diagram.columns[column].units[unit].label}
              aria-selected={lit?.column === column && lit.unit === unit}
              {...{ x, y, width: side, height: side, rx: side / 8 }}
              onMouseEnter={() => onLight({ column, unit })}
              onMouseLeave={() => onLight(undefined)}
            />
          )),
        )}
        {lit && <WeightLabels {...{ diagram, layout, lit }} />}
      </svg>
    </>
  )
}
