// Several recipes on the same folds, ranked.
import { CoppiceError } from '../../core/errors.ts'
import { Pacer } from '../../core/pacer.ts'
import type { Warning } from '../../core/warnings.ts'
import { total } from '../metrics/contingency.ts'
import type { Progress } from '../fit-options.ts'
import type { ScorerName } from './options.ts'
import { baselineOf } from './problem.ts'
import type { Problem } from './problem.ts'
import type { FoldOptions, FoldScore, ModelRecipe } from './score-fold.ts'
import { scoreFolds } from './score-folds.ts'
import { meritOf, spreadOf } from './scoring.ts'
import type { Spread } from './scoring.ts'

export interface Contender extends ModelRecipe {
  readonly label: string
}

export interface Standing extends Contender, Spread {
  /** Its place in the list of models as given. */
  readonly index: number
  readonly status: 'waiting' | 'running' | 'done' | 'failed' | 'out-of-time'
  /** To fit and score one fold, on average. */
  readonly seconds: number
  /** Whether the folds cannot tell it from the best. */
  readonly isClose: boolean
  readonly warnings: readonly Warning[]
  readonly error?: string
}

export interface Leaderboard extends Progress {
  readonly scoring: ScorerName
  /** Those that are done come first, the best first. A fold without a score is NaN in `scores`. */
  readonly models: readonly Standing[]
  readonly best?: Standing
  readonly baseline: Spread
  readonly warnings: readonly Warning[]
}

export interface RaceOptions extends FoldOptions {
  /** After this long, and once one model is done, the rest are given up. */
  readonly seconds?: number
  readonly onUpdate?: (board: Leaderboard) => void
}

/** One warning of each kind. A remedy is left out, as it is for the model and not for what judges it. */
export function warningsOf(folds: readonly (FoldScore | undefined)[]): Warning[] {
  const done = folds.filter((fold) => fold !== undefined)
  const all = done.flatMap(({ warnings }) => warnings)
  const warnings = [...new Set(all.map(({ code }) => code))].map((code) => {
    const { message } = all.find((warning) => warning.code === code)!
    const isInAll = done.every((fold) => fold.warnings.some((warning) => warning.message === message))
    return { code, message: isInAll ? message : `In at least one fold: ${message}` }
  })
  const unscored = done.filter(({ score }) => Number.isNaN(score)).length
  if (unscored === 0) return warnings
  const message = `${unscored} of ${done.length} folds have too few rows or classes for this score, and are left out of the mean.`
  return [...warnings, { code: 'unscored-fold', message }]
}

/**
 * Whether the mean gap is within two standard errors. Folds share training rows, so the error is widened as by
 * C. Nadeau and Y. Bengio (2003).
 */
export function isWithinNoise(first: Spread, second: Spread, { folds }: Pick<Problem, 'folds'>): boolean {
  const gaps = first.scores
    .map((score, fold) => score - second.scores[fold])
    .filter((gap) => !Number.isNaN(gap))
  const { mean, std } = spreadOf(gaps)
  const variance = (std * std * gaps.length) / (gaps.length - 1)
  const overlap = total(folds.map(({ test }) => test.length)) / total(folds.map(({ train }) => train.length))
  return Math.abs(mean) <= 2 * Math.sqrt(variance * (1 / gaps.length + overlap))
}

const STATUS_ORDER: readonly Standing['status'][] = ['done', 'running', 'waiting', 'out-of-time', 'failed']

/** A model that fails is reported in its place. If they all do, so does this. */
export async function race(
  problem: Problem,
  contenders: readonly Contender[],
  { seconds, onUpdate, signal, ...options }: RaceOptions,
): Promise<Leaderboard> {
  const { scoring, folds } = problem
  const started = performance.now()
  const baseline = await baselineOf(problem, signal)
  const results = contenders.map(() => folds.map((): FoldScore | undefined => undefined))
  const errors = new Map<number, CoppiceError>()
  const outOfTime = new AbortController()
  const shareOfTime = () => (seconds ? (performance.now() - started) / (1000 * seconds) : 0)

  function standingOf(index: number): Standing {
    const done = results[index].filter((fold) => fold !== undefined)
    const error = errors.get(index)?.message
    let status: Standing['status'] = done.length > 0 ? 'running' : 'waiting'
    if (outOfTime.signal.aborted) status = 'out-of-time'
    if (done.length === folds.length) status = 'done'
    return {
      ...contenders[index],
      ...spreadOf(results[index].map((fold) => fold?.score ?? NaN)),
      index,
      status,
      seconds: total(done.map((fold) => fold.seconds)) / done.length,
      isClose: false,
      warnings: status === 'done' ? warningsOf(done) : [],
      ...(error !== undefined && { status: 'failed', error }),
    }
  }
  let standings = contenders.map((_, index) => standingOf(index))

  function board(): Leaderboard {
    const merit = ({ status, mean }: Standing) => meritOf(scoring, status === 'done' ? mean : NaN)
    const ranked = standings.toSorted(
      (a, b) => STATUS_ORDER.indexOf(a.status) - STATUS_ORDER.indexOf(b.status) || merit(b) - merit(a) || 0,
    )
    const done = ranked.filter(({ status }) => status === 'done')
    // What every model says is about the data.
    const isCommon = ({ code }: Warning) =>
      done.every(({ warnings }) => warnings.some((own) => own.code === code))
    const isNews = ({ code }: Warning) => !problem.warnings.some((known) => known.code === code)
    // One dreadful fold widens the error enough to excuse a model that loses them all.
    const keepsUp = ({ scores }: Standing) =>
      scores.some((score, fold) => meritOf(scoring, score) >= meritOf(scoring, ranked[0].scores[fold]))
    const models = ranked.map((model, place) => ({
      ...model,
      isClose:
        place > 0 && model.status === 'done' && keepsUp(model) && isWithinNoise(model, ranked[0], problem),
      warnings: model.warnings.filter((warning) => !isCommon(warning)),
    }))
    const ended = total(results.map((own, index) => (errors.has(index) ? own : own.filter(Boolean)).length))
    return {
      scoring,
      models,
      best: done.length > 0 ? models[0] : undefined,
      baseline,
      warnings: [...problem.warnings, ...(done[0]?.warnings.filter(isCommon).filter(isNews) ?? [])],
      progress: Math.min(Math.max(ended / (contenders.length * folds.length), shareOfTime()), 1),
      label: ranked.find(({ status }) => status === 'running' || status === 'waiting')?.label ?? 'done',
    }
  }

  let isLate = false
  const endIfLate = () => isLate && standings.some(({ status }) => status === 'done') && outOfTime.abort()
  function runOut(): void {
    isLate = true
    endIfLate()
  }
  const timer = seconds === undefined ? undefined : setTimeout(runOut, 1000 * seconds * (1 - shareOfTime()))
  const tasks = contenders.flatMap((recipe, index) =>
    folds.map((fold, place) => ({ recipe, fold, index, place })),
  )
  try {
    onUpdate?.(board())
    await scoreFolds(problem, tasks, {
      ...options,
      signal: signal ? AbortSignal.any([signal, outOfTime.signal]) : outOfTime.signal,
      skips: ({ index }) => errors.has(index),
      onOutcome({ index, place }, outcome) {
        if (outcome instanceof CoppiceError) errors.set(index, errors.get(index) ?? outcome)
        else results[index][place] = outcome
        standings[index] = standingOf(index)
        onUpdate?.(board())
        endIfLate()
      },
    })
  } catch (error) {
    if (!outOfTime.signal.aborted) throw error
    await new Pacer(signal).checkpoint()
  } finally {
    clearTimeout(timer)
  }
  if (errors.size === contenders.length) throw errors.get(0)!
  standings = contenders.map((_, index) => standingOf(index))
  return { ...board(), progress: 1 }
}
