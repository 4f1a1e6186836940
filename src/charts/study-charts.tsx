import { contours } from 'd3-contour'
import { scaleLinear } from 'd3-scale'
import { curveStepAfter, line } from 'd3-shape'
import { formatCount, plural } from '../core/words.ts'
import type { ShownTrial, Slice, StudyPicture } from '../notebook/pictures/study.ts'
import { Axes } from './axes.tsx'
import { rampColour } from './palette.ts'
import type { PlotFrame } from './plot-frame.ts'
import { Probe } from './probe.tsx'
import { colourOfScore, drawnTrials, frameOf, meritOf, parameterRuler, scoreRuler } from './study-frame.ts'
import type { StudyChartProps } from './study-frame.ts'
import { fitText, widestText } from './text.ts'

const BANDS = 12

type Spot = [x: number, y: number]

function describeTrial(
  { axes }: StudyPicture,
  { number, status, score, settings, error }: ShownTrial,
): string {
  const outcome = { complete: score, pruned: `${score}, cut short`, failed: `failed. ${error}` }[status]
  return [`Trial ${number}: ${outcome}`, ...axes.map(({ label }, axis) => `${label} ${settings[axis]}`)].join(
    '\n',
  )
}

/** A dot for a complete trial, a ring for a pruned one and a cross for a failure. */
function TrialMarks({
  study,
  lit,
  spotOf,
}: Omit<StudyChartProps, 'size'> & { spotOf: (trial: ShownTrial) => Spot }) {
  const picked = study.trials.find(({ number }) => number === (lit ?? study.best?.number))
  return (
    <>
      {drawnTrials(study).map((trial) => {
        const [x, y] = spotOf(trial)
        const { number, status, value } = trial
        if (status === 'failed')
          return <path key={number} className="trial-failed" d={`M${x - 3} ${y - 3}l6 6m0 -6l-6 6`} />
        return (
          <circle
            key={number}
            className={`trial-${status}`}
            cx={x}
            cy={y}
            r={3.5}
            fill={colourOfScore(study, value)}
          />
        )
      })}
      {picked && <circle className="outline" cx={spotOf(picked)[0]} cy={spotOf(picked)[1]} r={7} />}
    </>
  )
}

function heightOf(study: StudyPicture, { y }: PlotFrame): (trial: ShownTrial) => number {
  const { placeOf } = scoreRuler(study)
  return ({ value }) => y(value === null ? Number(!study.isHigherBetter) : placeOf(value))
}

export function StudyHistory({ size, study, lit }: StudyChartProps) {
  const { trials, isHigherBetter, scoreLabel, best } = study
  const scale = scaleLinear([0.5, trials.length + 0.5], [0, 1])
  const ticks = (count: number) =>
    scale
      .ticks(count)
      .filter(Number.isInteger)
      .map((number) => ({ at: scale(number), text: formatCount(number) }))
  const frame = frameOf(
    size,
    { label: 'Trial', ticks },
    { ...scoreRuler(study), label: `${scoreLabel}, and the best so far` },
  )
  const { left, right, top, bottom } = frame
  const height = heightOf(study, frame)
  const spotOf = (trial: ShownTrial): Spot => [frame.x(scale(trial.number)), height(trial)]
  const records: ShownTrial[] = []
  for (const trial of trials.filter(({ status }) => status === 'complete')) {
    const last = records.at(-1)
    if (!last || (isHigherBetter ? trial.value! > last.value! : trial.value! < last.value!))
      records.push(trial)
  }
  const steps = records.map(spotOf)
  const label = `${scoreLabel} of ${plural(trials.length, 'trial')}${best ? `. The best is trial ${best.number}` : ''}`
  return (
    <>
      <svg {...size} role="img" aria-label={label}>
        <Axes frame={frame} hasGrid />
        {steps.length > 0 && (
          <g className="series series-0">
            <path d={line().curve(curveStepAfter)([...steps, [right, steps.at(-1)![1]]])!} />
          </g>
        )}
        <TrialMarks {...{ study, lit, spotOf }} />
      </svg>
      <Probe
        label="Trial"
        size={size}
        area={{ left, top, width: right - left, height: bottom - top }}
        across={trials.length}
        describe={(index) => describeTrial(study, trials[index])}
      />
    </>
  )
}

export function ParallelCoordinates({ size, study, lit }: StudyChartProps) {
  const score = scoreRuler(study)
  const [top, bottom] = [study.axes.length > 2 ? 42 : 28, size.height - 10]
  const rulers = [...study.axes.map(parameterRuler), score]
  const ticks = rulers.map((ruler) => ruler.ticks((bottom - top) / 50))
  const margin = (own: (typeof ticks)[number]) => Math.min(widestText(own.map(({ text }) => text)), 70) + 8
  const [left, right] = [margin(ticks[0]), size.width - margin(ticks.at(-1)!)]
  const pitch = (right - left) / (rulers.length - 1)
  const y = (place: number) => bottom - place * (bottom - top)
  const pathOf = ({ places, value }: ShownTrial) =>
    line<number>(
      (_, axis) => left + axis * pitch,
      y,
    )([...places, ...(value === null ? [] : [score.placeOf(value)])])!
  const picked = study.trials.find(({ number }) => number === (lit ?? study.best?.number))
  // Crowded names take turns on two lines.
  const isStaggered = top > 28 && widestText(rulers.map(({ label }) => label)) > pitch - 8
  const span = isStaggered ? 2 * pitch : pitch
  function roomAtEnd(edge: number, axis: number): number {
    const step = isStaggered ? 2 : 1
    const beside = rulers[axis === 0 ? step : axis - step].label
    return edge + span - Math.min(widestText([beside]), span) / (rulers.length > step + 1 ? 2 : 1) - 8
  }
  return (
    <svg
      {...size}
      role="img"
      aria-label={`Each trial as a line through ${rulers.map(({ label }) => label).join(', ')}`}
    >
      {drawnTrials(study).map((trial) => (
        <path
          key={trial.number}
          className={`trial-line is-${trial.status}`}
          stroke={colourOfScore(study, trial.value)}
          d={pathOf(trial)}
        />
      ))}
      {picked && <path className="fitted" d={pathOf(picked)} />}
      {rulers.map(({ label }, axis) => {
        const x = left + axis * pitch
        const side = axis === rulers.length - 1 ? 1 : -1
        const isEnd = axis === 0 || side > 0
        const name = fitText(
          label,
          isEnd ? roomAtEnd(axis === 0 ? left : size.width - right, axis) : span - 8,
        )
        const half = widestText([name]) / 2
        return (
          <g key={axis} className="axes">
            <path className="trial-axis" d={`M${x} ${top}V${bottom}`} />
            <text
              x={Math.min(Math.max(x, half), size.width - half)}
              y={top - (isStaggered && axis % 2 === 0 ? 30 : 14)}
              textAnchor="middle"
            >
              <title>{label}</title>
              {name}
            </text>
            {ticks[axis].map(({ at, text }) => (
              <text
                key={at}
                className="halo"
                x={x + 5 * side}
                y={y(at)}
                dy="0.35em"
                textAnchor={side > 0 ? 'start' : 'end'}
              >
                {fitText(text, isEnd ? 70 : pitch - 10)}
              </text>
            ))}
          </g>
        )
      })}
    </svg>
  )
}

function Bands({
  frame: { x, y },
  study,
  slice: { side, values },
}: {
  frame: PlotFrame
  study: StudyPicture
  slice: Slice
}) {
  const levels = Array.from({ length: BANDS }, (_, band) => band / BANDS)
  const ring = line<number[]>(
    ([across]) => x(across / side),
    ([, down]) => y(1 - down / side),
  )
  const bands = contours().size([side, side]).thresholds(levels)(values.map((value) => meritOf(study, value)))
  return (
    <g className="trial-bands">
      {bands.map(({ value, coordinates }) => (
        <path
          key={value}
          fill={rampColour(value + 0.5 / BANDS)}
          fillRule="evenodd"
          d={coordinates
            .flat()
            .map((points) => `${ring(points)}Z`)
            .join('')}
        />
      ))}
    </g>
  )
}

/** Contours over two parameters, or a curve over the only one. */
export function StudySlice({ size, study, lit, slice }: StudyChartProps & { slice: Slice }) {
  const { across, up, side, values } = slice
  const score = scoreRuler(study)
  const [acrossRuler, upRuler] = [
    parameterRuler(study.axes[across]),
    up === undefined ? score : parameterRuler(study.axes[up]),
  ]
  const frame = frameOf(size, acrossRuler, upRuler)
  const { x, y } = frame
  const height = heightOf(study, frame)
  const spotOf = (trial: ShownTrial): Spot => [
    x(trial.places[across]),
    up === undefined ? height(trial) : y(trial.places[up]),
  ]
  const over = up === undefined ? acrossRuler.label : `${acrossRuler.label} and ${upRuler.label}`
  return (
    <svg {...size} role="img" aria-label={`Expected ${study.scoreLabel} by ${over}`}>
      {up !== undefined && <Bands {...{ frame, study, slice }} />}
      <Axes frame={frame} hasGrid={up === undefined} />
      {up === undefined && (
        <g className="series series-1">
          <path
            d={line<number>(
              (_, cell) => x((cell + 0.5) / side),
              (value) => y(score.placeOf(value)),
            )(values)!}
          />
        </g>
      )}
      <TrialMarks {...{ study, lit, spotOf }} />
    </svg>
  )
}
