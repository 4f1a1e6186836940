// The orders that the settings leave open, and that the series can bear.
import { CoppiceError } from '../../core/errors.ts'
import { formatCount, plural, quote } from '../../core/words.ts'
import { known, unseenPlace } from './gaps.ts'
import { differencesFor, findPeriod, seasonalDifferencesFor } from './identify.ts'
import { costOf } from './likelihood.ts'
import type { Tools } from './likelihood.ts'
import type { ForecastSettings } from './options.ts'
import { nameOf, PARTS, usedUp, valuesNeeded, weightCount } from './order.ts'
import type { ArimaOrder } from './order.ts'
import type { Series } from './series.ts'

// One evaluation cannot be interrupted, and a fit takes a hundred.
const MOST_COST = 2e8
// With fewer, AIC favours models that have merely learned the noise.
const VALUES_PER_WEIGHT = 8

const isAsked = (setting: number | 'auto') => setting !== 'auto' && setting > 0

async function periodFor({ values, calendar }: Series, settings: ForecastSettings, tools: Tools) {
  const wantsSeason = [settings.seasonalAr, settings.seasonalDifferences, settings.seasonalMa].some(isAsked)
  const period =
    settings.period === 'auto' ? await findPeriod(values, calendar.period, tools) : settings.period
  if (period > 1 || !wantsSeason) return period
  if (settings.period === 'auto' && calendar.period > 1) return calendar.period
  throw new CoppiceError(
    'invalid-parameter',
    'Seasonal terms need a season length (period) of at least 2. Set one, or set them to 0.',
  )
}

async function plainestOrder(series: Series, settings: ForecastSettings, tools: Tools): Promise<ArimaOrder> {
  const { values } = series
  const period = await periodFor(series, settings, tools)
  const seasonalDifferences =
    settings.seasonalDifferences === 'auto'
      ? seasonalDifferencesFor(values, period, tools)
      : settings.seasonalDifferences
  const needed =
    settings.differences === 'auto'
      ? differencesFor(values, seasonalDifferences, period)
      : settings.differences
  const mayBeLowered = settings.constant === true && settings.differences === 'auto'
  const differences = mayBeLowered ? Math.min(needed, 1 - seasonalDifferences) : needed
  const all = differences + seasonalDifferences
  if (settings.constant === true && all > 1)
    throw new CoppiceError(
      'invalid-parameter',
      `A constant can go with one difference at most, as more remove it; this model has ${all}.`,
    )
  const [ar, ma, seasonalAr, seasonalMa] = PARTS.map((part) =>
    settings[part] === 'auto' ? 0 : settings[part],
  )
  const constant = settings.constant === 'auto' ? all === 0 : settings.constant
  return { ar, differences, ma, seasonalAr, seasonalDifferences, seasonalMa, period, constant }
}

function checkOrder({ name, values, calendar }: Series, order: ArimaOrder, count: number): void {
  if (count < valuesNeeded(order))
    throw new CoppiceError(
      'invalid-data',
      `${quote(name)} is too short a series for ${nameOf(order)}, which needs ${formatCount(valuesNeeded(order))} values; it has ${formatCount(count)}. Lower the orders or the season length.`,
    )
  const unseen = order.seasonalDifferences > 0 ? unseenPlace(values, order.period) : -1
  if (unseen >= 0)
    throw new CoppiceError(
      'invalid-data',
      `${quote(name)} has no value at ${calendar.labelAt(unseen)}, nor at that point of any later season, so it cannot take a seasonal difference.`,
    )
  if (costOf(order, values.length, values.length - count) > MOST_COST)
    throw new CoppiceError(
      'limit-exceeded',
      `${nameOf(order)} is too much work on ${plural(values.length, 'step')} with ${plural(values.length - count, 'gap')}. Use a longer step, a shorter season or fewer rows.`,
    )
}

/** Never empty. They all share their differencing, so their AICs can be compared. */
export async function candidatesFor(
  series: Series,
  settings: ForecastSettings,
  tools: Tools,
): Promise<ArimaOrder[]> {
  const { length } = series.values
  const count = known(series.values).length
  const plainest = await plainestOrder(series, settings, tools)
  checkOrder(series, plainest, count)
  const hasSeasons = plainest.period > 1 && count - usedUp(plainest) >= 2 * plainest.period
  let orders = [plainest]
  for (const part of PARTS.filter((one) => settings[one] === 'auto')) {
    const highest = part === 'ar' || part === 'ma' ? settings.maxOrder : Number(hasSeasons)
    orders = orders.flatMap((order) =>
      Array.from({ length: highest + 1 }, (_, size) => ({ ...order, [part]: size })),
    )
  }
  if (settings.constant === 'auto' && plainest.differences + plainest.seasonalDifferences === 1)
    orders = orders.flatMap((order) => [order, { ...order, constant: true }])
  const mostWeights = Math.max((count - usedUp(plainest)) / VALUES_PER_WEIGHT, weightCount(plainest))
  return orders.filter(
    (order) =>
      weightCount(order) <= mostWeights &&
      valuesNeeded(order) <= count &&
      costOf(order, length, length - count) <= MOST_COST,
  )
}
