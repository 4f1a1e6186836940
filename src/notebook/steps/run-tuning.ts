import type { Json, JsonObject } from '../../core/json.ts'
import { matters } from '../../core/params.ts'
import type { ParamSchema } from '../../core/params.ts'
import type { Space } from '../../core/search-space.ts'
import { formatScore, plural } from '../../core/words.ts'
import { findAlgorithm } from '../../ml/find-algorithm.ts'
import type { AlgorithmName } from '../../ml/registry.ts'
import { scorers, validationSchema } from '../../ml/selection/options.ts'
import { showScore } from '../../ml/selection/scoring.ts'
import type { Scoring } from '../../ml/tuning/judge.ts'
import { trialLimit } from '../../ml/tuning/options.ts'
import type { SearchParams } from '../../ml/tuning/options.ts'
import { madeWhenRead } from '../../ml/trees/tree.ts'
import { signOf } from '../../ml/tuning/trial.ts'
import type { Trial } from '../../ml/tuning/trial.ts'
import { spaceFor, tune } from '../../ml/tuning/tune.ts'
import type { Tuning } from '../../ml/tuning/tune.ts'
import { tableFrom } from '../../table/table-from.ts'
import type { Table } from '../../table/table.ts'
import type { StepContext, StepResult } from '../step.ts'
import { tuneSchema } from './tune.ts'
import { refitBackend } from './refit-backend.ts'

const MOST_KEPT_STUDIES = 16

export interface TuningDetail {
  readonly tuning: Tuning
  readonly algorithm: string
  readonly schema: ParamSchema
  /** Those of the model's cell. */
  readonly params: JsonObject
}

export const labelOfScore = (scoring: Scoring) =>
  scoring === 'silhouette' ? 'Silhouette' : scorers[scoring].label

export function showTuned(scoring: Scoring, score: number): string {
  if (Number.isNaN(score)) return '–'
  return scoring === 'silhouette' ? formatScore(score) : showScore(scoring, score)
}

/**
 * Finished trials outlive their run, by all that they depend on. So Stop, a higher limit and applying the best, which
 * each start the cell afresh, cost none of them.
 */
const studies = new WeakMap<Table, Map<string, Tuning>>()

function keep(table: Table, key: string, tuning: Tuning): void {
  const kept = studies.get(table) ?? new Map<string, Tuning>()
  if (tuning.trials.length < (kept.get(key)?.trials.length ?? 0)) return
  kept.delete(key)
  studies.set(table, kept.set(key, tuning))
  if (kept.size > MOST_KEPT_STUDIES) kept.delete(kept.keys().next().value!)
}

/** The trials that a fresh search would make, so that a result never depends on what was run before. */
function withinLimits(
  { trials, direction }: Tuning,
  limits: Pick<SearchParams, 'seconds' | 'patience'> & { count: number },
): Trial[] {
  const sign = signOf(direction)
  let [lowest, sinceBest, seconds] = [Infinity, 0, 0]
  const last = trials.findIndex((trial) => {
    const isBest = trial.status === 'complete' && sign * trial.value! < lowest
    if (isBest) lowest = sign * trial.value!
    sinceBest = isBest ? 0 : sinceBest + 1
    seconds += trial.seconds
    return sinceBest >= (limits.patience ?? Infinity) || seconds >= (limits.seconds ?? Infinity)
  })
  return trials.slice(0, Math.min(last < 0 ? Infinity : last + 1, limits.count))
}

function tableOf({ trials, space, scoring }: Tuning): Table {
  const columnOf = (values: readonly Json[]) =>
    values.every((value) => typeof value === 'number')
      ? values
      : values.map((value) => (typeof value === 'string' ? value : JSON.stringify(value)))
  return tableFrom({
    trial: trials.map(({ number }) => number),
    ...Object.fromEntries(
      Object.keys(space).map((name) => [name, columnOf(trials.map(({ params }) => params[name]))]),
    ),
    [scoring]: trials.map(({ value }) => value ?? NaN),
    status: trials.map(({ status }) => status),
    seconds: trials.map(({ seconds }) => seconds),
  })
}

function resultOf(detail: TuningDetail): StepResult<TuningDetail> {
  const { trials, best, scoring, heldOut, end = null, warnings } = detail.tuning
  const found = heldOut
    ? `${showTuned(scoring, heldOut.score)} on held-out rows`
    : `${showTuned(scoring, best?.value ?? NaN)} in the search`
  return {
    outputs: madeWhenRead({ trials: () => tableOf(detail.tuning) }),
    summary: {
      scoring,
      trials: trials.length,
      end,
      bestParams: best?.params ?? null,
      bestScore: best?.value ?? null,
      ...(heldOut && {
        heldOutRows: heldOut.rows.length,
        heldOutScore: heldOut.score,
        untunedScore: heldOut.untuned,
      }),
      ...(heldOut?.baseline !== undefined && { baseline: heldOut.baseline }),
    },
    headline: `Best of ${plural(trials.length, 'trial')}: ${found}`,
    warnings,
    detail,
  }
}

export async function run({
  params,
  inputs,
  seed,
  backend,
  threads,
  signal,
  report,
}: StepContext<typeof tuneSchema>): Promise<StepResult> {
  const { model, table, input = table, options: { target, features, weight, prepare } = {} } = inputs.model()
  const { declaration } = await findAlgorithm(model.algorithm)
  const { space: edited, trials, seconds, patience, ...others } = params
  const isUsed = (name: string) =>
    name in validationSchema ? declaration.task !== 'clustering' : matters(name, tuneSchema, params)
  const settings = {
    ...Object.fromEntries(Object.entries(others).filter(([name]) => isUsed(name))),
    target,
    features,
    weight,
    prepare,
    seed,
  }
  const featureCount = features?.length ?? table.columns.filter(({ role }) => role === 'feature').length
  const space: Space = spaceFor(
    declaration,
    model.params,
    featureCount,
    Object.keys(edited).length > 0 ? edited : undefined,
  )
  const fixed = Object.entries(model.params).filter(([name]) => !Object.hasOwn(space, name))
  const key = JSON.stringify([model.algorithm, fixed, space, settings])
  const describe = (tuning: Tuning) =>
    resultOf({ tuning, algorithm: model.algorithm, schema: declaration.params, params: model.params })

  const earlier = studies.get(input)?.get(key)
  const count = trialLimit(params, Infinity)
  const tuning = await tune(model.algorithm as AlgorithmName, table, {
    ...settings,
    params: model.params,
    space,
    trials,
    seconds,
    patience,
    refit: false,
    resume: earlier && { trials: withinLimits(earlier, { count, seconds, patience }) },
    backend: refitBackend(backend),
    threads,
    signal,
    onTrial(soFar) {
      keep(input, key, soFar)
      return report({
        progress: soFar.progress,
        label: `trial ${soFar.trials.length}`,
        interim: describe({ ...soFar, end: undefined }),
      })
    },
  })
  return describe(tuning)
}
