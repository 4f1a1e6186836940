import { useCallback } from 'react'
import type { ScatterMatrixPicture } from '../notebook/looking/scatter.ts'
import { CanvasLayer } from './canvas-layer.tsx'
import type { Painter } from './canvas-layer.tsx'
import { correlationColour, formatCorrelation, pairAt } from './heat-map.tsx'
import { useHiddenRows } from './hidden-classes.ts'
import { DistributionMarks } from './mini-distribution.tsx'
import { paintPoints } from './paint-points.ts'
import type { RowTest } from './paint-points.ts'
import { Paints } from './palette.ts'
import { plotFrame } from './plot-frame.ts'
import { Probe } from './probe.tsx'
import type { Size } from './sized.tsx'
import { fitText } from './text.ts'

const GAP = 6
const INSET = 5
const HEADING = 34
const UNIT = { label: '', domain: [0, 1], isBare: true } as const

/** Points below the diagonal, each column's name and distribution on it, and correlations above. */
export function ScatterMatrix({
  size,
  picture,
  isLit,
}: {
  size: Size
  picture: ScatterMatrixPicture
  isLit?: RowTest
}) {
  const { columns, colouring, matrix, finding } = picture
  const isHidden = useHiddenRows(colouring)
  const count = columns.length
  const across = Math.floor(size.width / count)
  const down = Math.min(Math.floor(size.height / count), Math.round(across * 1.3))
  const [width, height] = [across - GAP, down - GAP]

  const paint = useCallback<Painter>(
    function* (context, ratio) {
      const frame = plotFrame({ width, height }, UNIT, UNIT)
      const paints = new Paints(colouring)
      for (const [row, { places: y }] of columns.entries()) {
        for (const [column, { places: x }] of columns.slice(0, row).entries()) {
          const panel = new OffscreenCanvas(Math.ceil(width * ratio), Math.ceil(height * ratio))
          const brush = panel.getContext('2d', { willReadFrequently: true })!
          yield* paintPoints(brush, { cloud: { x, y, colouring }, frame, paints, isLit, isHidden }, ratio)
          context.drawImage(panel, Math.round(column * across * ratio), Math.round(row * down * ratio))
          yield
        }
      }
    },
    [columns, colouring, across, down, width, height, isLit, isHidden],
  )

  function panelAt(row: number, column: number) {
    const r = matrix[row * count + column]
    if (row > column) return null
    if (row < column) {
      return (
        <>
          <rect width={width} height={height} fill={correlationColour(r)} fillOpacity={0.5} />
          <text x={width / 2} y={height / 2} dy="0.35em" textAnchor="middle">
            {formatCorrelation(r)}
          </text>
        </>
      )
    }
    const { name, distribution } = columns[row]
    const room = width - 2 * INSET
    return (
      <g transform={`translate(${INSET} 0)`}>
        <text y={15} fontWeight={600}>
          {fitText(name, room, 12, 600)}
        </text>
        <text className="note" y={29}>
          {fitText(distribution.extent, room)}
        </text>
        <g transform={`translate(0 ${HEADING})`}>
          <DistributionMarks
            counts={distribution.counts}
            width={room}
            height={Math.max(height - HEADING, 0)}
          />
        </g>
      </g>
    )
  }

  const names = columns.map(({ name }) => name)
  return (
    <>
      <CanvasLayer size={size} paint={paint} />
      <svg {...size} role="img" aria-label={finding}>
        {Array.from(matrix, (_, at) => {
          const [row, column] = [Math.floor(at / count), at % count]
          return (
            <g key={at} transform={`translate(${column * across + 0.5} ${row * down + 0.5})`}>
              <g className="axes">
                <rect className="grid" width={width} height={height} />
              </g>
              {panelAt(row, column)}
            </g>
          )
        })}
      </svg>
      <Probe
        label="Pair of columns"
        size={size}
        area={{ left: -GAP / 2, top: -GAP / 2, width: across * count, height: down * count }}
        across={count}
        down={count}
        describe={(index) => pairAt(names, matrix, index)}
      />
    </>
  )
}
