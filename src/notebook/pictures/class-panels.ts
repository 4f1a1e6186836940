// Closer looks at a classifier's ranking and probabilities, a class at a time against the rest.
import { formatScore, quote } from '../../core/words.ts'
import { classScores } from '../../ml/metrics/classification.ts'
import type { Retrieval } from '../../ml/metrics/classification.ts'
import { total } from '../../ml/metrics/contingency.ts'
import { calibration } from '../../ml/metrics/probability.ts'
import { countsAbove, meanAreas, sweepOf } from '../../ml/metrics/ranking.ts'
import type { Areas, Sweep } from '../../ml/metrics/ranking.ts'
import { summarise } from '../../table/summary.ts'
import type { ClassDetail } from '../steps/scores.ts'

// Points of a curve that lie closer than this share of the axes would fall on one pixel.
const FINEST_STEP = 0.002
const THRESHOLD_STEPS = 100

/** A class's line in the unit square. */
export interface ClassLine {
  readonly label: string
  readonly paint: number
  readonly x: readonly number[]
  readonly y: readonly number[]
  /** The rows behind each point, where the points are shown. */
  readonly rows?: readonly number[]
}

export interface UnitPlot {
  readonly xLabel: string
  readonly yLabel: string
  readonly lines: readonly ClassLine[]
  /** The heights at the left and right of a dashed line to compare with. */
  readonly guide?: readonly [left: number, right: number]
  readonly finding: string
  readonly advice?: string
}

export interface ThresholdStop extends Retrieval {
  readonly threshold: number
  /** The rest first, then the class. */
  readonly counts: readonly (readonly number[])[]
  readonly accuracy: number
  readonly falseAlarms: number
}

export interface Thresholds {
  readonly names: readonly [rest: string, chosen: string]
  readonly measure: 'probability' | 'score'
  readonly stops: readonly ThresholdStop[]
  /** The threshold to start at. */
  readonly usual: number
  /** The accuracy of always giving the commoner of the two answers. */
  readonly baseline: number
  readonly roc: UnitPlot
}

type Point = readonly [x: number, y: number]

function thinned(points: Iterable<Point>): Pick<ClassLine, 'x' | 'y'> {
  const kept: Point[] = []
  let last: Point | undefined
  for (const point of points) {
    const [x, y] = kept.at(-1) ?? [Infinity, Infinity]
    last = point
    if (Math.abs(point[0] - x) + Math.abs(point[1] - y) >= FINEST_STEP) kept.push(point)
  }
  if (last && last !== kept.at(-1)) kept.push(last)
  return { x: kept.map(([x]) => x), y: kept.map(([, y]) => y) }
}

function* rocPoints({ truePositives, falsePositives, positives, negatives }: Sweep): Generator<Point> {
  yield [0, 0]
  for (const [point, hits] of truePositives.entries())
    yield [falsePositives[point] / negatives, hits / positives]
}

/** In steps, so that the area under them is the average precision. */
function* precisionPoints({ truePositives, falsePositives, positives }: Sweep): Generator<Point> {
  for (const [point, hits] of truePositives.entries()) {
    const precision = hits / (hits + falsePositives[point])
    yield [(truePositives[point - 1] ?? 0) / positives, precision]
    yield [hits / positives, precision]
  }
}

function lineOf({ names, paints }: ClassDetail, index: number): Pick<ClassLine, 'label' | 'paint'> {
  return { label: names[index], paint: paints[index] }
}

function areaInWords({ names, areas }: ClassDetail, shown: readonly number[], key: keyof Areas): string {
  const inOrder = shown.toSorted((a, b) => areas[a]![key] - areas[b]![key])
  const [worst, best] = [inOrder[0], inOrder.at(-1)!].map(
    (index) => `${formatScore(areas[index]![key])} for ${quote(names[index])}`,
  )
  return shown.length > 1
    ? `${formatScore(meanAreas(areas)![key])} on average, from ${worst} to ${best}`
    : best
}

function rocPlot(detail: ClassDetail, shown: readonly number[], sweeps: readonly Sweep[]): UnitPlot {
  return {
    xLabel: 'false positive rate',
    yLabel: 'true positive rate (recall)',
    lines: shown.map((index, place) => ({ ...lineOf(detail, index), ...thinned(rocPoints(sweeps[place])) })),
    guide: [0, 1],
    finding: `ROC area ${areaInWords(detail, shown, 'rocAuc')}.`,
    advice: 'Guessing follows the dashed line, and scores 0.5.',
  }
}

export function rankingPlots(detail: ClassDetail, shown: readonly number[]): UnitPlot[] {
  const { actual, ranks } = detail
  const sweeps = shown.map((index) => sweepOf(actual, index, ranks![index]))
  const shares = sweeps.map(({ positives }) => positives / actual.length)
  const precision: UnitPlot = {
    xLabel: 'recall',
    yLabel: 'precision',
    lines: shown.map((index, place) => ({
      ...lineOf(detail, index),
      ...thinned(precisionPoints(sweeps[place])),
    })),
    guide: shown.length === 1 ? [shares[0], shares[0]] : undefined,
    finding: `Average precision ${areaInWords(detail, shown, 'averagePrecision')}.`,
    advice: `Guessing scores ${formatScore(total(shares) / shares.length)}.`,
  }
  return [rocPlot(detail, shown, sweeps), precision]
}

export function calibrationPlot(detail: ClassDetail, index: number): UnitPlot {
  const { actual, ranks, names } = detail
  const bins = calibration(actual, index, ranks![index])
  const gap = bins.reduce(
    (sum, { predicted, observed, rows }) => sum + rows * Math.abs(predicted - observed),
    0,
  )
  const [x, y, rows] = (['predicted', 'observed', 'rows'] as const).map((key) => bins.map((bin) => bin[key]))
  return {
    xLabel: `predicted probability of ${quote(names[index])}`,
    yLabel: `share that really are ${quote(names[index])}`,
    lines: [{ ...lineOf(detail, index), x, y, rows }],
    guide: [0, 1],
    finding: `The probabilities of ${quote(names[index])} are ${((100 * gap) / actual.length).toFixed(1)} percentage points from what happened, on average.`,
    advice:
      'Honest probabilities follow the dashed line. Each dot is a band of rows; small ones hold few, and stray by chance.',
  }
}

/** Round values across the scores, with 0 among them. */
function scoreThresholds(scores: Float64Array): number[] {
  const { min, max } = summarise(scores.filter(Number.isFinite))
  const [low, high] = [Math.min(min, 0), Math.max(max, 0)]
  const step = Number(((high - low) / THRESHOLD_STEPS).toPrecision(1)) || 1
  const first = Math.ceil(low / step) - 1
  return Array.from({ length: Math.ceil(high / step) - first + 1 }, (_, place) =>
    Number(((first + place) * step).toPrecision(12)),
  )
}

export function thresholdsFor(detail: ClassDetail, index: number): Thresholds {
  const { actual, ranks, names, hasProbabilities } = detail
  const sweep = sweepOf(actual, index, ranks![index])
  const thresholds = hasProbabilities
    ? Array.from({ length: THRESHOLD_STEPS + 1 }, (_, place) => place / THRESHOLD_STEPS)
    : scoreThresholds(ranks![index])
  const stops = thresholds.map((threshold) => {
    const counts = countsAbove(sweep, threshold)
    const { accuracy, perClass } = classScores(counts)
    return { ...perClass[1], threshold, counts, accuracy, falseAlarms: counts[0][1] / sweep.negatives }
  })
  return {
    names: [names.length === 2 ? names[1 - index] : 'the rest', names[index]],
    measure: hasProbabilities ? 'probability' : 'score',
    stops,
    usual: hasProbabilities ? 0.5 : 0,
    baseline: Math.max(sweep.positives, sweep.negatives) / actual.length,
    roc: rocPlot(detail, [index], [sweep]),
  }
}
