// Scales that the charts of a study share.
import { scaleLinear, scaleLog } from 'd3-scale'
import { formatNumber } from '../core/words.ts'
import type { ShownTrial, StudyAxis, StudyPicture } from '../notebook/pictures/study.ts'
import { MISSING_COLOUR, rampColour } from './palette.ts'
import type { PlotFrame, Tick } from './plot-frame.ts'
import type { Size } from './sized.tsx'
import { fitText, widestText } from './text.ts'

const MOST_DRAWN_TRIALS = 400
const WIDEST_TICK = 84

export interface StudyChartProps {
  readonly size: Size
  readonly study: StudyPicture
  /** The number of the trial to pick out. */
  readonly lit?: number
}

/** Something laid along 0 to 1, with about `count` ticks there. */
export interface Ruler {
  readonly label: string
  readonly ticks: (count: number) => Tick[]
}

const everyFew = (ticks: Tick[], count: number) =>
  ticks.filter((_, index) => index % Math.ceil(ticks.length / count) === 0)

/** Powers of ten if there are enough, and otherwise 1, 2 and 5 times them. */
function roundOnLog([low, high]: readonly [number, number]): number[] {
  const first = Math.floor(Math.log10(low))
  const powers = Array.from({ length: Math.ceil(Math.log10(high)) - first + 1 }, (_, step) => first + step)
  const inside = (leads: number[]) =>
    powers
      .flatMap((power) => leads.map((lead) => Number(`${lead}e${power}`)))
      .filter((value) => value >= low && value <= high)
  return (
    [inside([1]), inside([1, 2, 5])].find(({ length }) => length >= 3) ??
    scaleLinear([low, high], [0, 1]).ticks(3)
  )
}

export function parameterRuler({ label, range, choices = [] }: StudyAxis): Ruler {
  function ticks(count: number): Tick[] {
    if (!range)
      return everyFew(
        choices.map((text, index) => ({ at: (index + 0.5) / choices.length, text })),
        2 * count,
      )
    const scale = (range.isLog ? scaleLog : scaleLinear)(range.ends, [0, 1])
    const values = range.isLog ? roundOnLog(range.ends) : scale.ticks(count)
    const shown = values.filter((value) => !range.isWhole || Number.isInteger(value))
    return everyFew(
      shown.map((value) => ({ at: scale(value), text: formatNumber(value, 6) })),
      count + 2,
    )
  }
  return { label, ticks }
}

/** Scores too poor for the scale rest at its end. */
export function scoreRuler({
  domain,
  scoreLabel,
  isShare,
}: StudyPicture): Ruler & { placeOf: (score: number) => number } {
  const scale = scaleLinear(domain, [0.05, 0.95])
  const show = (value: number) => (isShare ? `${formatNumber(100 * value, 6)}%` : formatNumber(value, 6))
  return {
    label: scoreLabel,
    ticks: (count) => scale.ticks(count).map((value) => ({ at: scale(value), text: show(value) })),
    placeOf: (score) => Math.min(Math.max(scale(score), 0), 1),
  }
}

/** From 0 at the poor end of the scale to 1 at the best, which so has one colour whichever way the score runs. */
export function meritOf({ domain: [low, high], isHigherBetter }: StudyPicture, score: number): number {
  return Math.min(Math.max((isHigherBetter ? score - low : high - score) / (high - low), 0), 1)
}

export function colourOfScore(study: StudyPicture, score: number | null): string {
  return score === null ? MISSING_COLOUR : rampColour(meritOf(study, score))
}

/** Best first, then the pruned, then the failed. */
export function rankedTrials({ trials, isHigherBetter }: StudyPicture): ShownTrial[] {
  const tier = ({ status }: ShownTrial) => ['complete', 'pruned', 'failed'].indexOf(status)
  return trials.toSorted(
    (a, b) => tier(a) - tier(b) || (isHigherBetter ? -1 : 1) * ((a.value ?? 0) - (b.value ?? 0)),
  )
}

/** Worst first, so that the best lie on top. Of a long study, an even share by rank. */
export function drawnTrials(study: StudyPicture): ShownTrial[] {
  const every = Math.ceil(study.trials.length / MOST_DRAWN_TRIALS)
  return rankedTrials(study)
    .filter((_, rank) => rank % every === 0)
    .toReversed()
}

/** A frame whose scales take places from 0 to 1. */
export function frameOf(size: Size, across: Ruler, up: Ruler): PlotFrame {
  const [top, bottom, right] = [22, size.height - 38, size.width - 9]
  const upTicks = up
    .ticks(Math.max((bottom - top) / 35, 2))
    .map(({ at, text }) => ({ at, text: fitText(text, WIDEST_TICK) }))
  const left = Math.ceil(widestText(upTicks.map(({ text }) => text))) + 10
  const x = (place: number) => left + place * (right - left)
  const y = (place: number) => bottom - place * (bottom - top)
  const acrossTicks = across.ticks(Math.max((right - left) / 90, 2))
  const room = (right - left) / acrossTicks.length - 4
  return {
    ...size,
    width: size.width - 3,
    left,
    right,
    top,
    bottom,
    x,
    y,
    xAxis: { label: across.label, domain: [0, 1] },
    yAxis: { label: up.label, domain: [0, 1] },
    xTicks: acrossTicks.map(({ at, text }) => ({ at: x(at), text: fitText(text, Math.max(room, 40)) })),
    yTicks: upTicks.map(({ at, text }) => ({ at: y(at), text })),
  }
}
