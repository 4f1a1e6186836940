import { rgb } from 'd3-color'
import { useCallback } from 'react'
import type { CorrelationPicture } from '../notebook/looking/correlation.ts'
import { CanvasLayer } from './canvas-layer.tsx'
import type { Painter } from './canvas-layer.tsx'
import { MISSING_COLOUR } from './palette.ts'
import { Probe } from './probe.tsx'
import type { Size } from './sized.tsx'
import { fitText, widestText } from './text.ts'

const [RISING, FALLING, BLANK] = ['#3f7fd9', '#dd6b20', MISSING_COLOUR].map((colour) => rgb(colour))
// Short of solid, so that the ink stays readable on it in both themes.
const STRONGEST = 0.78
const LINE = 13
const GAP = 6
const WIDEST_CELL = 84
const NARROWEST_FIGURE = 32

/** See-through, so that zero is the colour of the card. */
function shadeOf(r: number): [colour: typeof RISING, opacity: number] {
  return Number.isNaN(r) ? [BLANK, 0.3] : [r > 0 ? RISING : FALLING, Math.abs(r) * STRONGEST]
}

export function correlationColour(r: number): string {
  const [colour, opacity] = shadeOf(r)
  return colour.copy({ opacity }).formatRgb()
}

export const formatCorrelation = (r: number) =>
  Number.isNaN(r) ? '–' : r.toFixed(2).replace('-0.00', '0.00')

export function pairAt(names: readonly string[], matrix: Float64Array, index: number): string {
  return `${names[Math.floor(index / names.length)]} and ${names[index % names.length]}: ${formatCorrelation(matrix[index])}`
}

export function HeatMap({
  size,
  picture: { names, matrix, finding },
}: {
  size: Size
  picture: CorrelationPicture
}) {
  const count = names.length
  const labelWidth = Math.ceil(Math.min(widestText(names), size.width * 0.3, 130))
  const left = labelWidth + GAP
  const width = Math.min(size.width - left, count * WIDEST_CELL)
  const liesFlat = widestText(names) + GAP < width / count
  const height = Math.min(size.height - GAP - (liesFlat ? LINE : labelWidth), width)
  const [across, down] = [width / count, height / count]
  const labelled = [...names.entries()].filter(([index]) => index % Math.ceil(LINE / down) === 0)
  const middle = (index: number, pitch: number) => Math.max(pitch * (index + 0.5), LINE / 2)

  const paint = useCallback<Painter>(
    function* (context, ratio) {
      const image = new ImageData(count, count)
      for (let at = 0; at < matrix.length; at++) {
        const [{ r, g, b }, opacity] = shadeOf(matrix[at])
        image.data.set([r, g, b, 255 * opacity], 4 * at)
        if (at % count === 0) yield
      }
      const cells = new OffscreenCanvas(count, count)
      cells.getContext('2d')?.putImageData(image, 0, 0)
      context.imageSmoothingEnabled = count > height * ratio
      context.drawImage(cells, left * ratio, 0, width * ratio, height * ratio)
    },
    [matrix, count, left, width, height],
  )
  return (
    <>
      <CanvasLayer size={size} paint={paint} />
      <svg {...size} role="img" aria-label={finding}>
        <g className="axes" transform={`translate(${left} 0)`}>
          <rect className="grid" y={0.5} width={width - 0.5} height={height} />
          {labelled.map(([index, name]) => (
            <g key={index}>
              <text x={-GAP} y={middle(index, down)} dy="0.35em" textAnchor="end">
                {fitText(name, labelWidth)}
              </text>
              <text
                transform={`translate(${Math.min(middle(index, across), width - LINE / 2)} ${height + GAP}) rotate(${liesFlat ? 0 : -90})`}
                dy={liesFlat ? '0.8em' : '0.35em'}
                textAnchor={liesFlat ? 'middle' : 'end'}
              >
                {fitText(name, labelWidth)}
              </text>
            </g>
          ))}
        </g>
        {across >= NARROWEST_FIGURE &&
          down >= LINE &&
          Array.from(matrix, (r, at) => (
            <text
              key={at}
              className="heat-figure"
              x={left + middle(at % count, across)}
              y={middle(Math.floor(at / count), down)}
              dy="0.35em"
              textAnchor="middle"
            >
              {formatCorrelation(r)}
            </text>
          ))}
      </svg>
      <Probe
        label="Pair of columns"
        size={size}
        area={{ left, top: 0, width, height }}
        across={count}
        down={count}
        describe={(index) => pairAt(names, matrix, index)}
      />
    </>
  )
}
