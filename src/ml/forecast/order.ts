// The shape of a seasonal ARIMA model, and the process that its coefficients make.
import { polynomialOf, product } from './polynomials.ts'
import { differencingOf } from './process.ts'
import type { Process } from './process.ts'

export interface ArimaOrder {
  readonly ar: number
  readonly differences: number
  readonly ma: number
  readonly seasonalAr: number
  readonly seasonalDifferences: number
  readonly seasonalMa: number
  /** 1 for no season. */
  readonly period: number
  /** A mean, or after one difference a drift. */
  readonly constant: boolean
}

export const PARTS = ['ar', 'ma', 'seasonalAr', 'seasonalMa'] as const
export type Part = (typeof PARTS)[number]

/** Signs are those of statsmodels and R: y = ar₁ y₋₁ + … + e + ma₁ e₋₁ + …. */
export type Weights = Readonly<Record<Part, readonly number[]>>

export const byPart = <Value>(make: (part: Part) => Value) =>
  Object.fromEntries(PARTS.map((part) => [part, make(part)])) as Record<Part, Value>

export const isAr = (part: Part): boolean => part === 'ar' || part === 'seasonalAr'
export const weightCount = (order: ArimaOrder): number => PARTS.reduce((sum, part) => sum + order[part], 0)
export const coefficientCount = (order: ArimaOrder): number => weightCount(order) + Number(order.constant)
export const isDifferenced = (order: ArimaOrder): boolean => order.differences + order.seasonalDifferences > 0

/** How many values differencing uses up. */
export const usedUp = (order: ArimaOrder): number =>
  order.differences + order.seasonalDifferences * order.period

/** The furthest lag of any coefficient. */
export const reachOf = ({ ar, ma, seasonalAr, seasonalMa, period }: ArimaOrder): number =>
  Math.max(ar + seasonalAr * period, ma + seasonalMa * period)

/** The fewest values that leave something to judge the coefficients by. */
export const valuesNeeded = (order: ArimaOrder): number =>
  usedUp(order) + Math.max(reachOf(order) + 1, 2 * coefficientCount(order) + 3)

/** Cuts a list in the order of `PARTS`. */
export function splitByPart(order: ArimaOrder, items: readonly number[]): Weights {
  const left = [...items]
  return byPart((part) => left.splice(0, order[part]))
}

export function processOf(order: ArimaOrder, weights: Weights): Process {
  const negated = (part: Part) => weights[part].map((weight) => -weight)
  return {
    ar: product(polynomialOf(negated('ar')), polynomialOf(negated('seasonalAr'), order.period)),
    ma: product(polynomialOf(weights.ma), polynomialOf(weights.seasonalMa, order.period)),
    differencing: differencingOf(order.differences, order.seasonalDifferences, order.period),
  }
}

export const constantName = (order: ArimaOrder): string => (isDifferenced(order) ? 'drift' : 'mean')

/** "ARIMA(0,1,1)(0,1,1)[12]". */
export function nameOf(order: ArimaOrder): string {
  const { ar, differences, ma, seasonalAr, seasonalDifferences, seasonalMa, period } = order
  const isSeasonal = seasonalAr + seasonalDifferences + seasonalMa > 0
  const season = isSeasonal ? `(${seasonalAr},${seasonalDifferences},${seasonalMa})[${period}]` : ''
  return `ARIMA(${ar},${differences},${ma})${season}${order.constant ? ` with ${constantName(order)}` : ''}`
}
