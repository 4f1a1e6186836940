// Pictures of scores by fold: for one model, and for several in rank.
import type { JsonObject } from '../../../core/json.ts'
import { formatNumber, listWords, plural } from '../../../core/words.ts'
import type { Leaderboard, Standing } from '../../../ml/selection/leaderboard.ts'
import { scorers } from '../../../ml/selection/options.ts'
import type { FoldParams, ScorerName } from '../../../ml/selection/options.ts'
import type { Problem } from '../../../ml/selection/problem.ts'
import { meritOf, showScore } from '../../../ml/selection/scoring.ts'
import type { Spread } from '../../../ml/selection/scoring.ts'
import { spacedRows } from '../../../table/spaced-rows.ts'
import type { Cell } from '../../document.ts'
import type { PictureBase } from '../shapes.ts'

const MOST_FOLDS_DRAWN = 12
const MOST_DOTS = 50
const STRIP_ROWS = 120
/** Warnings that are about the data, and would crowd out those about a model. */
const ROUTINE = ['imputed', 'unseen-category']

export interface ScoreScale {
  readonly label: string
  readonly isPercent: boolean
  readonly higherIsBetter: boolean
  readonly baseline: number
}

export interface BoardRow extends Pick<Standing, 'index' | 'label' | 'status' | 'isClose'>, Spread {
  readonly figure: string
  readonly spread: string
  readonly time: string
  /** Why it failed, or what it warns of. */
  readonly note?: string
  readonly cell: Omit<Cell, 'id'>
}

export interface LeaderboardPicture extends PictureBase {
  readonly kind: 'leaderboard'
  readonly scale: ScoreScale
  readonly rows: readonly BoardRow[]
  readonly baseline: { readonly label: string; readonly figure: string; readonly spread: string } & Spread
  readonly caption: string
  readonly isFinished: boolean
}

export interface FoldRow {
  /** For some evenly spaced rows: 0 if left out, 1 if trained on, 2 if tested on. */
  readonly roles: Uint8Array
  readonly score: number
  readonly figure: string
}

export interface FoldsPicture extends PictureBase {
  readonly kind: 'folds'
  readonly scale: ScoreScale
  readonly figure: string
  readonly spread: string
  readonly meaning: string
  readonly baseline: string
  readonly mean: number
  readonly rows: readonly FoldRow[]
  readonly order: string
  readonly foldCount: number
}

export function scaleOf(scoring: ScorerName, baseline: Spread): ScoreScale {
  const { label, higherIsBetter } = scorers[scoring]
  return { label, higherIsBetter, isPercent: showScore(scoring, 1).endsWith('%'), baseline: baseline.mean }
}

function inWords(scoring: ScorerName, { mean, std, scores }: Spread) {
  const hasSpread = scores.filter((score) => !Number.isNaN(score)).length > 1
  return {
    figure: showScore(scoring, mean),
    spread: hasSpread ? `± ${showScore(scoring, std >= 10 ? Math.round(std) : std).replace('%', '')}` : '',
  }
}

/** "accuracy", but "ROC AUC". */
export const inSentence = (label: string) => label.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase())

function foldsPhrase({ method }: Problem, { folds, repeats, shuffle, groups }: FoldParams): string {
  const how = {
    stratified: ' with equal class shares',
    group: ` that keep each ${groups} together`,
    time: ' in time order',
    kfold: '',
    given: '',
  }
  return `${plural(folds, 'fold')}${how[method]}${method !== 'time' && shuffle && repeats > 1 ? `, cut ${repeats} times` : ''}`
}

const guessOf = ({ task }: Problem) => (task === 'classification' ? 'the commonest class' : 'the mean')

function timeOf(seconds: number): string {
  if (Number.isNaN(seconds)) return ''
  return seconds < 0.9995 ? `${Math.max(Math.round(1000 * seconds), 1)} ms` : `${formatNumber(seconds, 2)} s`
}

/** The strips are the same throughout, so they are made once. */
export function foldsPicture(problem: Problem, params: FoldParams): (board: Leaderboard) => FoldsPicture {
  const { folds, table, method, scoring } = problem
  const isSorted = method === 'time' && params.time !== null
  const order = isSorted
    ? [...new Set([...folds.at(-1)!.train, ...folds.flatMap(({ test }) => [...test])])]
    : undefined
  const shown = Array.from(
    spacedRows(order?.length ?? table.rowCount, STRIP_ROWS),
    (place) => order?.[place] ?? place,
  )
  const strips = folds.slice(0, MOST_FOLDS_DRAWN).map(({ train, test }) => {
    const roles = new Uint8Array(table.rowCount)
    for (const row of train) roles[row] = 1
    for (const row of test) roles[row] = 2
    return Uint8Array.from(shown, (row) => roles[row])
  })
  return ({ models: [model], baseline }) => {
    const { figure, spread } = inWords(scoring, model)
    const meaning = `${inSentence(scorers[scoring].label)} over ${foldsPhrase(problem, params)}.`
    return {
      kind: 'folds',
      finding: `${figure} ${spread} ${meaning}`,
      scale: scaleOf(scoring, baseline),
      figure,
      spread,
      meaning,
      baseline: `Always guessing ${guessOf(problem)} would score ${showScore(scoring, baseline.mean)}.`,
      mean: model.mean,
      rows: strips.map((roles, fold) => ({
        roles,
        score: model.scores[fold],
        figure: showScore(scoring, model.scores[fold]),
      })),
      order: isSorted ? `rows by ${params.time}` : 'rows',
      foldCount: folds.length,
    }
  }
}

function captionOf(problem: Problem, { models, best, baseline, scoring }: Leaderboard): string {
  if (!best) return ''
  if (meritOf(scoring, best.mean) <= meritOf(scoring, baseline.mean))
    return `No model does better than guessing ${guessOf(problem)}.`
  const close = models.filter(({ isClose }) => isClose).map(({ label }) => label)
  const rivals = close.length > 2 ? `the ${close.length} marked ≈` : listWords(close, 'or')
  const tie = close.length > 0 ? `These folds cannot tell it from ${rivals}. ` : ''
  return models.length > 1 ? `${tie}The best of several is a little lucky, so test it on other rows.` : ''
}

export function leaderboardPicture(
  problem: Problem,
  params: FoldParams & { readonly features: unknown },
  board: Leaderboard,
): LeaderboardPicture {
  const { scoring, models, best, baseline } = board
  const { target, features, weight, method } = problem
  const isFinished = models.every(({ status }) => status !== 'waiting' && status !== 'running')
  const columns = {
    target,
    ...((params.features !== null || method === 'group') && { features }),
    ...(weight !== undefined && { weight }),
  }
  const score =
    best &&
    `${inSentence(scorers[scoring].label)} ${showScore(scoring, best.mean)} over ${foldsPhrase(problem, params)}`
  return {
    kind: 'leaderboard',
    finding: best
      ? `The best${isFinished ? '' : ' so far'} is ${best.label}: ${score}.`
      : `Scoring ${plural(models.length, 'model')}.`,
    scale: scaleOf(scoring, baseline),
    rows: models.map((model) => {
      const { index, label, status, isClose, mean, std, scores, error, warnings } = model
      return {
        index,
        label,
        status,
        isClose,
        mean,
        std,
        scores: scores.slice(0, MOST_DOTS),
        ...inWords(scoring, model),
        time: status === 'done' || status === 'running' ? timeOf(model.seconds) : '',
        note: error ?? warnings.find(({ code }) => !ROUTINE.includes(code))?.message,
        cell: {
          op: model.algorithm,
          params: { ...model.params } as JsonObject,
          prepare: { ...model.prepare },
          ...columns,
        },
      }
    }),
    baseline: {
      label: `Guessing ${guessOf(problem)}`,
      ...baseline,
      scores: baseline.scores.slice(0, MOST_DOTS),
      ...inWords(scoring, baseline),
    },
    caption: isFinished ? captionOf(problem, board) : '',
    isFinished,
  }
}
