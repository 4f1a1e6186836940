// What every model in a comparison or a search has in common: the rows, the target, the folds and the score.
import { checkParams } from '../../core/check-params.ts'
import { CoppiceError } from '../../core/errors.ts'
import { Pacer } from '../../core/pacer.ts'
import { sequence } from '../../core/random.ts'
import type { Warning } from '../../core/warnings.ts'
import { listWords, quote } from '../../core/words.ts'
import { isMissingAt } from '../../table/column.ts'
import { checkIsTable } from '../../table/table.ts'
import type { Table } from '../../table/table.ts'
import type { Declaration } from '../algorithm.ts'
import { checkFitOptions } from '../fit-options.ts'
import type { FitOptions } from '../fit-options.ts'
import { chooseWithOtherTargets } from '../other-targets.ts'
import { algorithmOf } from '../prepare/provenance.ts'
import { chooseTrainingSet, isSupervised } from '../training-set.ts'
import { checkFolds, makeFolds, methodOf } from './folds.ts'
import type { Fold, FoldMethod } from './folds.ts'
import { validationSchema } from './options.ts'
import type { FoldParams, ScorerName } from './options.ts'
import { scoreGuessing, scorerFor, spreadOf } from './scoring.ts'
import type { Spread } from './scoring.ts'

export interface ValidationOptions extends Partial<Omit<FoldParams, 'folds'>> {
  /** How many folds to cut, or the folds themselves. */
  readonly folds?: number | readonly { readonly train: ArrayLike<number>; readonly test: ArrayLike<number> }[]
  readonly scoring?: ScorerName | 'auto'
}

export interface Problem {
  /** As given. Rows without a target or a weight are in no fold. */
  readonly table: Table
  readonly task: 'classification' | 'regression'
  readonly target: string
  readonly features: readonly string[]
  /** Whether the caller named them. */
  readonly areChosen: boolean
  readonly weight?: string
  readonly method: FoldMethod | 'given'
  readonly folds: readonly Fold[]
  readonly scoring: ScorerName
  readonly seed: number
  readonly warnings: readonly Warning[]
}

/** Parts the options of a cross-validation from those of `fit`. */
export function partOptions<Options extends ValidationOptions>(options: Options) {
  const entries = Object.entries(options)
  const part = (isOwn: boolean) =>
    Object.fromEntries(entries.filter(([name]) => Object.hasOwn(validationSchema, name) === isOwn))
  return [part(true), part(false)] as [ValidationOptions, Omit<Options, keyof ValidationOptions>]
}

function upstreamWarnings(table: Table, columns: readonly string[]): Warning[] {
  const stamps = columns.flatMap((name) => table.column(name).madeBy ?? [])
  const fitted = [...new Set(stamps.map(algorithmOf))]
  if (fitted.length === 0) return []
  const message =
    `${listWords(fitted)} ${fitted.length > 1 ? 'were' : 'was'} fitted before the folds were cut, and so saw the rows ` +
    "that each is tested on. That can flatter the scores. Only a model's own preparation is refitted in each fold."
  return [{ code: 'fitted-upstream', message }]
}

/** Checks the options, with `declaration` standing for the models to come, and cuts the folds. */
export async function poseProblem(
  declaration: Declaration,
  table: Table,
  options: FitOptions & ValidationOptions,
): Promise<Problem> {
  const { name, task } = declaration
  checkIsTable(table)
  if (!isSupervised(task))
    throw new CoppiceError('unsupported', `${name} predicts no target, so it cannot be cross-validated.`)
  const [{ folds: given, ...validation }, fitOptions] = partOptions(options)
  const isListed = Array.isArray(given)
  const params = checkParams('Cross-validation', validationSchema, {
    ...validation,
    folds: isListed ? undefined : given,
  })
  const checked = checkFitOptions(declaration, fitOptions)
  const { weight, seed, signal } = checked
  const warnings: Warning[] = []
  const warn = (warning: Warning) => void warnings.push(warning)
  const choose = checked.params.otherTargets ? chooseWithOtherTargets : chooseTrainingSet
  const { targetInfo, featureNames, otherTargets } = choose(declaration, table, checked, warn)
  const target = targetInfo!.name
  const needed = [target, ...(otherTargets?.keys() ?? [])].map((column) => table.column(column))
  const weights = weight === undefined ? undefined : (table.values(weight) as Float64Array)
  const rows = sequence(table.rowCount).filter(
    (row) => !needed.some((column) => isMissingAt(column, row)) && (!weights || weights[row] > 0),
  )
  const classes = task === 'classification' ? target : undefined
  const job = { table, rows, classes, seed, warn, pacer: new Pacer(signal) }
  const method = isListed ? 'given' : methodOf(params, classes !== undefined)
  const features = featureNames.filter((column) => method !== 'group' || column !== params.groups)
  return {
    table,
    task: task as Problem['task'],
    target,
    features,
    areChosen: checked.features !== undefined,
    weight,
    method,
    scoring: scorerFor(task, params.scoring),
    folds: isListed ? checkFolds(given, job) : await makeFolds(job, params),
    seed,
    warnings: [...warnings, ...upstreamWarnings(table, [target, ...features])],
  }
}

/** What guessing scores on the same folds. */
export async function baselineOf(
  { table, target, folds, scoring }: Problem,
  signal?: AbortSignal,
): Promise<Spread> {
  const pacer = new Pacer(signal)
  const targets = table.withData([table.column(target)])
  const scores = []
  for (const { train, test } of folds) {
    scores.push(scoreGuessing(targets.take(train), targets.take(test), target, scoring))
    await pacer.checkpoint()
  }
  if (scores.every(Number.isNaN)) {
    const lack = scoring === 'r2' ? 'two rows' : 'rows of two classes'
    throw new CoppiceError(
      'invalid-data',
      `No fold tests on ${lack}, which ${quote(scoring)} needs. Use fewer folds or another score.`,
    )
  }
  return spreadOf(scores)
}
