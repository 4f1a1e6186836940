import { formatNumber, formatPercent } from '../../../core/words.ts'
import type { FamilyName } from '../../../ml/updating/options.ts'

export const isShare = (family: FamilyName) =>
  family === 'beta-binomial' || family === 'dirichlet-multinomial'

/** "share of sex = male", "mean of age". */
export function subjectOf(family: FamilyName, quantity: string): string {
  if (isShare(family)) return `share of ${quantity}`
  return family === 'gamma-poisson' ? `rate of ${quantity}` : quantity
}

/** Writes a quantity's values with enough digits to tell the ends of an interval apart. */
export function writerFor(family: FamilyName, low: number, high: number): (value: number) => string {
  const needed = Math.ceil(Math.log10(Math.max(Math.abs(low), Math.abs(high)) / (high - low))) + 1
  const digits = Math.min(Math.max(needed || 0, 3), 12)
  if (isShare(family)) return (value) => `${formatNumber(100 * value, digits)}%`
  return (value) => (digits > 5 ? String(Number(value.toPrecision(digits))) : formatNumber(value, digits))
}

/** Never claims certainty. */
export function formatChance(chance: number): string {
  if (chance > 0.999) return 'over 99.9%'
  return chance < 0.001 ? 'under 0.1%' : formatPercent(chance)
}

export const formatLevel = (level: number) => `${formatNumber(100 * level)}%`
