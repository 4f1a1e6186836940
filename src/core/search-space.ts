// What a search may try, and a first proposal from a parameter schema. The page's editor shows the same proposal.
import type { Json, JsonObject } from './json.ts'
import { matters } from './params.ts'
import type { Param, ParamSchema } from './params.ts'

/** Both ends are included. With `log`, each doubling of the value gets the same attention. */
export type Range = {
  readonly type: 'integer' | 'real'
  readonly low: number
  readonly high: number
  readonly log?: boolean
}
export type Choice = { readonly type: 'choice'; readonly values: readonly Json[] }
export type Dimension = Range | Choice
export type Space = Readonly<Record<string, Dimension>>

export interface Circumstances {
  readonly featureCount: number
  readonly isClustering: boolean
}

/** These only buy effort, rarely pay for their trials, or change what distance means. */
const NOT_PROPOSED = [
  'maxIter',
  'nInit',
  'nEstimators',
  'init',
  'initParams',
  'batchSize',
  'metric',
  'criterion',
  'ccpAlpha',
  'p',
]
/** Penalties, which are worth tuning even where they are among the advanced settings. */
const ALWAYS_PROPOSED = ['alpha', 'l2Regularization']
const CLUSTER_COUNTS = ['nClusters', 'nComponents']
/** A count whose range spans this factor matters most at its low end. */
const WIDE = 30

/** The useful values of one parameter. Nothing, for a kind that has no natural range. */
export function dimensionFor(
  name: string,
  spec: Param,
  { featureCount, isClustering }: Circumstances,
): Dimension | undefined {
  if (spec.kind === 'choice') return { type: 'choice', values: spec.options.map(({ value }) => value) }
  if (spec.kind === 'boolean' || spec.kind === 'toggle') return { type: 'choice', values: [false, true] }
  if ((spec.kind !== 'integer' && spec.kind !== 'real') || (!spec.slider && spec.exclusive)) return undefined
  const [first, last] = spec.slider ?? [spec.min, spec.max]
  const isWhole = spec.kind === 'integer'
  // One cluster has no silhouette.
  const low = isClustering && CLUSTER_COUNTS.includes(name) ? Math.max(first, 2) : first
  const high =
    isWhole && (spec.atMostFeatures || name === 'maxFeatures') ? Math.min(last, featureCount) : last
  const log = low > 0 && (spec.logarithmic === true || (isWhole && high >= WIDE * low))
  return low < high ? { type: spec.kind, low, high, log } : undefined
}

/** Ranges for the settings that shape a model, given the values of its others. */
export function proposeSpace(
  schema: ParamSchema,
  values: JsonObject | undefined,
  circumstances: Circumstances,
): Space {
  // Such a choice, as of a kernel, picks another model with settings of its own.
  const switches = new Set(Object.values(schema).flatMap(({ onlyFor = {} }) => Object.keys(onlyFor)))
  const isWanted = (name: string, { kind, advanced }: Param) =>
    ['integer', 'real', 'choice'].includes(kind) &&
    (!advanced || ALWAYS_PROPOSED.includes(name)) &&
    !NOT_PROPOSED.includes(name) &&
    !switches.has(name) &&
    matters(name, schema, values)
  const entries = Object.entries(schema).flatMap(([name, spec]) => {
    const dimension = isWanted(name, spec) && dimensionFor(name, spec, circumstances)
    return dimension ? [[name, dimension] as const] : []
  })
  return Object.fromEntries(entries)
}
