// A caller's own function. Derivatives that it does not bring are found by central differences.
import { CoppiceError } from '../../core/errors.ts'
import { plural, quote } from '../../core/words.ts'
import type { Smooth } from './problem.ts'

/** Each is given a copy of the point. */
export interface GivenFunction {
  readonly value: (point: Float64Array) => number
  readonly gradient?: (point: Float64Array) => ArrayLike<number>
}

// About the cube root of the rounding error, which balances it against the error of the difference itself.
const NUDGE = 6e-6

/** Two points either side of one, along an axis, and how far apart they are. */
function straddle(point: Float64Array, axis: number, share: number) {
  const reach = share * Math.max(Math.abs(point[axis]), 1)
  const [before, after] = [-reach, reach].map((nudge) => point.with(axis, point[axis] + nudge))
  return { before, after, width: after[axis] - before[axis] }
}

export function givenFunction(given: GivenFunction, onCall?: () => void): Smooth {
  function value(point: Float64Array): number {
    onCall?.()
    const height: unknown = given.value(point.slice())
    if (typeof height === 'number') return height
    const got = height instanceof Promise ? 'a promise' : quote(height)
    throw new CoppiceError('invalid-input', `minimize: the function must give a number; got ${got}.`)
  }
  function slopeAlong(point: Float64Array, axis: number, height: number): number {
    const { before, after, width } = straddle(point, axis, NUDGE)
    const [below, above] = [value(before), value(after)]
    // At the edge of where the function is defined, one side has to do.
    if (!Number.isFinite(below)) return (2 * (above - height)) / width
    return Number.isFinite(above) ? (above - below) / width : (2 * (height - below)) / width
  }
  function evaluate(point: Float64Array) {
    const height = value(point)
    if (!given.gradient)
      return { value: height, gradient: point.map((_, axis) => slopeAlong(point, axis, height)) }
    const gradient = given.gradient(point.slice()) as ArrayLike<number> | undefined
    if (gradient?.length === point.length) return { value: height, gradient: Float64Array.from(gradient) }
    throw new CoppiceError(
      'invalid-input',
      `minimize: the gradient must have ${plural(point.length, 'number')}; got ${quote(gradient)}.`,
    )
  }
  function bend(point: Float64Array, row: number): Float64Array {
    // Differences of differences need a wider stance.
    const { before, after, width } = straddle(point, row, given.gradient ? NUDGE : 20 * NUDGE)
    const below = evaluate(before).gradient
    return evaluate(after).gradient.map((above, at) => (above - below[at]) / width)
  }
  return { value, evaluate, bend }
}
