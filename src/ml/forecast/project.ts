// Runs a fitted model through a series, and forecasts from chosen places.
import type { Estimate } from './estimate.ts'
import { KalmanFilter } from './kalman.ts'
import { baselineOf } from './likelihood.ts'
import type { Tools } from './likelihood.ts'
import { processOf, usedUp } from './order.ts'
import type { Series } from './series.ts'

const STEPS_PER_CHECK = 16

/** In the column's own units. */
export interface Projection {
  /** The place of its first step. It knows only the values before that. */
  readonly origin: number
  readonly forecast: Float64Array
  readonly lower: Float64Array
  readonly upper: Float64Array
}

export interface Outlook {
  readonly horizon: number
  readonly level: number
}

/** `errors` are those of one step ahead, each over its standard deviation, with NaN where there is none. */
export async function project(
  { values, restore }: Series,
  { order, weights, constant, centre, variance }: Estimate,
  origins: readonly number[],
  { horizon, level }: Outlook,
  { distributions, pacer }: Tools,
): Promise<{ projections: Projection[]; errors: Float64Array }> {
  const baseline = baselineOf(order, constant, centre)
  const deviations = values.map((value, at) => value - baseline(at))
  const filter = new KalmanFilter(processOf(order, weights), deviations)
  const reach = distributions.normal.quantile((1 + level) / 2)

  async function lookAhead(origin: number): Promise<Projection> {
    const ahead = filter.copy()
    const [forecast, lower, upper] = [0, 1, 2].map(() => new Float64Array(horizon))
    for (let step = 0; step < horizon; step++) {
      const middle = ahead.mean + baseline(origin + step)
      const width = reach * Math.sqrt(variance * ahead.variance)
      forecast[step] = restore(middle)
      lower[step] = restore(middle - width)
      upper[step] = restore(middle + width)
      ahead.take(NaN)
      if (step % STEPS_PER_CHECK === 0) await pacer.checkpoint()
    }
    return { origin, forecast, lower, upper }
  }

  const projections: Projection[] = []
  const errors = new Float64Array(values.length).fill(NaN)
  for (let at = usedUp(order); at < values.length; at++) {
    if (filter.dependence === 0)
      errors[at] = (deviations[at] - filter.mean) / Math.sqrt(variance * filter.variance)
    filter.take(deviations[at])
    if (origins.includes(at + 1)) projections.push(await lookAhead(at + 1))
    if (at % STEPS_PER_CHECK === 0) await pacer.checkpoint()
  }
  return { projections, errors }
}
