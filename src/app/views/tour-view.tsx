import { CurveChart } from '../../charts/curve-chart.tsx'
import type { PlotFrame } from '../../charts/plot-frame.ts'
import { Sized } from '../../charts/sized.tsx'
import { formatCount, formatNumber } from '../../core/words.ts'
import type { Cloud, Curves } from '../../notebook/pictures/shapes.ts'
import type { TourPicture } from '../../notebook/pictures/tour.ts'
import type { TourFrame } from '../../notebook/steps/tours/reel.ts'
import { addStyles } from '../lazy-styles.ts'
import css from '../styles/tour.css?inline'
import { RowScatter, TwoPanes } from './parts.tsx'
import { ReplayBar, useReplay } from './replay.tsx'
import type { ViewProps } from './view-props.ts'

addStyles(css)

/** Legs of about the same strength share a path, so that thousands stay light to draw. */
const SHADES = 8
/** As multiples of the final length. */
const TANGLED = 2
const LANDED = 1.15

function TourMarks({ plot, cloud, shown }: { plot: PlotFrame; cloud: Cloud; shown: TourFrame }) {
  const { rows, ends, strengths } = shown
  const at = (row: number) => `${plot.x(cloud.x[row]).toFixed(1)} ${plot.y(cloud.y[row]).toFixed(1)}`
  const shades = Array.from({ length: SHADES + 1 }, () => '')
  strengths.forEach((strength, leg) => {
    shades[Math.ceil(strength * SHADES)] += `M${at(ends[2 * leg])}L${at(ends[2 * leg + 1])}`
  })
  return (
    <g className="tour">
      {shades.map((d, shade) => (
        <path key={shade} className="tour-legs" d={d} strokeOpacity={0.12 + (0.3 * shade) / SHADES} />
      ))}
      <path className="tour-best" d={`M${Array.from(rows, at).join('L')}Z`} />
    </g>
  )
}

/** A fall from a random tangle would flatten all that follows, so the chart shows one or the other. */
function stretchAround(frames: readonly TourFrame[], index: number): [from: number, to: number] {
  const final = frames.at(-1)!.length
  const landing = frames.findIndex(({ length }) => length <= LANDED * final)
  if (frames[0].length < TANGLED * final || landing === frames.length - 1) return [0, frames.length]
  return index <= landing ? [0, landing + 1] : [landing, frames.length]
}

function curvesOf({ frames, words, unit }: TourPicture, index: number): Curves {
  const [from, to] = stretchAround(frames, index)
  const seriesOf = (some: readonly TourFrame[]) => {
    const x = some.map(({ round }) => round)
    return [
      { label: 'best', x, y: some.map(({ length }) => length) },
      { label: words.usual, x, y: some.map(({ usual }) => usual) },
    ]
  }
  return {
    xLabel: words.round,
    yLabel: unit ? `length in${unit}` : 'length',
    series: seriesOf(frames.slice(from, index + 1)),
    extent: seriesOf(frames.slice(from, to)),
  }
}

export default function TourView(props: ViewProps<TourPicture>) {
  const { picture, cellId } = props
  const { frames, words, baseline, unit } = picture
  const replay = useReplay(frames.length, {
    story: words.round,
    autoplays: true,
    frameMs: 160,
    longestMs: 6000,
  })
  const index = Math.min(replay.frame, frames.length - 1)
  const shown = frames[index]
  const label = `${words.round} ${formatCount(shown.round)} · ${formatNumber(shown.length)}${unit}`
  return (
    <>
      <TwoPanes of={props} caption={`${baseline} ${words.legs}`}>
        <RowScatter
          of={props}
          keepsShape
          overlay={(plot, cloud) => <TourMarks {...{ plot, cloud, shown }} />}
        />
        <Sized>{(size) => <CurveChart size={size} curves={curvesOf(picture, index)} />}</Sized>
      </TwoPanes>
      <ReplayBar {...{ cellId, replay, label }} />
    </>
  )
}
