// The contracts between a study, its sampler and its pruner.
import type { JsonObject } from '../../core/json.ts'
import type { Random } from '../../core/random.ts'
import type { Workspace } from '../../compute/workspace.ts'
import { quantile } from '../../table/summary.ts'
import type { Cube } from './space.ts'

export type Direction = 'minimize' | 'maximize'

/** Plain data, which survives JSON. */
export type Trial<Params = JsonObject> = {
  /** From 1. */
  readonly number: number
  readonly params: Params
  readonly status: 'complete' | 'pruned' | 'failed'
  /** Of a pruned trial, the last that it reported. Of a failed one, null. */
  readonly value: number | null
  /** What it reported on the way. */
  readonly steps: readonly number[]
  readonly seconds: number
  readonly error?: string
}

/** A trial as a sampler sees it. */
export interface Observation {
  readonly point: Float64Array
  /** Lower is better, whatever the direction. */
  readonly loss: number
}

export interface SamplerContext {
  readonly cube: Cube
  readonly trials: readonly Trial[]
  readonly observations: readonly Observation[]
  /** Seeded for this trial alone, so that a continued study goes as an unbroken one would. */
  readonly random: Random
  readonly isNew: (params: JsonObject) => boolean
  /** Closed after each proposal. */
  readonly workspace: Workspace
}

/** Gives the next values to try, or nothing when it has no more. It should keep no state. */
export type Sampler = (context: SamplerContext) => JsonObject | undefined | Promise<JsonObject | undefined>

export interface PrunerContext {
  /** From 1. */
  readonly step: number
  /** Lower is better, whatever the direction. */
  readonly loss: number
  /** Those of the earlier trials that came this far, lowest first. */
  readonly rivals: readonly { readonly loss: number; readonly isComplete: boolean }[]
}

/** Whether to end a trial now. */
export type Pruner = (context: PrunerContext) => boolean

export const signOf = (direction: Direction) => (direction === 'minimize' ? 1 : -1)

export const medianOf = (values: readonly number[]) => quantile(Float64Array.from(values).toSorted(), 0.5)

/** The earliest of the best complete trials. */
export function bestOf<Params>(
  trials: readonly Trial<Params>[],
  direction: Direction,
): Trial<Params> | undefined {
  const sign = signOf(direction)
  let best: Trial<Params> | undefined
  for (const trial of trials) {
    if (trial.status === 'complete' && (!best || sign * trial.value! < sign * best.value!)) best = trial
  }
  return best
}

/**
 * A pruned trial counts as no better than the median and a failed one as the worst, so that samplers learn to avoid
 * both. Trials from outside the space are left out.
 */
export function observe(cube: Cube, trials: readonly Trial[], direction: Direction): Observation[] {
  const sign = signOf(direction)
  const complete = trials.filter(({ status }) => status === 'complete').map(({ value }) => sign * value!)
  if (complete.length === 0) return []
  const [median, worst] = [medianOf(complete), Math.max(...complete)]
  // Where all complete trials tie, a failure must still be worse than they.
  const failure = worst + (worst - Math.min(...complete) || Math.abs(worst) || 1) / 10
  return trials
    .map(({ params, status, value }) => ({
      point: cube.pointOf(params),
      loss: value === null ? failure : Math.max(sign * value, status === 'pruned' ? median : -Infinity),
    }))
    .filter(({ point }) => !point.some(Number.isNaN))
}
