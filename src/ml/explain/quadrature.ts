import { cosOfTurns } from '../../core/portable-trig.ts'

// From its first guess, Newton's method doubles the right digits at each step.
const NEWTON_STEPS = 8

export interface Quadrature {
  readonly points: Float64Array
  readonly weights: Float64Array
}

/** Legendre's polynomial of a degree, and its slope. */
function legendre(degree: number, x: number): [value: number, slope: number] {
  let [earlier, value] = [1, x]
  for (let order = 2; order <= degree; order++) {
    ;[earlier, value] = [value, ((2 * order - 1) * x * value - (order - 1) * earlier) / order]
  }
  return [value, (degree * (x * value - earlier)) / (x * x - 1)]
}

/** Gauss–Legendre on 0 to 1. It is exact for polynomials of a degree below twice `count`. */
export function gaussLegendre(count: number): Quadrature {
  const [points, weights] = [new Float64Array(count), new Float64Array(count)]
  for (let index = 0; index < count; index++) {
    let x = cosOfTurns((index + 0.75) / (2 * count + 1))
    for (let step = 0; step < NEWTON_STEPS; step++) {
      const [value, slope] = legendre(count, x)
      x -= value / slope
    }
    const [, slope] = legendre(count, x)
    points[index] = (1 - x) / 2
    weights[index] = 1 / ((1 - x * x) * slope * slope)
  }
  return { points, weights }
}
