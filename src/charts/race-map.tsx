// Optimisers' paths over the contours of a function.
import { contours } from 'd3-contour'
import { memo, useCallback, useMemo } from 'react'
import type { KeyboardEvent, MouseEvent } from 'react'
import { formatNumber } from '../core/words.ts'
import type { Terrain } from '../notebook/steps/race/course.ts'
import type { RacePicture } from '../notebook/steps/race/run.ts'
import type { Standing } from '../notebook/steps/race/standings.ts'
import { Axes } from './axes.tsx'
import { CanvasLayer } from './canvas-layer.tsx'
import type { Painter } from './canvas-layer.tsx'
import { Contours } from './overlays.tsx'
import { levelShading } from './paint-levels.ts'
import { classColour } from './palette.ts'
import { plotFrame } from './plot-frame.ts'
import type { PlotFrame } from './plot-frame.ts'
import type { Size } from './sized.tsx'

/** Browsers drop a line that runs much further off the plot than this. */
const FURTHEST_PIXEL = 1e6
const KEY_STEPS = 40
const ARROWS: Readonly<Record<string, readonly [number, number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowDown: [0, -1],
  ArrowUp: [0, 1],
}

export interface RaceChartProps {
  readonly size: Size
  readonly picture: RacePicture
  readonly step: number
  /** The runner to show above the others. */
  readonly lit?: string
}

export const runnerLook = ({ method }: Standing, index: number, lit?: string) => ({
  className: lit === undefined || lit === method ? 'runner' : 'runner is-dimmed',
  color: classColour(index),
  'data-method': method,
})

const Ground = memo(function Ground({ frame, terrain }: { frame: PlotFrame; terrain: Terrain }) {
  const { side, levels, fences } = terrain
  const { left, right, top, bottom } = frame
  const walls = fences.filter(({ isEquality }) => !isEquality)
  const excess = Array.from(terrain.scores, (_, at) =>
    Math.max(-1e30, ...walls.map(({ scores }) => scores[at])),
  )
  const place = ([x, y]: number[]) =>
    `${left + ((right - left) * x) / side} ${top + ((bottom - top) * y) / side}`
  const rings = contours().size([side, side]).contour(excess, 0).coordinates.flat()
  return (
    <>
      <g className="race-contours">
        <Contours frame={frame} surface={terrain} levels={levels} />
      </g>
      <path
        className="race-forbidden"
        fillRule="evenodd"
        d={rings.map((ring) => `M${ring.map(place).join('L')}Z`).join('')}
      />
      <g className="race-fences">
        {fences.map(({ scores }, index) => (
          <Contours key={index} frame={frame} surface={{ side, scores }} levels={[0]} />
        ))}
      </g>
    </>
  )
})

function Trail({ frame, runner, step }: { frame: PlotFrame; runner: Standing; step: number }) {
  const pixel = (at: number) => Math.min(Math.max(at, -FURTHEST_PIXEL), FURTHEST_PIXEL).toFixed(1)
  const last = Math.min(step, runner.x.length - 1)
  const places = runner.x.slice(0, last + 1).map((x, at) => [pixel(frame.x(x)), pixel(frame.y(runner.y[at]))])
  const leg = runner.method === 'coordinateDescent' ? 'H%V' : 'L% '
  const d = places.map(([x, y], at) => (at === 0 ? `M${x} ${y}` : leg.replace('%', x) + y)).join('')
  const crowd = runner.crowds.at(last) ?? []
  const dots = Array.from(
    { length: crowd.length / 2 },
    (_, at) => `M${pixel(frame.x(crowd[2 * at]))} ${pixel(frame.y(crowd[2 * at + 1]))}h0.01`,
  )
  return (
    <>
      <path className="runner-crowd" d={dots.join('')} />
      <path className={runner.crowds.length > 0 ? 'runner-path is-leaping' : 'runner-path'} d={d} />
      <circle className="runner-head" cx={places[last][0]} cy={places[last][1]} r={5} />
    </>
  )
}

export function RaceMap({
  size,
  picture,
  step,
  lit,
  onStart,
}: RaceChartProps & { onStart: (start: number[]) => void }) {
  const { variables, region, terrain, runners, finding } = picture
  const frame = useMemo(
    () =>
      plotFrame(
        size,
        { label: variables[0], domain: [region[0], region[1]] },
        { label: variables[1], domain: [region[2], region[3]] },
      ),
    [size, variables, region],
  )
  const paint = useCallback<Painter>(
    (context, ratio) => {
      context.scale(ratio, ratio)
      levelShading(terrain, terrain.levels)(context, frame)
    },
    [terrain, frame],
  )
  const { left, right, top, bottom } = frame
  const plot = { width: right - left, height: bottom - top }
  const start = [runners[0].x[0], runners[0].y[0]]
  const spanOf = (axis: number) => region[2 * axis + 1] - region[2 * axis]

  /** Keeps it on the map, with no more digits than a pixel tells. */
  function moveStart(place: number[]): void {
    const tidy = (at: number, axis: number) => {
      const digits = Math.min(Math.max(Math.ceil(2.5 - Math.log10(spanOf(axis))), 0), 100)
      return Math.min(Math.max(Number(at.toFixed(digits)), region[2 * axis]), region[2 * axis + 1])
    }
    onStart(place.map(tidy))
  }
  function click({ currentTarget, clientX, clientY, detail }: MouseEvent): void {
    // Enter and Space click too, but at no place.
    if (detail === 0) return
    const box = currentTarget.getBoundingClientRect()
    const shares = [(clientX - box.left) / box.width, (box.bottom - clientY) / box.height]
    moveStart(shares.map((share, axis) => region[2 * axis] + share * spanOf(axis)))
  }
  function press(event: KeyboardEvent): void {
    if (!Object.hasOwn(ARROWS, event.key)) return
    event.preventDefault()
    moveStart(start.map((at, axis) => at + (ARROWS[event.key][axis] * spanOf(axis)) / KEY_STEPS))
  }
  return (
    <>
      <CanvasLayer size={size} paint={paint} />
      <svg {...size} role="img" aria-label={`The paths over the contours. ${finding}`}>
        <Ground frame={frame} terrain={terrain} />
        <Axes frame={frame} />
        <svg x={left} y={top} {...plot} viewBox={`${left} ${top} ${plot.width} ${plot.height}`}>
          {runners.map((runner, index) => (
            <g key={runner.method} {...runnerLook(runner, index, lit)}>
              <Trail {...{ frame, runner, step }} />
            </g>
          ))}
          <g transform={`translate(${frame.x(start[0])} ${frame.y(start[1])})`}>
            <circle className="outline" r={7} />
            <text className="halo" y={frame.y(start[1]) - top < 28 ? 21 : -12} textAnchor="middle">
              start
            </text>
          </g>
        </svg>
      </svg>
      <button
        className="race-starter"
        style={{ left, top, ...plot }}
        aria-label={`Start: ${start.map((at) => formatNumber(at)).join(', ')}. Click, or use the arrow keys, to move it.`}
        onClick={click}
        onKeyDown={press}
      />
    </>
  )
}
