// Cross-validated scores as the training rows grow, or as one parameter changes.
import { checkParams } from '../../core/check-params.ts'
import { CoppiceError } from '../../core/errors.ts'
import { ownValue } from '../../core/json.ts'
import type { Json } from '../../core/json.ts'
import { Random } from '../../core/random.ts'
import type { Warning } from '../../core/warnings.ts'
import { formatCount, listWords, quote } from '../../core/words.ts'
import type { Declaration } from '../algorithm.ts'
import type { Progress } from '../fit-options.ts'
import { warningsOf } from './leaderboard.ts'
import type { ScorerName } from './options.ts'
import { baselineOf } from './problem.ts'
import type { Problem } from './problem.ts'
import type { FoldOptions, FoldScore, ModelRecipe } from './score-fold.ts'
import { scoreFolds } from './score-folds.ts'
import type { FoldTask } from './score-folds.ts'
import { meritOf, spreadOf } from './scoring.ts'
import type { Spread } from './scoring.ts'
import { usualValues } from './values.ts'

const MOST_POINTS = 50

export interface CurvePoint {
  /** A count of training rows, or the parameter's value. */
  readonly value: Json
  /** NaN until every fold is done, and if one fails. */
  readonly train: Spread
  readonly test: Spread
}

export interface Curve extends Progress {
  readonly scoring: ScorerName
  readonly points: readonly CurvePoint[]
  /** The first of those that score best on the test rows. */
  readonly best?: CurvePoint
  readonly baseline: Spread
  readonly warnings: readonly Warning[]
}

export interface CurveOptions extends FoldOptions {
  readonly onUpdate?: (curve: Curve) => void
}

interface Stop {
  readonly value: Json
  readonly label: string
  /** The work for one fold. */
  readonly task: (place: number) => FoldTask
}

async function trace(
  problem: Problem,
  stops: readonly Stop[],
  { onUpdate, ...options }: CurveOptions,
): Promise<Curve> {
  const { scoring, folds } = problem
  const baseline = await baselineOf(problem, options.signal)
  const results = stops.map(() => folds.map((): FoldScore | undefined => undefined))
  const errors = new Map<number, CoppiceError>()
  let ended = 0

  function curve(label: string): Curve {
    const points = stops.map(({ value }, index) => {
      const own = results[index].every(Boolean) ? results[index] : folds.map(() => undefined)
      const spread = (part: 'score' | 'trainScore') => spreadOf(own.map((fold) => fold?.[part] ?? NaN))
      return { value, train: spread('trainScore'), test: spread('score') }
    })
    const merits = points.map(({ test }) => meritOf(scoring, test.mean))
    const best = merits.findIndex((merit) => merit > -Infinity && merit === Math.max(...merits))
    const failures = stops.flatMap((stop, index) =>
      errors.has(index)
        ? [{ code: 'failed-point', message: `No score for ${stop.label}. ${errors.get(index)!.message}` }]
        : [],
    )
    const isNews = ({ code }: Warning) => !problem.warnings.some((known) => known.code === code)
    const warnings = [...problem.warnings, ...failures, ...warningsOf(results[best] ?? []).filter(isNews)]
    return {
      scoring,
      points,
      best: points[best],
      baseline,
      warnings,
      progress: ended / (stops.length * folds.length),
      label,
    }
  }

  onUpdate?.(curve(stops[0].label))
  const tasks = stops.flatMap(({ task }, index) =>
    folds.map((_, place) => ({ ...task(place), index, place })),
  )
  await scoreFolds(problem, tasks, {
    ...options,
    scoresTraining: true,
    skips: ({ index }) => errors.has(index),
    onOutcome({ index, place }, outcome) {
      if (outcome instanceof CoppiceError) errors.set(index, errors.get(index) ?? outcome)
      else results[index][place] = outcome
      ended++
      onUpdate?.(curve(stops[index].label))
    },
  })
  if (errors.size === stops.length) throw errors.get(stops.length - 1)!
  return { ...curve('done'), progress: 1 }
}

function checkList(name: string, given: unknown): readonly Json[] {
  if (Array.isArray(given) && given.length > 0 && given.length <= MOST_POINTS) return given as Json[]
  throw new CoppiceError(
    'invalid-parameter',
    `${name} must be a list of 1 to ${MOST_POINTS} values; got ${quote(given)}.`,
  )
}

/** A size up to 1 is a share of the rows that the smallest fold trains on, and any other is a count. */
export function traceSizes(
  problem: Problem,
  recipe: ModelRecipe,
  sizes: unknown,
  shuffles: boolean,
  options: CurveOptions,
): Promise<Curve> {
  const { folds, method, seed } = problem
  const most = Math.min(...folds.map(({ train }) => train.length))
  const counts = checkList('sizes', sizes).map((size) => {
    if (typeof size === 'number' && size > 0 && size <= 1) return Math.max(Math.floor(size * most), 1)
    if (typeof size === 'number' && Number.isInteger(size) && size > 1 && size <= most) return size
    throw new CoppiceError(
      'invalid-parameter',
      `A size must be a share above 0 and at most 1, or a count of at most ${formatCount(most)} rows; got ${quote(size)}.`,
    )
  })
  const random = new Random(seed)
  const orders = folds.map(({ train }) =>
    shuffles && method !== 'time' ? random.shuffle(train.slice()) : train,
  )
  const stops = [...new Set(counts)]
    .toSorted((a, b) => a - b)
    .map((count) => ({
      value: count,
      label: `${formatCount(count)} rows`,
      task(place: number) {
        // In time order, the latest rows are the ones to keep.
        const train = method === 'time' ? orders[place].subarray(-count) : orders[place].subarray(0, count)
        return { recipe, fold: { train, test: folds[place].test } }
      },
    }))
  return trace(problem, stops, options)
}

export function traceParam(
  problem: Problem,
  declaration: Declaration,
  recipe: ModelRecipe,
  { param, values }: { readonly param: string; readonly values?: unknown },
  options: CurveOptions,
): Promise<Curve> {
  const spec = ownValue(declaration.params, param)
  if (!spec) {
    const names = listWords(Object.keys(declaration.params), 'and', 30)
    throw new CoppiceError(
      'invalid-parameter',
      `${declaration.name} has no parameter ${quote(param)} to vary. It has ${names}.`,
    )
  }
  const tried = checkList(
    `The values of ${param}`,
    values ??
      usualValues(
        spec,
        checkParams(declaration.name, declaration.params, recipe.params)[param],
        problem.features.length,
      ),
  )
  const stops = tried.map((value) => {
    const params = checkParams(declaration.name, declaration.params, { ...recipe.params, [param]: value })
    return {
      value,
      label: `${param} ${quote(value)}`,
      task: (place: number) => ({ recipe: { ...recipe, params }, fold: problem.folds[place] }),
    }
  })
  return trace(problem, stops, options)
}
