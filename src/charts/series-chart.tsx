import { extent, range } from 'd3-array'
import { scaleLinear } from 'd3-scale'
import { area, line } from 'd3-shape'
import { formatNumber } from '../core/words.ts'
import type { SeriesPlot } from '../notebook/pictures/forecast.ts'
import { Axes } from './axes.tsx'
import { plotFrame } from './plot-frame.ts'
import { Probe } from './probe.tsx'
import type { Size } from './sized.tsx'
import { textWidth } from './text.ts'

const [KEY_HEIGHT, SWATCH, KEY_GAP] = [22, 21, 14]

/** The places worth drawing: all of them, or the lowest and highest in each run of `stride`. */
function outlineOf(values: Float64Array, stride: number): number[] {
  if (stride <= 2) return range(values.length)
  return range(0, values.length, stride).flatMap((from) => {
    let [low, high] = [from, from]
    for (let at = from; at < Math.min(from + stride, values.length); at++) {
      if (values[at] < values[low] || Number.isNaN(values[low])) low = at
      if (values[at] > values[high] || Number.isNaN(values[high])) high = at
    }
    return [Math.min(low, high), Math.max(low, high)]
  })
}

function readingAt(
  { times, isDate, timeName, actual, projections, bandName, digits }: SeriesPlot,
  at: number,
) {
  const show = (value: number) => formatNumber(value, digits)
  const lines = [
    isDate
      ? new Date(times[at])
          .toISOString()
          .replace(/T00:00:00.000Z|(:00)?.000Z/, '')
          .replace('T', ' ')
      : `${timeName} ${Number(times[at].toFixed(6))}`,
  ]
  if (at < actual.length) lines.push(Number.isNaN(actual[at]) ? 'no value' : `actual ${show(actual[at])}`)
  const projection = projections.findLast(({ origin }) => origin <= at)
  if (projection) {
    const { forecast, lower, upper, naive, origin } = projection
    const step = at - origin
    lines.push(`forecast ${show(forecast[step])}`, `${bandName} ${show(lower[step])} to ${show(upper[step])}`)
    if (naive) lines.push(`naive ${show(naive[step])}`)
  }
  return lines.join('\n')
}

function Key({ items }: { items: readonly (readonly [mark: string, text: string])[] }) {
  const widths = items.map(([, text]) => SWATCH + textWidth(text) + KEY_GAP)
  return items.map(([mark, text], index) => (
    <g key={mark} transform={`translate(${widths.slice(0, index).reduce((sum, width) => sum + width, 1)} 8)`}>
      <path className={`forecast-${mark}`} d={mark === 'band' ? 'M0 -5h16v10h-16z' : 'M0 0h16'} />
      <text x={SWATCH} dy="0.35em">
        {text}
      </text>
    </g>
  ))
}

/** A series with its gaps left open, and forecasts in their bands. */
export function SeriesChart({
  size,
  plot,
  description,
}: {
  size: Size
  plot: SeriesPlot
  description: string
}) {
  const { name, timeName, isDate, times, actual, projections, bandName } = plot
  const drawn = projections.flatMap(({ lower, upper, naive }) => [lower, upper, naive ?? lower])
  const ends = [actual, ...drawn].flatMap((values) => extent(values) as [number, number])
  const [low, high] = scaleLinear(extent(ends) as [number, number], [0, 1])
    .nice()
    .domain()
  const half = (times[1] - times[0]) / 2
  const frame = plotFrame(
    { width: size.width, height: size.height - KEY_HEIGHT },
    { label: timeName, domain: [times[0] - half, times.at(-1)! + half], isDate },
    { label: name, domain: [low, high] },
    { wholeX: times.every(Number.isInteger) },
  )
  const { left, right, top, bottom } = frame
  const x = (at: number) => frame.x(times[at])
  const stride = Math.floor(times.length / (right - left))
  // A lone point is a closed path of no length, which round caps make a dot.
  const trace = (values: Float64Array, origin = 0) =>
    line<number>(
      (at) => x(origin + at),
      (at) => frame.y(values[at]),
    ).defined((at) => !Number.isNaN(values[at]))(outlineOf(values, stride)) ?? ''
  function bandOf({ origin, lower, upper }: SeriesPlot['projections'][number]): string {
    // It spans whole steps, so that a band of one step has a width.
    const places = [-0.5, ...range(lower.length), lower.length - 0.5]
    const stepOf = (place: number) => Math.min(Math.max(Math.round(place), 0), lower.length - 1)
    return area<number>(
      (place) => frame.x(times[origin + stepOf(place)] + 2 * half * (place - stepOf(place))),
      (place) => frame.y(lower[stepOf(place)]),
      (place) => frame.y(upper[stepOf(place)]),
    )(places)!
  }
  const naiveKey = projections[0].naive ? [['naive', 'naive'] as const] : []
  return (
    <>
      <svg {...size} role="img" aria-label={description}>
        <Key items={[['actual', 'actual'], ['line', 'forecast'], ['band', bandName], ...naiveKey]} />
        <g className="forecast-plot" transform={`translate(0 ${KEY_HEIGHT})`}>
          <Axes frame={frame} hasGrid />
          {projections.map((projection) => (
            <g key={projection.origin}>
              <path className="forecast-band" d={bandOf(projection)} />
              <path className="guide" d={`M${frame.x(times[projection.origin] - half)} ${top}V${bottom}`} />
              {projection.naive && (
                <path className="forecast-naive" d={trace(projection.naive, projection.origin)} />
              )}
            </g>
          ))}
          <path className="forecast-actual" d={trace(actual)} />
          {projections.map(({ origin, forecast }) => (
            <path key={origin} className="forecast-line" d={trace(forecast, origin)} />
          ))}
        </g>
      </svg>
      <Probe
        label={`${name} by ${timeName}`}
        size={size}
        area={{ left, top: top + KEY_HEIGHT, width: right - left, height: bottom - top }}
        across={times.length}
        describe={(at) => readingAt(plot, at)}
      />
    </>
  )
}
