// The season and the differencing. AIC cannot choose these, as they change which values the likelihood is of.
// The rules are those of Hyndman and Khandakar (2008), with the strength of a season from Wang, Smith and Hyndman (2006).
import { dot } from '../../core/vectors.ts'
import { bridged, isRounding, known, momentsOf, unseenPlace } from './gaps.ts'
import type { Tools } from './likelihood.ts'
import { differenced } from './polynomials.ts'
import { differencingOf } from './process.ts'

const STRONG_SEASON = 0.64
const SIGNIFICANCE = 0.01
const LONGEST_GUESS = 60
// A multiple of the period repeats about as well as the period does.
const CLEARLY_CLOSER = 0.8
const KPSS_AT_FIVE_PERCENT = 0.463

/** The share of the variation about a moving average that repeats with the period, or 0 if chance could explain it. */
function seasonStrength(values: Float64Array, period: number, { distributions }: Tools): number {
  const { mean, spread } = momentsOf(values)
  const filled = bridged(values).map((value) => value - mean)
  const totals = new Float64Array(filled.length + 1)
  filled.forEach((value, at) => (totals[at + 1] = totals[at] + value))
  const half = Math.floor(period / 2)
  const [sums, counts] = [new Float64Array(period), new Float64Array(period)]
  let [squares, total, count] = [0, 0, 0]
  for (let at = half; at < values.length - half; at++) {
    if (Number.isNaN(values[at])) continue
    const ends = period % 2 === 0 ? (filled[at - half] + filled[at + half]) / 2 : 0
    const swing = filled[at] - (totals[at + half + 1] - totals[at - half] - ends) / period
    sums[at % period] += swing
    counts[at % period]++
    squares += swing * swing
    total += swing
    count++
  }
  const places = counts.filter(Boolean).length
  const level = (total * total) / count
  const variation = squares - level
  if (places < 2 || count <= places || !(variation > 1e-12 * Math.max(level, spread * spread))) return 0
  const repeated = sums.reduce((sum, item, at) => sum + (item * item) / (counts[at] || 1), 0) - level
  const share = repeated / variation
  const pValue = distributions.beta((places - 1) / 2, (count - places) / 2).above(share)
  return pValue < SIGNIFICANCE ? 1 - ((1 - share) * (count - 1)) / (count - places) : 0
}

/** The calendar's period if the series shows it, or else a strong one of any length, or else 1. */
export async function findPeriod(values: Float64Array, usual: number, tools: Tools): Promise<number> {
  const usualStrength = usual > 1 ? seasonStrength(values, usual, tools) : 0
  if (usualStrength > STRONG_SEASON) return usual
  const { mean, spread } = momentsOf(values)
  let [best, closest] = [usualStrength > 0 ? usual : 1, Infinity]
  for (let period = 2; period <= Math.min(LONGEST_GUESS, values.length / 3); period++) {
    await tools.pacer.checkpoint()
    if (seasonStrength(values, period, tools) <= STRONG_SEASON) continue
    // Strengths rest on different moving averages, so periods are compared by the change from season to season.
    const change = momentsOf(differenced(values, differencingOf(0, 1, period))).spread
    if (change < CLEARLY_CLOSER * closest) [best, closest] = [period, change]
    if (isRounding(closest, Math.abs(mean) + spread)) break
  }
  return best
}

export function seasonalDifferencesFor(values: Float64Array, period: number, tools: Tools): number {
  const canDifference = period > 1 && unseenPlace(values, period) < 0
  return Number(canDifference && seasonStrength(values, period, tools) > STRONG_SEASON)
}

/** Kwiatkowski, Phillips, Schmidt and Shin's statistic, which is large if the level wanders. */
export function kpss(values: Float64Array): number {
  const { count, mean } = momentsOf(values)
  const deviations = known(values).map((value) => value - mean)
  const lags = Math.floor((3 * Math.sqrt(count)) / 13)
  let longRun = dot(deviations, deviations)
  for (let lag = 1; lag <= lags; lag++)
    longRun += 2 * (1 - lag / (lags + 1)) * dot(deviations.subarray(lag), deviations)
  let [running, squares] = [0, 0]
  for (const deviation of deviations) {
    running += deviation
    squares += running * running
  }
  return squares / (count * longRun)
}

/** The fewest differences after which the level holds still, with at most two of both kinds. */
export function differencesFor(values: Float64Array, seasonalDifferences: number, period: number): number {
  const { mean, spread } = momentsOf(values)
  const filled = bridged(values)
  let differences = 0
  for (; differences + seasonalDifferences < 2; differences++) {
    const left = differenced(filled, differencingOf(differences, seasonalDifferences, period))
    if (isRounding(momentsOf(left).spread, Math.abs(mean) + spread) || kpss(left) < KPSS_AT_FIVE_PERCENT)
      break
  }
  return differences
}
