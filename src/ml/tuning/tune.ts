// Searches for the best settings of an algorithm, and scores them on rows that the search never saw.
import { checkParams } from '../../core/check-params.ts'
import { CoppiceError } from '../../core/errors.ts'
import { isRecord } from '../../core/json.ts'
import type { JsonObject } from '../../core/json.ts'
import { param } from '../../core/params.ts'
import { proposeSpace } from '../../core/search-space.ts'
import type { Space } from '../../core/search-space.ts'
import type { Warning } from '../../core/warnings.ts'
import { formatCount, listWords, plural, quote } from '../../core/words.ts'
import { checkIsTable } from '../../table/table.ts'
import type { Table } from '../../table/table.ts'
import type { Declaration } from '../algorithm.ts'
import { findAlgorithm } from '../find-algorithm.ts'
import type { FitOptions } from '../fit-options.ts'
import { fit } from '../fit.ts'
import type { Model } from '../model.ts'
import type { AlgorithmName, AttributesOf, ParamsOf } from '../registry.ts'
import { scorers } from '../selection/options.ts'
import { prepareFor } from '../selection/score-fold.ts'
import { partOptions } from '../selection/problem.ts'
import type { ValidationOptions } from '../selection/problem.ts'
import { isSupervised } from '../training-set.ts'
import { crossValidatingJudge } from './judge.ts'
import type { Judge, Scoring } from './judge.ts'
import { testSizeParam } from './options.ts'
import { search, SEARCH_OPTIONS } from './search.ts'
import type { Objective, SearchOptions, Study } from './search.ts'
import { checkSpace } from './space.ts'
import { silhouetteJudge } from './silhouette-judge.ts'

const ownSchema = {
  testSize: testSizeParam,
  refit: param.boolean({ label: 'Refit', help: 'Fits the best settings on all rows.', default: true }),
}

export interface HeldOut {
  /** Positions in the table. */
  readonly rows: Int32Array
  /** Of the best settings. */
  readonly score: number
  /** Of the settings as given. It is NaN if they cannot be fitted. */
  readonly untuned: number
  /** Of guessing. A clusterer has none. */
  readonly baseline?: number
}

export interface Tuning<Attributes = object> extends Study {
  readonly scoring: Scoring
  readonly warnings: readonly Warning[]
  /** Absent if the search was stopped, or no rows were held out. */
  readonly heldOut?: HeldOut
  /** The best settings, fitted on all rows. Absent if the search was stopped. */
  readonly model?: Model<Attributes>
}

export interface TuneOptions<Params = JsonObject>
  extends
    Omit<FitOptions<Params>, 'onProgress'>,
    ValidationOptions,
    Omit<SearchOptions, 'direction' | 'onTrial'> {
  /** Default: proposed from the algorithm's parameters. It overrides `params`. */
  readonly space?: Space
  /** The share of rows hidden from the search. */
  readonly testSize?: number
  /** Whether to fit the best settings on all rows. Default: true. */
  readonly refit?: boolean
  readonly onTrial?: (tuning: Tuning) => unknown
}

/** The given space, checked against the algorithm's parameters, or else the proposed one. */
export function spaceFor(
  { name, task, params: schema }: Declaration,
  params: JsonObject | undefined,
  featureCount: number,
  given?: unknown,
): Space {
  const wanted =
    given === undefined
      ? proposeSpace(schema, params, { featureCount, isClustering: task === 'clustering' })
      : given
  if (given === undefined && Object.keys(wanted as Space).length === 0) {
    const message = `${name} has no setting that is usually worth tuning. Choose from ${listWords(Object.keys(schema), 'or')}.`
    throw new CoppiceError('invalid-parameter', message)
  }
  const space = checkSpace(wanted)
  for (const [key, dimension] of Object.entries(space)) {
    const values = dimension.type === 'choice' ? dimension.values : [dimension.low, dimension.high]
    for (const value of values) checkParams(name, schema, { [key]: value })
    if (dimension.type === 'real' && schema[key].kind === 'integer')
      throw new CoppiceError(
        'invalid-parameter',
        `${name}: ${key} is a whole number, so its range must have the type "integer".`,
      )
  }
  return space
}

function failureWarnings({ trials }: Study): Warning[] {
  const failed = trials.filter(({ status }) => status === 'failed')
  if (failed.length === 0) return []
  const message = `${formatCount(failed.length)} of ${plural(trials.length, 'trial')} failed. Trial ${failed[0].number}: ${failed[0].error}`
  return [{ code: 'failed-trials', message }]
}

async function scoreHeldOut(judge: Judge, best: JsonObject, given: JsonObject): Promise<HeldOut | undefined> {
  const { heldRows: rows, baseline, scoreHeldRows } = judge
  if (rows.length === 0) return undefined
  const untuned = await scoreHeldRows(given).catch(() => NaN)
  return { rows, score: await scoreHeldRows(best), untuned, baseline }
}

/** Tunes a classifier or regressor by cross-validation, and a clusterer by silhouette. */
export async function tune<Name extends AlgorithmName>(
  name: Name,
  table: Table,
  options: TuneOptions<ParamsOf<Name>> = {},
): Promise<Tuning<AttributesOf<Name>>> {
  const { declaration } = await findAlgorithm(name)
  checkIsTable(table)
  if (!isSupervised(declaration.task) && declaration.task !== 'clustering')
    throw new CoppiceError(
      'unsupported',
      `${name} has no score to tune by. Tune a classifier, a regressor or a clusterer.`,
    )
  if (!isRecord(options) || !(options.onTrial === undefined || typeof options.onTrial === 'function'))
    throw new CoppiceError(
      'invalid-parameter',
      `tune: the settings must be an object, and onTrial a function; got ${quote(options)}.`,
    )
  const {
    space: givenSpace,
    testSize: givenShare,
    refit: givenRefit,
    onTrial,
    ...rest
  } = options as TuneOptions
  const part = (isSearch: boolean) =>
    Object.fromEntries(Object.entries(rest).filter(([key]) => SEARCH_OPTIONS.includes(key) === isSearch))
  const modelOptions: FitOptions & ValidationOptions = part(false)
  const { seed, threads, signal, params = {} as JsonObject } = rest as TuneOptions & { params?: JsonObject }
  const { testSize, refit } = checkParams('tune', ownSchema, { testSize: givenShare, refit: givenRefit })
  const makeJudge = isSupervised(declaration.task) ? crossValidatingJudge : silhouetteJudge
  const judge = await makeJudge(declaration, table, modelOptions, testSize)
  const { scoring, features } = judge
  const space = spaceFor(declaration, params, features.length, givenSpace)
  const describe = (study: Study) => ({
    ...study,
    scoring,
    warnings: [...judge.warnings, ...failureWarnings(study)],
  })

  const isPruning = ((rest as TuneOptions).pruner ?? 'none') !== 'none'
  const objective: Objective = (tried, { report }) =>
    judge.score({ ...params, ...tried }, isPruning ? report : undefined)
  const study = await search(objective, space, {
    ...part(true),
    direction: scoring === 'silhouette' || scorers[scoring].higherIsBetter ? 'maximize' : 'minimize',
    seed,
    threads,
    signal,
    onTrial: (soFar) => onTrial?.(describe(soFar)),
  })
  if (study.end === 'stopped') return describe(study)
  if (!study.best)
    throw new CoppiceError(
      'invalid-data',
      `No trial of ${name} gave a score. ${failureWarnings(study)[0]?.message ?? ''}`.trim(),
    )
  try {
    const best = { ...params, ...study.best.params }
    const heldOut = await scoreHeldOut(judge, best, params)
    if (!refit) return { ...describe(study), heldOut }
    const model = await fit(name, table, {
      ...partOptions(modelOptions)[1],
      features,
      prepare: await prepareFor({ ...modelOptions, algorithm: name }, modelOptions.features !== undefined),
      params: best as ParamsOf<Name>,
    })
    return { ...describe(study), heldOut, model }
  } catch (error) {
    if (signal?.aborted) return describe({ ...study, end: 'stopped' })
    throw error
  }
}
