// The normal, gamma, chi-squared, beta and Student distributions, with the same bits everywhere.
// Each is worked on a scale that stretches its range over the whole real line. There its density is smooth and
// log-concave, so that Newton's method finds any quantile, and quadrature meets no pole.
import { getEngine } from './engine.ts'
import { logGammaCurve, logitBetaCurve } from './incomplete.ts'
import type { Curve, SpecialMaths, Tails } from './incomplete.ts'
import { normalTail } from './normal.ts'
import { loadMaths } from './scalar-maths.ts'

const MOST_STEPS = 200
const CLOSE_ENOUGH = 1e-9

export interface Scale {
  readonly toValue: (place: number) => number
  /** Infinite for a value at or beyond an end of the range. */
  readonly toPlace: (value: number) => number
  /** Of `toPlace`. */
  readonly slope: (value: number) => number
}

/** With a rough middle and spread, from which a search starts. */
export interface Hump extends Curve {
  readonly centre: number
  readonly width: number
}

/** The place that has `chance` below it, by Newton's method on the logarithm of the nearer tail. */
export function placeAt(
  { centre, width, tails, density }: Hump,
  chance: number,
  { log }: SpecialMaths,
): number {
  if (chance <= 0 || chance >= 1) return chance <= 0 ? -Infinity : Infinity
  const [side, sign, wanted] = chance <= 0.5 ? [0, 1, chance] : [1, -1, 1 - chance]
  let [low, high, place, reach] = [-Infinity, Infinity, centre, 4 * width]
  for (let step = 0; step < MOST_STEPS; step++, reach *= 2) {
    const tail = tails(place)[side]
    if (tail === wanted) break
    const towards = sign * Math.sign(wanted - tail)
    if (towards < 0) high = place
    else low = place
    const move = (sign * log(wanted / tail) * tail) / density(place)
    if (Math.abs(move) < CLOSE_ENOUGH * width) return place + move
    const next = place + (Math.abs(move) < reach ? move : towards * reach)
    if (next === place) break
    place = next > low && next < high ? next : (low + high) / 2
  }
  return place
}

export class Distribution {
  readonly mean: number
  readonly scale: Scale
  readonly hump: Hump
  readonly #maths: SpecialMaths

  constructor(mean: number, scale: Scale, hump: Hump, maths: SpecialMaths) {
    this.mean = mean
    this.scale = scale
    this.hump = hump
    this.#maths = maths
  }

  /** 0 at the ends of the range, and beyond them. */
  density(value: number): number {
    const place = this.scale.toPlace(value)
    return Number.isFinite(place) ? this.hump.density(place) * this.scale.slope(value) : 0
  }

  below(value: number): number {
    return this.#tails(value)[0]
  }

  above(value: number): number {
    return this.#tails(value)[1]
  }

  quantile(chance: number): number {
    return this.scale.toValue(this.placeAt(chance))
  }

  placeAt(chance: number): number {
    return placeAt(this.hump, chance, this.#maths)
  }

  #tails(value: number): Tails {
    const place = this.scale.toPlace(value)
    if (Number.isFinite(place)) return this.hump.tails(place)
    return Number.isNaN(place) ? [NaN, NaN] : [Number(place > 0), Number(place < 0)]
  }
}

const symmetric = (place: number, tail: number): Tails => (place > 0 ? [1 - tail, tail] : [tail, 1 - tail])

function distributionsWith(maths: SpecialMaths) {
  const { exp, log, log1p, stirlingError } = maths
  const linear: Scale = { toValue: (place) => place, toPlace: (value) => value, slope: () => 1 }
  const logarithmic: Scale = {
    toValue: exp,
    toPlace: (value) => log(Math.max(value, 0)),
    slope: (value) => 1 / value,
  }
  const logistic: Scale = {
    toValue: (place) => 1 / (1 + exp(-place)),
    toPlace: (value) => log(Math.max(value, 0) / Math.max(1 - value, 0)),
    slope: (value) => 1 / (value * (1 - value)),
  }
  const sinh = (place: number) => (exp(place) - exp(-place)) / 2
  const asinh = (x: number) =>
    Math.sign(x) * log1p(Math.abs(x) + Math.abs(x) / (Math.sqrt(1 + 1 / (x * x)) + 1 / Math.abs(x)))

  const bell: Hump = {
    centre: 0,
    width: 1,
    density: (z) => exp(-(z * z) / 2) / Math.sqrt(2 * Math.PI),
    tails: (z) => symmetric(z, normalTail(z, maths)),
  }

  function gamma(shape: number, rate: number): Distribution {
    const [{ density, tails }, shift] = [logGammaCurve(shape, maths), log(rate)]
    const hump: Hump = {
      centre: log(shape) - shift,
      width: 1 / Math.sqrt(shape),
      density: (place) => density(place + shift),
      tails: (place) => tails(place + shift),
    }
    return new Distribution(shape / rate, logarithmic, hump, maths)
  }

  function beta(a: number, b: number): Distribution {
    const hump = { ...logitBetaCurve(a, b, maths), centre: log(a / b), width: Math.sqrt(1 / a + 1 / b) }
    return new Distribution(a / (a + b), logistic, hump, maths)
  }

  /** On the scale asinh(t / √freedom). Its `mean` is the centre, even where the tails are too heavy for a mean. */
  function student(freedom: number, centre = 0, spread = 1): Distribution {
    const [half, unit] = [freedom / 2, spread * Math.sqrt(freedom)]
    const { tails } = logitBetaCurve(half, 0.5, maths)
    const peak =
      Math.sqrt(half / Math.PI) *
      exp(stirlingError(half + 0.5) - stirlingError(half) + half * log1p(1 / freedom) - 0.5)
    const scale: Scale = {
      toValue: (place) => centre + unit * sinh(place),
      toPlace: (value) => asinh((value - centre) / unit),
      slope: (value) => 1 / Math.sqrt(unit * unit + (value - centre) * (value - centre)),
    }
    const hump: Hump = {
      centre: 0,
      width: 1 / Math.sqrt(freedom),
      density: (place) => peak * exp(-half * log1p(sinh(place) * sinh(place))),
      tails: (place) => symmetric(place, tails(-2 * log(Math.abs(sinh(place))))[0] / 2),
    }
    return new Distribution(centre, scale, hump, maths)
  }

  const normal = new Distribution(0, linear, bell, maths)
  return { maths, normal, gamma, beta, student, chiSquared: (freedom: number) => gamma(freedom / 2, 0.5) }
}

export type Distributions = ReturnType<typeof distributionsWith>

/** Shapes, rates and degrees of freedom must be above 0. */
export async function loadDistributions(): Promise<Distributions> {
  const { kernels } = await getEngine()
  return distributionsWith({ ...(await loadMaths()), stirlingError: kernels.stirlingError })
}
