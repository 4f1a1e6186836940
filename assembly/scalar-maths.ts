// Functions of one number, which JavaScript engines are free to round in different ways.

export function scalarExp(x: f64): f64 {
  return Math.exp(x)
}

export function scalarLog(x: f64): f64 {
  return Math.log(x)
}

export function scalarLog1p(x: f64): f64 {
  return Math.log1p(x)
}

/** Exact at powers of two, without the kilobytes of tables behind `Math.log2`. */
export function scalarLog2(x: f64): f64 {
  const estimate = Math.log(x) / Math.LN2
  const isPowerOfTwo = reinterpret<u64>(x) << 12 === 0
  return isPowerOfTwo ? nearest<f64>(estimate) : estimate
}

export function scalarLog10(x: f64): f64 {
  return Math.log10(x)
}

export function scalarPow(x: f64, y: f64): f64 {
  return Math.pow(x, y)
}

export function scalarSin(x: f64): f64 {
  return Math.sin(x)
}

export function scalarCos(x: f64): f64 {
  return Math.cos(x)
}

export function scalarAtan2(y: f64, x: f64): f64 {
  return Math.atan2(y, x)
}
