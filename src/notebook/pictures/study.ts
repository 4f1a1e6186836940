import type { Json, JsonObject } from '../../core/json.ts'
import type { Param } from '../../core/params.ts'
import { formatNumber, plural } from '../../core/words.ts'
import { landscapeOf } from '../../ml/tuning/insight.ts'
import type { Landscape } from '../../ml/tuning/insight.ts'
import { MOST_TRIALS } from '../../ml/tuning/options.ts'
import { Cube } from '../../ml/tuning/space.ts'
import type { Axis } from '../../ml/tuning/space.ts'
import { medianOf, signOf } from '../../ml/tuning/trial.ts'
import type { Trial } from '../../ml/tuning/trial.ts'
import type { Tuning } from '../../ml/tuning/tune.ts'
import { labelOfScore, showTuned } from '../steps/run-tuning.ts'
import type { TuningDetail } from '../steps/run-tuning.ts'
import type { PictureBase } from './shapes.ts'
import { viewChoice } from './source.ts'
import type { ResultSource } from './source.ts'

const SIDE = 36
/** The scale of scores reaches this many times as far from the best as the median does. */
const REACH = 3
/** While trials come in, the landscape is refitted each time they have grown by this factor. */
const GROWTH = 1.15

/** A parameter. Its places run from 0 to 1. */
export interface StudyAxis {
  readonly label: string
  /** The values at 0 and at 1. */
  readonly range?: {
    readonly ends: readonly [number, number]
    readonly isLog: boolean
    readonly isWhole: boolean
  }
  /** Each owns an equal stretch. */
  readonly choices?: readonly string[]
}

export interface ShownTrial extends Pick<Trial, 'number' | 'status' | 'value' | 'error'> {
  readonly score: string
  readonly places: Float64Array
  readonly settings: readonly string[]
}

/** The expected score as one or two parameters vary, and the others are held at the best trial's. */
export interface Slice {
  readonly across: number
  readonly up?: number
  readonly side: number
  /** At the middles of the cells, from the top row down. */
  readonly values: readonly number[]
}

export interface StudyPicture extends PictureBase {
  readonly kind: 'study'
  readonly figure: string
  readonly meaning: string
  readonly comparison: string
  readonly scoreLabel: string
  readonly isShare: boolean
  readonly isHigherBetter: boolean
  /** Far worse scores lie outside it. */
  readonly domain: readonly [low: number, high: number]
  readonly axes: readonly StudyAxis[]
  readonly trials: readonly ShownTrial[]
  readonly best?: { readonly number: number; readonly params: JsonObject; readonly isApplied: boolean }
  readonly algorithm: string
  readonly end: Tuning['end']
  /** How many more trials there can be. */
  readonly room: number
  readonly importances?: readonly { readonly label: string; readonly value: number }[]
  readonly slice?: Slice
}

function showValue(spec: Param, value: Json): string {
  const named = (spec.kind === 'choice' && spec.options) || ('keywords' in spec && spec.keywords) || []
  const option = named.find((other) => other.value === value)
  if (option) return option.label
  if (typeof value === 'boolean') return value ? 'On' : 'Off'
  return typeof value === 'number' ? formatNumber(value, 3) : JSON.stringify(value)
}

function axisOf({ dimension }: Axis, spec: Param): StudyAxis {
  const { label } = spec
  if (dimension.type === 'choice')
    return { label, choices: dimension.values.map((value) => showValue(spec, value)) }
  const isWhole = dimension.type === 'integer'
  const margin = isWhole ? 0.5 : 0
  return {
    label,
    range: {
      ends: [dimension.low - margin, dimension.high + margin],
      isLog: dimension.log === true,
      isWhole,
    },
  }
}

function domainOf({ trials, direction }: Tuning): StudyPicture['domain'] {
  const sign = signOf(direction)
  const losses = trials.flatMap(({ value }) => (value === null ? [] : [sign * value]))
  if (losses.length === 0) return [0, 1]
  const [lowest, highest] = [Math.min(...losses), Math.max(...losses)]
  const early = medianOf(losses.slice(0, 10))
  const reach = Math.min(REACH * (Math.max(early, medianOf(losses)) - lowest) || Infinity, highest - lowest)
  const far = lowest + (reach || Math.abs(lowest) / 50 || 1)
  return sign > 0 ? [lowest, far] : [-far, -lowest]
}

function sliceOf(
  cube: Cube,
  { valueAt }: Landscape,
  through: Float64Array,
  across: number,
  up?: number,
): Slice {
  const values = Array.from({ length: up === undefined ? SIDE : SIDE * SIDE }, (_, cell) => {
    const point = through.with(across, ((cell % SIDE) + 0.5) / SIDE)
    if (up !== undefined) point[up] = 1 - (Math.floor(cell / SIDE) + 0.5) / SIDE
    const snapped = cube.snap(point)
    // Whole numbers are left to run smoothly, which reads better than their steps.
    return valueAt(point.map((place, axis) => (cube.axes[axis].choices > 0 ? snapped[axis] : place)))
  })
  return { across, up, side: SIDE, values }
}

function verdictOf({ heldOut, best, scoring, trials, end }: Tuning, isApplied: boolean) {
  const show = (score?: number | null) => showTuned(scoring, score ?? NaN)
  const name = labelOfScore(scoring).replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase())
  const count = plural(trials.length, 'trial')
  if (!heldOut) {
    const caveat = end ? 'No rows were held out' : 'The held-out rows are scored at the end'
    return {
      figure: show(best?.value),
      meaning: best ? `${name}, the best of ${count}${end ? '' : ' so far'}` : `No score yet after ${count}`,
      comparison: `The best of many tries is partly luck. ${caveat}.`,
    }
  }
  const others = [
    Number.isNaN(heldOut.score) && 'Those rows are too few or too alike to give this score. Hold out more.',
    !isApplied &&
      `The model's present settings ${Number.isNaN(heldOut.untuned) ? 'give no score' : `score ${show(heldOut.untuned)}`} there.`,
    heldOut.baseline !== undefined && `Guessing scores ${show(heldOut.baseline)}.`,
    `In the search, the best of ${count} scored ${show(best?.value)}.`,
  ]
  return {
    figure: show(heldOut.score),
    meaning: `${name} of the best settings on ${plural(heldOut.rows.length, 'row')} that the search never saw`,
    comparison: others.filter(Boolean).join(' '),
  }
}

export async function studyPicture({
  result,
  view,
  remember,
}: ResultSource<TuningDetail>): Promise<StudyPicture> {
  const { tuning, algorithm, schema, params } = result.detail!
  const { trials, best, scoring, end } = tuning
  const cube = await Cube.of(tuning.space)
  const axes = cube.axes.map((axis) => axisOf(axis, schema[axis.name]))
  const stage = end ?? String(Math.floor(Math.log(trials.length) / Math.log(GROWTH)))
  const landscape = await remember('landscape', stage, () => landscapeOf(tuning))
  const importances =
    landscape &&
    cube.axes.map(({ name }, axis) => ({ label: axes[axis].label, value: landscape.importances[name] }))

  const labels = axes.map(({ label }) => label)
  const ranked = importances?.toSorted((a, b) => b.value - a.value)
  const leading = labels.filter((label) => ranked?.slice(0, 2).some((top) => top.label === label) ?? true)
  const across = viewChoice(view, 'x', 'Across', labels, leading[0])
  const rest = labels.filter((label) => label !== across.value)
  const up = viewChoice(
    view,
    'y',
    'Up',
    rest,
    leading.find((label) => label !== across.value),
  )
  const plane = [
    labels.indexOf(across.value),
    rest.length > 0 ? labels.indexOf(up.value) : undefined,
  ] as const

  const isApplied = Object.entries(best?.params ?? {}).every(
    ([name, value]) => JSON.stringify(params[name]) === JSON.stringify(value),
  )
  const verdict = verdictOf(tuning, isApplied)
  return {
    kind: 'study',
    ...verdict,
    finding: `${verdict.figure} ${verdict.meaning}. ${verdict.comparison}`,
    choices: axes.length > 2 ? [across, up] : [],
    scoreLabel: labelOfScore(scoring),
    isShare: showTuned(scoring, 1).endsWith('%'),
    isHigherBetter: tuning.direction === 'maximize',
    domain: domainOf(tuning),
    axes,
    trials: trials.map(({ number, status, value, error, params: tried }) => ({
      number,
      status,
      value,
      error,
      score: showTuned(scoring, value ?? NaN),
      places: cube.pointOf(tried),
      settings: cube.axes.map(({ name }) => showValue(schema[name], tried[name])),
    })),
    best: best && { number: best.number, params: best.params, isApplied },
    algorithm,
    end,
    room: end === 'exhausted' ? 0 : MOST_TRIALS - trials.length,
    importances: ranked,
    slice: landscape && best && sliceOf(cube, landscape, cube.pointOf(best.params), ...plane),
  }
}
