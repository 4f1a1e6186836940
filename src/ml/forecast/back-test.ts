// Forecasts the end of the series from before it, in stretches that do not overlap, beside forecasts that need no model.
import { dot, sumOf } from '../../core/vectors.ts'
import { estimate } from './estimate.ts'
import type { Estimate } from './estimate.ts'
import { known, unseenPlace } from './gaps.ts'
import type { Tools } from './likelihood.ts'
import { valuesNeeded } from './order.ts'
import type { ArimaOrder } from './order.ts'
import { project } from './project.ts'
import type { Outlook, Projection } from './project.ts'
import type { Series } from './series.ts'

const MOST_HELD_OUT = 1 / 3

export interface Errors {
  readonly mae: number
  readonly rmse: number
}

export interface BackTest {
  /** How many forecasts were made, and how many steps each ran. */
  readonly rounds: number
  readonly horizon: number
  /** How many values they were checked against. */
  readonly count: number
  /** The share of those that fell inside the band. */
  readonly coverage: number
  readonly arima: Errors
  /** Of repeating the last value. */
  readonly naive: Errors
  /** Of repeating the last season, if there is one. */
  readonly seasonalNaive: Errors | null
}

export interface Round extends Projection {
  readonly naive: Float64Array
  readonly seasonalNaive: Float64Array
}

/** The naive forecast to beat: whichever did better. */
export function rivalIn({ naive, seasonalNaive }: BackTest) {
  return seasonalNaive && seasonalNaive.mae < naive.mae
    ? ({ key: 'seasonalNaive', words: 'repeating the last season', ...seasonalNaive } as const)
    : ({ key: 'naive', words: 'repeating the last value', ...naive } as const)
}

/** For each step, the latest value before `origin` at the same point of the season, or failing that the latest of all. */
function repeated(actual: Float64Array, origin: number, horizon: number, period: number): Float64Array {
  const before = actual.subarray(0, origin)
  const season = new Float64Array(period).fill(known(before).at(-1)!)
  before.forEach((value, at) => {
    if (!Number.isNaN(value)) season[at % period] = value
  })
  return Float64Array.from({ length: horizon }, (_, step) => season[(origin + step) % period])
}

function canLearnFrom(values: Float64Array, order: ArimaOrder): boolean {
  const seesSeason = order.seasonalDifferences === 0 || unseenPlace(values, order.period) < 0
  return seesSeason && known(values).length >= valuesNeeded(order)
}

/** The rounds and their length: as asked, or else fewer, or else one shorter. */
function planFor(values: Float64Array, order: ArimaOrder, horizon: number, mostRounds: number) {
  for (let room = Math.floor(values.length * MOST_HELD_OUT); room > 0; room = Math.floor(room * 0.9)) {
    const steps = Math.min(horizon, room)
    const count = Math.min(mostRounds, Math.floor(room / steps))
    if (canLearnFrom(values.subarray(0, -count * steps), order)) return { count, steps }
  }
  return undefined
}

/** The coefficients are estimated again, from the values before the first round. Nothing, if too few would be left. */
export async function backTest(
  series: Series,
  found: Estimate,
  { horizon, level }: Outlook,
  mostRounds: number,
  tools: Tools,
): Promise<{ scores: BackTest; rounds: Round[] } | undefined> {
  const { values, actual } = series
  const { order } = found
  const plan = planFor(values, order, horizon, mostRounds)
  if (!plan) return undefined
  const { count, steps } = plan
  const first = values.length - count * steps
  const earlier = await estimate(values.subarray(0, first), order, found, 'fine', tools)
  if (earlier.aic === Infinity) return undefined
  const origins = Array.from({ length: count }, (_, round) => first + round * steps)
  const { projections } = await project(series, earlier, origins, { horizon: steps, level }, tools)
  const rounds = projections.map((projection) => ({
    ...projection,
    naive: repeated(actual, projection.origin, steps, 1),
    seasonalNaive: repeated(actual, projection.origin, steps, order.period),
  }))

  const misses = (key: Exclude<keyof Round, 'origin'>) =>
    known(actual.subarray(first).map((value, at) => rounds[Math.floor(at / steps)][key][at % steps] - value))
  function errorsOf(key: Exclude<keyof Round, 'origin'>): Errors {
    const all = misses(key)
    return { mae: sumOf(all.map(Math.abs)) / all.length, rmse: Math.sqrt(dot(all, all) / all.length) }
  }
  const [below, above] = [misses('lower'), misses('upper')]
  const scores = {
    rounds: count,
    horizon: steps,
    count: below.length,
    coverage: below.filter((miss, at) => miss <= 0 && above[at] >= 0).length / below.length,
    arima: errorsOf('forecast'),
    naive: errorsOf('naive'),
    seasonalNaive: order.period > 1 ? errorsOf('seasonalNaive') : null,
  }
  return { scores, rounds }
}
