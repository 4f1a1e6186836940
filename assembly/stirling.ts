import { HALF_LOG_TWO_PI, LEAST_FOR_SERIES, logGamma, stirlingTail } from './lib/gamma'

/** What Stirling's formula lacks of log Γ(x). It is small, so it keeps the digits that log Γ of a large number loses. */
export function stirlingError(x: f64): f64 {
  if (x >= LEAST_FOR_SERIES) return stirlingTail(x)
  return logGamma(x) - ((x - 0.5) * Math.log(x) - x + HALF_LOG_TWO_PI)
}
