// Fits a recipe, preparation included, on one fold's training rows and scores it on the others.
import { Pacer } from '../../core/pacer.ts'
import type { Warning } from '../../core/warnings.ts'
import { takeTable } from '../../table/take.ts'
import { findAlgorithm } from '../find-algorithm.ts'
import type { FitOptions } from '../fit-options.ts'
import { fit } from '../fit.ts'
import { textRule } from '../prepare/plan.ts'
import type { AlgorithmName } from '../registry.ts'
import type { Fold } from './folds.ts'
import type { Problem } from './problem.ts'
import { scoreModel } from './scoring.ts'

/** A model that has not been fitted. */
export interface ModelRecipe extends Pick<FitOptions, 'params' | 'prepare'> {
  readonly algorithm: string
}

export interface FoldOptions extends Pick<FitOptions, 'threads' | 'signal' | 'backend'> {
  /** Whether to score the training rows too. */
  readonly scoresTraining?: boolean
}

export interface FoldScore {
  readonly score: number
  readonly trainScore?: number
  /** To fit and to score. */
  readonly seconds: number
  readonly warnings: readonly Warning[]
}

export type FoldProblem = Pick<
  Problem,
  'table' | 'target' | 'features' | 'areChosen' | 'weight' | 'scoring' | 'seed'
>

/** Each fit is handed a list of features, which must not count as the caller's choosing the text among them. */
export async function prepareFor({ algorithm, prepare }: ModelRecipe, areChosen: boolean) {
  const { declaration } = await findAlgorithm(algorithm)
  return { ...prepare, text: textRule(prepare ?? {}, declaration, areChosen) }
}

export async function scoreFold(
  { table, target, features, areChosen, weight, scoring, seed }: FoldProblem,
  recipe: ModelRecipe,
  fold: Fold,
  { scoresTraining, backend, threads, signal }: FoldOptions = {},
): Promise<FoldScore> {
  const { algorithm, params } = recipe
  const prepare = await prepareFor(recipe, areChosen)
  // Loading the code is no part of the time.
  await (await findAlgorithm(algorithm)).load()
  const started = performance.now()
  const pacer = new Pacer(signal)
  const train = await takeTable(table, fold.train, pacer)
  const options = { target, features, weight, params, prepare, seed, backend, threads, signal }
  const model = await fit(algorithm as AlgorithmName, train, options)
  const warnings = [...model.warnings]
  const warn = (warning: Warning) => void warnings.push(warning)
  const score = await scoreModel(model, await takeTable(table, fold.test, pacer), scoring, {
    threads,
    signal,
    warn,
  })
  const seconds = (performance.now() - started) / 1000
  if (!scoresTraining) return { score, seconds, warnings }
  return {
    score,
    seconds,
    warnings,
    trainScore: await scoreModel(model, train, scoring, { threads, signal }),
  }
}
