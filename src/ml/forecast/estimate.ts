// Maximum likelihood for one order. The search moves partial autocorrelations, so that every point it tries is
// stationary and invertible (Jones, 1980).
import { lbfgs } from '../optimise/lbfgs.ts'
import type { Objective } from '../optimise/lbfgs.ts'
import { correlationsOf } from './correlations.ts'
import { bridged, momentsOf } from './gaps.ts'
import { likelihoodOf } from './likelihood.ts'
import type { Coefficients, Likelihood, Tools } from './likelihood.ts'
import { byPart, coefficientCount, isAr, isDifferenced, PARTS, splitByPart, usedUp } from './order.ts'
import type { ArimaOrder, Part, Weights } from './order.ts'
import { differenced, withPartial } from './polynomials.ts'
import { differencingOf } from './process.ts'

const MOST_ITERATIONS = 200
const COSTLY = 1e6
// At the edge of invertibility the gradient vanishes, so a search that began there would never leave.
const FURTHEST_MA_START = 0.98
const PRECISIONS = {
  /** Enough to rank orders: it ends once three iterations have gained less log-likelihood than `gain`. */
  rough: { step: 1e-7, isCentral: false, tol: 1e-4, gain: 0.02 },
  /** In place of `fine`, where an evaluation is costly. */
  fair: { step: 1e-7, isCentral: false, tol: 1e-5, gain: 1e-3 },
  fine: { step: 1e-5, isCentral: true, tol: 1e-6, gain: 1e-6 },
}

export interface Estimate extends Coefficients, Likelihood {
  readonly order: ArimaOrder
  readonly aic: number
  readonly partials: Weights
  /** The mean of the series. */
  readonly centre: number
  readonly isConverged: boolean
  /** Roughly how many operations it took. */
  readonly work: number
}

/** Where a search starts. The partials that it lacks start at 0. */
export interface Start {
  readonly partials: Partial<Weights>
}

// An AR partial only nears ±1. An MA partial reaches it, as the maximum often lies there.
const toPartial = (part: Part, free: number) =>
  isAr(part) ? free / Math.sqrt(1 + free * free) : free / (1 + (free * free) / 4)

function toFree(part: Part, partial: number): number {
  if (isAr(part)) return partial / Math.sqrt(1 - partial * partial)
  const inside = Math.min(Math.max(partial, -FURTHEST_MA_START), FURTHEST_MA_START)
  return (2 * inside) / (1 + Math.sqrt(1 - inside * inside))
}

function stationaryPart(values: Float64Array, { differences, seasonalDifferences, period }: ArimaOrder) {
  return differenced(bridged(values), differencingOf(differences, seasonalDifferences, period))
}

/** The plain estimate of the constant, and a distance over which the likelihood changes markedly. */
export function constantScale(values: Float64Array, order: ArimaOrder): { middle: number; unit: number } {
  const { mean, spread } = momentsOf(stationaryPart(values, order))
  const steps = isDifferenced(order) ? usedUp(order) : 1
  return { middle: mean / steps, unit: spread / steps }
}

/** The Yule–Walker estimate of the AR part. */
export function startFromData(values: Float64Array, order: ArimaOrder): Start {
  return { partials: { ar: correlationsOf(stationaryPart(values, order), order.ar).pacf } }
}

function withSlopes(
  valueAt: (point: Float64Array) => Promise<number>,
  { step, isCentral }: (typeof PRECISIONS)['fine'],
): Objective {
  return async (point) => {
    const value = await valueAt(point)
    const gradient = new Float64Array(point.length)
    for (let at = 0; at < point.length && Number.isFinite(value); at++) {
      const reach = step * Math.max(Math.abs(point[at]), 1)
      const above = await valueAt(point.with(at, point[at] + reach))
      const below = isCentral ? await valueAt(point.with(at, point[at] - reach)) : value
      gradient[at] = (above - below) / (isCentral ? 2 * reach : reach)
    }
    return { value: [value, ...gradient].every(Number.isFinite) ? value : Infinity, gradient }
  }
}

export async function estimate(
  values: Float64Array,
  order: ArimaOrder,
  start: Start,
  wanted: 'rough' | 'fine',
  tools: Tools,
): Promise<Estimate> {
  const likelihood = likelihoodOf(values, order, tools)
  const { middle, unit } = constantScale(values, order)
  function coefficientsAt(point: Float64Array) {
    const free = splitByPart(order, Array.from(point))
    const partials = byPart((part) => free[part].map((item) => toPartial(part, item)))
    const weights = byPart((part) =>
      partials[part].reduce<number[]>(withPartial, []).map((weight) => (isAr(part) ? weight : -weight)),
    )
    return { partials, weights, constant: order.constant ? middle + unit * point.at(-1)! : 0 }
  }
  let work = 0
  async function valueAt(point: Float64Array): Promise<number> {
    await tools.pacer.checkpoint()
    work += likelihood.cost
    return -likelihood.at(coefficientsAt(point)).logLikelihood / likelihood.count
  }

  let point: Float64Array = new Float64Array(coefficientCount(order))
  point.set(
    PARTS.flatMap((part) =>
      Array.from({ length: order[part] }, (_, at) => toFree(part, start.partials[part]?.[at] ?? 0)),
    ),
  )
  const precision = PRECISIONS[wanted === 'fine' && likelihood.cost > COSTLY ? 'fair' : wanted]
  const { tol, gain } = precision
  const objective = withSlopes(valueAt, precision)
  const history: number[] = []
  let isConverged = true
  for await (const iterate of lbfgs(objective, point, { maxIter: MOST_ITERATIONS, tol })) {
    point = iterate.point
    isConverged = iterate.end !== 'out of iterations'
    history.push(iterate.value * likelihood.count)
    if (history.length > 3 && history.at(-4)! - history.at(-1)! < gain) break
  }
  const coefficients = coefficientsAt(point)
  const found = likelihood.at(coefficients)
  const aic = 2 * (point.length + 1 - found.logLikelihood)
  const { centre } = likelihood
  return {
    ...coefficients,
    ...found,
    order,
    aic: Number.isNaN(aic) ? Infinity : aic,
    centre,
    isConverged,
    work,
  }
}
