// Pictures of the scores on training and test rows along a learning or a validation curve.
import type { Json } from '../../../core/json.ts'
import type { Param } from '../../../core/params.ts'
import { formatCount, formatNumber, quote } from '../../../core/words.ts'
import type { Curve, CurvePoint } from '../../../ml/selection/curves.ts'
import { isWithinNoise } from '../../../ml/selection/leaderboard.ts'
import type { Problem } from '../../../ml/selection/problem.ts'
import { meritOf, showScore } from '../../../ml/selection/scoring.ts'
import { wordFor } from '../../steps/comparing/varied.ts'
import type { PictureBase } from '../shapes.ts'
import { inSentence, scaleOf } from './board.ts'
import type { ScoreScale } from './board.ts'

export interface PlacedPoint extends CurvePoint {
  /** Along the axis, from 0 to 1. */
  readonly at: number
  readonly text: string
  readonly reading: string
}

export interface ScoreCurvePicture extends PictureBase {
  readonly kind: 'scoreCurve'
  readonly scale: ScoreScale
  readonly xLabel: string
  readonly points: readonly PlacedPoint[]
  /** False for choices, which have no order. */
  readonly isJoined: boolean
  readonly caption: string
  /** The places of the best point, and of the model as it is. */
  readonly best?: number
  readonly now?: number
  readonly offer?: { readonly param: string; readonly value: Json; readonly text: string }
}

const isScored = ({ test }: CurvePoint) => !Number.isNaN(test.mean)

/** Numbers lie on a linear or a logarithmic scale, and a list with any other value is evenly spaced. */
function placerOf(values: readonly Json[]): (value: Json) => number {
  if (!values.every((value) => typeof value === 'number'))
    return (value) => (values.findIndex((other) => quote(other) === quote(value)) + 0.5) / values.length
  const [low, high] = [Math.min(...values), Math.max(...values)]
  const middle = values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)]
  const bend = low > 0 && middle - low < (high - low) / 3 ? Math.log : Number
  return (value) =>
    typeof value === 'number' && high > low
      ? (bend(value) - bend(low)) / (bend(high) - bend(low))
      : Number(value === low) - 0.5
}

function placed(
  { points, scoring }: Curve,
  place: (value: Json) => number,
  show: (value: Json) => string,
): PlacedPoint[] {
  return points
    .map((point) => ({
      ...point,
      at: place(point.value),
      text: show(point.value),
      reading: `${showScore(scoring, point.test.mean)} unseen, ${showScore(scoring, point.train.mean)} training`,
    }))
    .toSorted((a, b) => a.at - b.at)
}

function outlook(problem: Problem, { points, scoring, progress }: Curve): string {
  const scored = points.filter(isScored)
  const last = scored.at(-1)
  const half = scored.findLast(({ value }) => Number(value) <= 0.55 * Number(last!.value))
  if (progress < 1 || !last || !half) return ''
  const since = `${formatCount(Number(half.value))} rows`
  const isRising =
    meritOf(scoring, last.test.mean) > meritOf(scoring, half.test.mean) &&
    !isWithinNoise(last.test, half.test, problem)
  const trend = isRising
    ? `It has improved since ${since}, so more rows should help.`
    : `It is not clearly better than with ${since}.`
  const fitsNoise =
    meritOf(scoring, last.train.mean) > meritOf(scoring, last.test.mean) &&
    !isWithinNoise(last.train, last.test, problem)
  return fitsNoise
    ? `${trend} It does better on its training rows, so part of what it learns is noise.`
    : trend
}

export function learningPicture(problem: Problem, curve: Curve): ScoreCurvePicture {
  const { scoring, baseline, points } = curve
  const scale = scaleOf(scoring, baseline)
  const count = (value: Json) => formatCount(Number(value))
  const last = points.findLast(isScored)
  return {
    kind: 'scoreCurve',
    finding: last
      ? `Trained on ${count(last.value)} rows, ${inSentence(scale.label)} is ${showScore(scoring, last.test.mean)}.`
      : 'No size is scored yet.',
    scale,
    xLabel: 'training rows',
    points: placed(curve, placerOf(points.map(({ value }) => value)), count),
    isJoined: true,
    caption: outlook(problem, curve),
  }
}

export function validationPicture(
  curve: Curve,
  param: string,
  spec: Param,
  current: Json,
): ScoreCurvePicture {
  const { scoring, baseline, points, best, progress } = curve
  const scale = scaleOf(scoring, baseline)
  const show = (value: Json) =>
    wordFor(value, spec) ?? (typeof value === 'number' ? formatNumber(value) : quote(value))
  const place = placerOf(points.map(({ value }) => value))
  const now = place(current)
  const own = points.find(({ value }) => quote(value) === quote(current))
  const isNew = best && progress === 1 && own?.test.mean !== best.test.mean
  return {
    kind: 'scoreCurve',
    finding: best
      ? `${spec.label}: ${show(best.value)} does best${progress < 1 ? ' so far' : ''}, with ${inSentence(scale.label)} ${showScore(scoring, best.test.mean)}.`
      : 'No value is scored yet.',
    scale,
    xLabel: inSentence(spec.label),
    points: placed(curve, place, show),
    isJoined: spec.kind === 'integer' || spec.kind === 'real',
    caption: '',
    best: best && place(best.value),
    now: now >= 0 && now <= 1 ? now : undefined,
    offer: isNew ? { param, value: best.value, text: show(best.value) } : undefined,
  }
}
