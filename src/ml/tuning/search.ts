// Runs trials of any objective, one after another.
import { checkKeys, checkParams } from '../../core/check-params.ts'
import { CoppiceError, toCoppiceError } from '../../core/errors.ts'
import { isRecord } from '../../core/json.ts'
import type { JsonObject } from '../../core/json.ts'
import { Pacer } from '../../core/pacer.ts'
import { Random } from '../../core/random.ts'
import type { Space } from '../../core/search-space.ts'
import { formatCount, quote } from '../../core/words.ts'
import { Workspace } from '../../compute/workspace.ts'
import { runSchema } from '../fit-options.ts'
import { total } from '../metrics/contingency.ts'
import { MOST_TRIALS, searchSchema, trialLimit } from './options.ts'
import type { SearchParams } from './options.ts'
import { pruners } from './pruners.ts'
import { gridOf, samplers } from './samplers.ts'
import { Cube } from './space.ts'
import type { ValuesIn } from './space.ts'
import { bestOf, observe, signOf } from './trial.ts'
import type { Direction, Pruner, Sampler, Trial } from './trial.ts'

export interface RunningTrial {
  readonly number: number
  /** Gives a value on the way, such as after each epoch. It throws if the trial is pruned. */
  readonly report: (value: number) => void
  readonly signal?: AbortSignal
}

export type Objective<Params = JsonObject> = (params: Params, trial: RunningTrial) => number | Promise<number>

export interface Study<Params = JsonObject> {
  readonly space: Space
  readonly direction: Direction
  readonly trials: readonly Trial<Params>[]
  /** Absent until a trial is complete. */
  readonly best?: Trial<Params>
  /** How far it is to the nearest limit, from 0 to 1. */
  readonly progress: number
  /** Absent while it runs. */
  readonly end?: 'trials' | 'seconds' | 'patience' | 'exhausted' | 'stopped'
}

export interface SearchOptions<Params = JsonObject> extends Partial<
  Omit<SearchParams, 'sampler' | 'pruner'>
> {
  /** Default: minimize. */
  readonly direction?: Direction
  readonly sampler?: SearchParams['sampler'] | Sampler
  readonly pruner?: SearchParams['pruner'] | Pruner
  /** An earlier study to go on from. Its trials count towards the limits. */
  readonly resume?: { readonly trials: readonly Trial[] }
  readonly seed?: number
  readonly threads?: number
  /** Ends the search, which then gives the trials that it has finished. */
  readonly signal?: AbortSignal
  /** Called after each trial. The search waits for it. */
  readonly onTrial?: (study: Study<Params>) => unknown
}

export const SEARCH_OPTIONS = [...Object.keys(searchSchema), 'resume', 'onTrial']

const refuse = (option: string, expected: string, value: unknown) =>
  new CoppiceError('invalid-parameter', `search: ${option} must be ${expected}; got ${quote(value)}.`)

function isTrial(trial: unknown): boolean {
  if (!isRecord(trial) || !isRecord(trial.params) || !Array.isArray(trial.steps)) return false
  const isScored = (trial.status === 'complete' || trial.status === 'pruned') && Number.isFinite(trial.value)
  return Number.isFinite(trial.seconds) && (isScored || (trial.status === 'failed' && trial.value === null))
}

function checkOptions(options: SearchOptions) {
  checkKeys('search', options, [...SEARCH_OPTIONS, 'direction', 'seed', 'threads', 'signal'])
  const {
    direction = 'minimize',
    sampler,
    pruner,
    resume,
    seed,
    threads,
    signal,
    onTrial,
    ...limits
  } = options
  if (!['minimize', 'maximize'].includes(direction))
    throw refuse('direction', '"minimize" or "maximize"', direction)
  if (onTrial !== undefined && typeof onTrial !== 'function') throw refuse('onTrial', 'a function', onTrial)
  if (
    resume !== undefined &&
    !(isRecord(resume) && Array.isArray(resume.trials) && resume.trials.every(isTrial))
  )
    throw refuse('resume', 'an earlier study', resume)
  const params = checkParams('search', searchSchema, {
    ...limits,
    sampler: typeof sampler === 'function' ? undefined : sampler,
    pruner: typeof pruner === 'function' ? undefined : pruner,
  })
  return {
    ...checkParams('search', runSchema, { seed, threads }),
    params,
    direction,
    signal,
    sampler: typeof sampler === 'function' ? sampler : samplers[params.sampler](params),
    pruner: typeof pruner === 'function' ? pruner : pruners[params.pruner],
  }
}

type Settings = ReturnType<typeof checkOptions>

function studyOf(cube: Cube, trials: readonly Trial[], { direction, params }: Settings): Study {
  const best = bestOf(trials, direction)
  const size = (params.sampler === 'grid' ? gridOf(cube, params.gridSteps) : cube).size
  const limit = trialLimit(params, size)
  if (limit > MOST_TRIALS) {
    throw new CoppiceError(
      'limit-exceeded',
      `The grid has ${formatCount(size)} points; the limit is ${formatCount(MOST_TRIALS)}. Use fewer steps, or set trials to try a part.`,
    )
  }
  const shares = {
    trials: trials.length / limit,
    seconds: total(trials.map(({ seconds }) => seconds)) / (params.seconds ?? Infinity),
    patience: (trials.length - 1 - (best ? trials.indexOf(best) : -1)) / (params.patience ?? Infinity),
  }
  const reached = (['trials', 'seconds', 'patience'] as const).find((name) => shares[name] >= 1)
  const end = reached === 'trials' && limit === size ? 'exhausted' : reached
  const progress = end ? 1 : Math.min(Math.max(shares.trials, shares.seconds, trials.length / size), 1)
  return { space: cube.space, direction, trials, best, progress, end }
}

async function propose(
  cube: Cube,
  trials: readonly Trial[],
  settings: Settings,
): Promise<JsonObject | undefined> {
  const { sampler, direction, seed } = settings
  const random = new Random(new Random(seed).uint32() + (trials.length + 1) * 2 ** 32)
  const context = {
    cube,
    trials,
    random,
    observations: observe(cube, trials, direction),
    isNew: cube.novelty(trials),
  }
  const params = await Workspace.within(
    { threads: settings.threads, signal: settings.signal },
    async (workspace) => sampler({ ...context, workspace }),
  )
  if (params !== undefined && (!isRecord(params) || cube.pointOf(params).some(Number.isNaN)))
    throw refuse("the sampler's proposal", 'within the space', params)
  return params
}

function finite(value: unknown): number {
  if (typeof value === 'number' && Number.isFinite(value)) return value
  throw new CoppiceError('invalid-data', `The trial gave ${quote(value)}, which is not a finite number.`)
}

async function attempt(
  objective: Objective,
  params: JsonObject,
  earlier: readonly Trial[],
  settings: Settings,
) {
  const { pruner, direction, signal } = settings
  const sign = signOf(direction)
  const steps: number[] = []
  const verdict = { isPruned: false }
  function report(value: number): void {
    if (!verdict.isPruned) {
      const step = steps.push(finite(value))
      const rivals = earlier
        .filter((trial) => trial.status !== 'failed' && trial.steps.length >= step)
        .map((trial) => ({ loss: sign * trial.steps[step - 1], isComplete: trial.status === 'complete' }))
        .toSorted((a, b) => a.loss - b.loss)
      verdict.isPruned = pruner({ step, loss: sign * value, rivals })
    }
    if (verdict.isPruned) throw new CoppiceError('cancelled', 'The trial was pruned.')
  }
  let outcome: Pick<Trial, 'status' | 'value' | 'error'>
  try {
    const value = await objective(structuredClone(params), { number: earlier.length + 1, report, signal })
    outcome = { status: 'complete', value: finite(value) }
  } catch (error) {
    outcome = { status: 'failed', value: null, error: toCoppiceError(error).message }
  }
  if (verdict.isPruned) outcome = { status: 'pruned', value: steps.at(-1)! }
  return { number: earlier.length + 1, params, ...outcome, steps }
}

/** Looks for the values at which `objective` is lowest, or highest. A trial that throws is recorded as failed. */
export async function search<const Given extends Space>(
  objective: Objective<ValuesIn<Given>>,
  space: Given,
  options?: SearchOptions<ValuesIn<Given>>,
): Promise<Study<ValuesIn<Given>>>
export async function search(
  objective: Objective<never>,
  space: Space,
  given: SearchOptions<never> = {},
): Promise<Study> {
  if (typeof objective !== 'function') throw refuse('the objective', 'a function', objective)
  const options = given as SearchOptions
  const settings = checkOptions(options)
  const cube = await Cube.of(space)
  const pacer = new Pacer(settings.signal)
  let study = studyOf(cube, options.resume?.trials ?? [], settings)
  try {
    while (!study.end) {
      await pacer.checkpoint()
      const started = performance.now()
      const params = await propose(cube, study.trials, settings)
      if (!params) return { ...study, progress: 1, end: 'exhausted' }
      const trial = await attempt(objective as Objective, params, study.trials, settings)
      // A trial that the stop broke off has not failed, and is tried again when the study goes on.
      if (trial.status === 'failed') await pacer.checkpoint()
      study = studyOf(
        cube,
        [...study.trials, { ...trial, seconds: (performance.now() - started) / 1000 }],
        settings,
      )
      await options.onTrial?.(study)
    }
    return study
  } catch (error) {
    if (settings.signal?.aborted) return { ...study, end: 'stopped' }
    throw error
  }
}
