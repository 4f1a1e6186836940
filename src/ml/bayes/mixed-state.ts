// From tallies to the model that they imply.
import type { ParamValues } from '../../core/params.ts'
import { logShares, withPriors } from './classes.ts'
import type { ByClass, ClassState } from './classes.ts'
import type { naiveBayes } from './declarations.ts'
import { joinMoments, NO_MOMENTS } from './tallies.ts'
import type { CountTally, MomentTally, Tally } from './tallies.ts'

/** A class in which a number never varies needs some width, even if no smoothing is asked for. */
const LEAST_SMOOTHING = 1e-18

export type MixedParams = ParamValues<(typeof naiveBayes)['params']>

interface Part {
  /** Its feature, or the first of its terms. */
  readonly first: number
}

export interface Chances extends Part, CountTally {
  readonly logProbabilities: ByClass
}

export interface Bells extends Part, MomentTally {
  readonly means: readonly number[]
  /** All 0 for a constant, which is no evidence. */
  readonly variances: readonly number[]
}

export interface MixedState extends ClassState {
  readonly parts: readonly (Chances | Bells)[]
}

function bellsOf({ moments }: MomentTally, smoothing: number): Pick<Bells, 'means' | 'variances'> {
  const overall = moments.reduce(joinMoments, NO_MOMENTS)
  // A class that has never had a value is taken to be like the rest.
  const known = moments.map((own) => (own.weight > 0 ? own : overall))
  const extra = Math.max(smoothing, LEAST_SMOOTHING) * overall.variance
  return {
    means: known.map(({ mean }) => mean),
    variances: known.map(({ variance }) => (extra > 0 ? variance + extra : 0)),
  }
}

export async function mixedState(
  classCounts: Float64Array,
  tallies: readonly Tally[],
  params: MixedParams,
): Promise<MixedState> {
  const parts: (Chances | Bells)[] = []
  let first = 0
  for (const tally of tallies) {
    if (tally.kind === 'moments') parts.push({ ...tally, first, ...bellsOf(tally, params.varSmoothing) })
    else parts.push({ ...tally, first, logProbabilities: await logShares(tally.counts, params.alpha) })
    first += tally.kind === 'terms' ? tally.counts[0].length : 1
  }
  return { ...(await withPriors(classCounts, params)), parts }
}
