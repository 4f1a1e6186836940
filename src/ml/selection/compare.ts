// The library's ways to compare models.
import { checkKeys, checkParams } from '../../core/check-params.ts'
import { labelFor, USUAL_SIZES } from '../../core/comparing-terms.ts'
import { CoppiceError } from '../../core/errors.ts'
import type { Json, JsonObject } from '../../core/json.ts'
import type { Warning } from '../../core/warnings.ts'
import { quote } from '../../core/words.ts'
import { holdsClasses } from '../../table/labels.ts'
import { checkIsTable } from '../../table/table.ts'
import type { Table } from '../../table/table.ts'
import type { Declaration } from '../algorithm.ts'
import { findAlgorithm } from '../find-algorithm.ts'
import { checkFitOptions } from '../fit-options.ts'
import type { FitOptions, Progress } from '../fit-options.ts'
import { fit } from '../fit.ts'
import type { Model } from '../model.ts'
import type { AlgorithmName, ParamsOf } from '../registry.ts'
import { candidatesFor, declarationOf, families } from './candidates.ts'
import { traceParam, traceSizes } from './curves.ts'
import type { Curve } from './curves.ts'
import type { Fold } from './folds.ts'
import { race } from './leaderboard.ts'
import type { Contender, Leaderboard, Standing } from './leaderboard.ts'
import { budgetSchema } from './options.ts'
import type { ScorerName } from './options.ts'
import { poseProblem } from './problem.ts'
import type { Problem, ValidationOptions } from './problem.ts'
import { prepareFor } from './score-fold.ts'
import type { ModelRecipe } from './score-fold.ts'
import type { Spread } from './scoring.ts'
import { firstToVary } from './values.ts'

const MOST_MODELS = 50

export interface Watched<State> {
  /** Told of the result so far, after each fold. */
  readonly onUpdate?: (state: State) => void
}

export type CrossValidateOptions<Params = JsonObject> = FitOptions<Params> & ValidationOptions
export type CompareOptions = Omit<CrossValidateOptions, 'params' | 'prepare'> & Watched<Leaderboard>

export interface FindOptions extends CompareOptions {
  /** Default: 30. */
  readonly seconds?: number
  /** Default: classification for labels, or for a few whole numbers that repeat. */
  readonly task?: Problem['task'] | 'auto'
}

export interface CrossValidation extends Spread {
  readonly scoring: ScorerName
  /** To fit and score one fold, on average. */
  readonly seconds: number
  readonly baseline: Spread
  readonly folds: readonly Fold[]
  readonly warnings: readonly Warning[]
}

type AnyOptions<State> = CrossValidateOptions & Watched<State>

/** The problem, and how to run it. */
async function open<State extends Progress>(
  declaration: Declaration,
  table: Table,
  given: AnyOptions<State>,
) {
  const { onUpdate, ...options } = given
  if (onUpdate !== undefined && typeof onUpdate !== 'function')
    throw new CoppiceError('invalid-parameter', `onUpdate must be a function; got ${quote(onUpdate)}.`)
  const problem = await poseProblem(declaration, table, options)
  const { threads, signal, backend, onProgress, params, prepare } = options
  function tell(state: State): void {
    onProgress?.({ progress: state.progress, label: state.label })
    onUpdate?.(state)
  }
  return {
    problem,
    recipe: { algorithm: declaration.name, params, prepare },
    running: { threads, signal, backend, onUpdate: tell },
  }
}

/** Scores a model on rows that it has not seen, fitting it and its preparation afresh for each fold. */
export async function crossValidate<Name extends AlgorithmName>(
  name: Name,
  table: Table,
  options: CrossValidateOptions<ParamsOf<Name>> = {},
): Promise<CrossValidation> {
  const { declaration } = await findAlgorithm(name)
  const { problem, recipe, running } = await open(declaration, table, options as CrossValidateOptions)
  const { best, scoring, baseline, warnings } = await race(
    problem,
    [{ ...recipe, label: declaration.title }],
    running,
  )
  const { mean, std, scores, seconds } = best!
  return { scoring, mean, std, scores, seconds, baseline, folds: problem.folds, warnings }
}

/** Checks a list of names and recipes. */
export async function contendersOf(models: unknown): Promise<Contender[]> {
  if (!Array.isArray(models) || models.length === 0 || models.length > MOST_MODELS)
    throw new CoppiceError(
      'invalid-parameter',
      `Choose from 1 to ${MOST_MODELS} models to compare; got ${quote(models)}.`,
    )
  const contenders: Contender[] = []
  for (const model of models as unknown[]) {
    const recipe = typeof model === 'string' ? { algorithm: model } : model
    const { algorithm, params, prepare, label } = checkKeys('A model', recipe, [
      'algorithm',
      'params',
      'prepare',
      'label',
    ]) as Partial<Contender>
    const { declaration } = await findAlgorithm(String(algorithm))
    checkFitOptions(declaration, { params, prepare })
    const name = typeof label === 'string' ? label : labelFor(declaration, params as JsonObject)
    contenders.push({ label: name, algorithm: declaration.name, params, prepare })
  }
  return contenders
}

export function checkTask(contenders: readonly Contender[], task: Declaration['task']): void {
  const misfit = contenders
    .map(({ algorithm }) => declarationOf(algorithm as AlgorithmName))
    .find((other) => other.task !== task)
  if (misfit)
    throw new CoppiceError(
      'invalid-parameter',
      `${misfit.name} is for ${misfit.task}, and cannot be compared with models for ${task}.`,
    )
}

function refuseRecipe(owner: string, options: object): void {
  const stranger = ['params', 'prepare'].find((name) => name in options)
  if (stranger)
    throw new CoppiceError(
      'invalid-parameter',
      `${owner} has no option ${quote(stranger)}: each model has its own.`,
    )
}

/** Ranks several models on the same folds. */
export async function compareModels(
  models: readonly (AlgorithmName | (ModelRecipe & { readonly label?: string }))[],
  table: Table,
  options: CompareOptions = {},
): Promise<Leaderboard> {
  refuseRecipe('compareModels', options)
  const contenders = await contendersOf(models)
  const { name, task } = declarationOf(contenders[0].algorithm as AlgorithmName)
  checkTask(contenders, task)
  const { problem, running } = await open(standInFor(task, name), table, options)
  return race(problem, contenders, running)
}

/** A declaration for checking what all the models share. It takes weights, so a model that does not fails alone. */
function standInFor(task: Declaration['task'], name: string): Declaration {
  return { ...declarationOf(families.linear.algorithms[0]), name, task }
}

/** The same for models that are not known yet, from the kind of the target. */
export function standInOn(
  table: Table,
  name: string,
  { target, task = 'auto' }: Pick<FindOptions, 'target' | 'task'>,
): Declaration {
  checkIsTable(table)
  if (task !== 'auto') return standInFor(task, name)
  const column = target ?? table.columns.find(({ role }) => role === 'target')?.name
  return standInFor(
    column !== undefined && holdsClasses(table.column(column)) ? 'classification' : 'regression',
    name,
  )
}

/** Compares a sensible set of models within a time budget, and fits the best on every row. */
export async function findModel(
  table: Table,
  given: FindOptions = {},
): Promise<Leaderboard & { readonly best: Standing; readonly model: Model }> {
  refuseRecipe('findModel', given)
  const { seconds: _, task: __, ...options } = given
  const { seconds, task } = checkParams('findModel', budgetSchema, {
    seconds: given.seconds,
    task: given.task,
  })
  const { problem, running } = await open(standInOn(table, 'findModel', { ...options, task }), table, options)
  const board = await race(problem, candidatesFor(problem), { ...running, seconds })
  const { target, features, weight, seed } = problem
  const { algorithm, params } = board.best!
  const prepare = await prepareFor(board.best!, problem.areChosen)
  const { threads, signal, backend } = running
  const model = await fit(algorithm as AlgorithmName, table, {
    target,
    features,
    weight,
    seed,
    params,
    prepare,
    threads,
    signal,
    backend,
  })
  return { ...board, best: board.best!, model }
}

/** Scores on the training and the test rows of each fold, as it trains on more rows. */
export async function learningCurve<Name extends AlgorithmName>(
  name: Name,
  table: Table,
  {
    sizes = USUAL_SIZES,
    ...options
  }: CrossValidateOptions<ParamsOf<Name>> & Watched<Curve> & { readonly sizes?: readonly number[] } = {},
): Promise<Curve> {
  const { declaration } = await findAlgorithm(name)
  const { problem, recipe, running } = await open(declaration, table, options as AnyOptions<Curve>)
  return traceSizes(problem, recipe, sizes, options.shuffle ?? true, running)
}

export interface Varied {
  /** Default: the model's first number. */
  readonly param?: string
  /** Default: round values across its useful range. */
  readonly values?: readonly Json[]
}

/** The same, as one parameter changes. */
export async function validationCurve<Name extends AlgorithmName>(
  name: Name,
  table: Table,
  { param: wanted, values, ...options }: CrossValidateOptions<ParamsOf<Name>> & Watched<Curve> & Varied = {},
): Promise<Curve & { readonly param: string }> {
  const { declaration } = await findAlgorithm(name)
  const { problem, recipe, running } = await open(declaration, table, options as AnyOptions<Curve>)
  const param = wanted ?? firstToVary(declaration, recipe.params as JsonObject)
  return { ...(await traceParam(problem, declaration, recipe, { param, values }, running)), param }
}
