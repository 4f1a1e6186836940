// The operations of a formula that have derivatives, each of at most two arguments.
import type { Maths } from '../../table/formula/values.ts'

/** By the first argument a and the second b. Those left out are zero. */
export interface Partials {
  readonly a: number
  readonly b?: number
  readonly aa?: number
  readonly ab?: number
  readonly bb?: number
}

export interface Rule {
  readonly value: (a: number, b: number) => number
  readonly partials: (a: number, b: number, value: number) => Partials
}

/** Zero even beside an infinity, so that the root of x² + y² has a slope at the origin, and x² one below zero. */
export const times = (a: number, b = 0) => (a === 0 || b === 0 ? 0 : a * b)

const rule = (value: Rule['value'], partials: Rule['partials']): Rule => ({ value, partials })
const cosineFrom = (sine: number) => Math.sqrt((1 - sine) * (1 + sine))

export function derivativeRules(maths: Maths): Readonly<Record<string, Rule>> {
  const { exp, log, log1p, log2, log10, pow, sin, cos, atan2 } = maths
  const logarithm = (value: Rule['value'], unit: number, shift = 0) =>
    rule(value, (a) => ({ a: unit / (a + shift), aa: -unit / ((a + shift) * (a + shift)) }))
  const arcsine = (value: Rule['value'], sign: number) =>
    rule(value, (a) => ({ a: sign / cosineFrom(a), aa: (sign * a) / ((1 - a * a) * cosineFrom(a)) }))
  const extreme = (pick: Rule['value']) =>
    rule(pick, (a, _, value) => ({ a: Number(a === value), b: Number(a !== value) }))
  return {
    '+': rule(
      (a, b) => a + b,
      () => ({ a: 1, b: 1 }),
    ),
    '-': rule(
      (a, b) => a - b,
      () => ({ a: 1, b: -1 }),
    ),
    '*': rule(
      (a, b) => a * b,
      (a, b) => ({ a: b, b: a, ab: 1 }),
    ),
    '/': rule(
      (a, b) => a / b,
      (_, b, value) => ({ a: 1 / b, b: -value / b, ab: -1 / (b * b), bb: (2 * value) / (b * b) }),
    ),
    negate: rule(
      (a) => -a,
      () => ({ a: -1 }),
    ),
    pow: rule(pow, (a, b, value) => ({
      a: times(b, pow(a, b - 1)),
      b: times(value, log(a)),
      aa: times(b * (b - 1), pow(a, b - 2)),
      ab: times(pow(a, b - 1), 1 + b * log(a)),
      bb: times(value, log(a) * log(a)),
    })),
    abs: rule(Math.abs, (a) => ({ a: Math.sign(a) })),
    min: extreme(Math.min),
    max: extreme(Math.max),
    sqrt: rule(Math.sqrt, (a, _, value) => ({ a: 0.5 / value, aa: -0.25 / (a * value) })),
    exp: rule(exp, (_, __, value) => ({ a: value, aa: value })),
    log: logarithm(log, 1),
    log1p: logarithm(log1p, 1, 1),
    log2: logarithm(log2, Math.LOG2E),
    log10: logarithm(log10, Math.LOG10E),
    sin: rule(sin, (a, _, value) => ({ a: cos(a), aa: -value })),
    cos: rule(cos, (a, _, value) => ({ a: -sin(a), aa: -value })),
    tan: rule(
      (a) => sin(a) / cos(a),
      (_, __, value) => ({ a: 1 + value * value, aa: 2 * value * (1 + value * value) }),
    ),
    asin: arcsine((a) => atan2(a, cosineFrom(a)), 1),
    acos: arcsine((a) => atan2(cosineFrom(a), a), -1),
    atan: rule(
      (a) => atan2(a, 1),
      (a) => ({ a: 1 / (1 + a * a), aa: (-2 * a) / ((1 + a * a) * (1 + a * a)) }),
    ),
    atan2: rule(atan2, (a, b) => {
      const square = a * a + b * b
      const twist = (2 * a * b) / (square * square)
      return { a: b / square, b: -a / square, aa: -twist, ab: (a * a - b * b) / (square * square), bb: twist }
    }),
  }
}
