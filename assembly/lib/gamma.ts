// The gamma function of positive numbers, by recurrence up to where Stirling's series holds. Any other
// number is taken as 0, so that the climb always ends.

// The series is exact to about 1e-13 from here on.
export const LEAST_FOR_SERIES: f64 = 12
export const HALF_LOG_TWO_PI: f64 = 0.9189385332046728

export function stirlingTail(x: f64): f64 {
  const u = 1 / (x * x)
  return (1.0 / 12 - u * (1.0 / 360 - u * (1.0 / 1260 - u / 1680))) / x
}

export function stirlingTailSlope(x: f64): f64 {
  const u = 1 / (x * x)
  return -u * (1.0 / 12 - u * (1.0 / 120 - u * (1.0 / 252 - u / 240)))
}

export function logGamma(value: f64): f64 {
  let product: f64 = 1
  let x = Math.max(value, 0)
  for (; x < LEAST_FOR_SERIES; x += 1) product *= x
  return (x - 0.5) * Math.log(x) - x + HALF_LOG_TWO_PI + stirlingTail(x) - Math.log(product)
}

/** The slope of `logGamma`. */
export function digamma(value: f64): f64 {
  // Σ 1/x is kept as one fraction, which saves a division a step.
  let above: f64 = 0
  let below: f64 = 1
  let x = Math.max(value, 0)
  for (; x < LEAST_FOR_SERIES; x += 1) {
    above = above * x + below
    below *= x
  }
  return Math.log(x) - 0.5 / x + stirlingTailSlope(x) - above / below
}
