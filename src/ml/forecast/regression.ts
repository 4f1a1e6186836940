// The same exact likelihood as the Kalman filter's, for a long season with few gaps. Run from rest, the model's
// recursion gives the shocks but for a few unknowns: the value in each gap (Gómez, Maravall and Peña, 1999), and what the
// past leaves in the first values (Ljung and Box, 1979). Those enter linearly, so a regression integrates them out.
import { dot } from '../../core/vectors.ts'
import { eliminate, subtractFrom } from './eliminate.ts'
import { bridged, gapsIn } from './gaps.ts'
import { differenced, divide, multiply, padded, product, termsOf } from './polynomials.ts'
import type { Polynomial, Terms } from './polynomials.ts'
import { inheritedCovariance } from './process.ts'
import type { Misfit, Process } from './process.ts'

/** What a unit of one unknown adds, from `start` on. */
interface Effect {
  readonly start: number
  /** To the series, once that is differenced and through the AR part. Its lags count from 1. */
  readonly pulse: Terms
  readonly shocks: Float64Array
}

/** The gaps, and then what is inherited. */
function effectsOf(
  { ar, ma, differencing }: Process,
  gaps: number[],
  inherited: number,
  count: number,
): Effect[] {
  const used = differencing.length - 1
  const maTerms = termsOf(ma)
  const shapeOf = (pulse: Polynomial) => ({
    pulse: termsOf([1, ...pulse]),
    shocks: divide(padded(pulse, count), maTerms),
  })
  const [usual, unit] = [shapeOf(product(differencing, ar)), shapeOf([1])]
  return [
    ...gaps.map((gap) => {
      const { pulse, shocks } = gap < used ? shapeOf(product(differencing.slice(used - gap), ar)) : usual
      return { start: Math.max(gap - used, 0), pulse, shocks }
    }),
    ...Array.from({ length: inherited }, (_, start) => ({ start, pulse: unit.pulse, shocks: unit.shocks })),
  ]
}

function overlap({ start, pulse: { lags, weights } }: Effect, reversed: Float64Array): number {
  const first = reversed.length - start
  let sum = 0
  for (let term = 0; term < lags.length && lags[term] <= first; term++)
    sum += weights[term] * reversed[first - lags[term]]
  return sum
}

/** The upper triangle of the products of each pair of effects, with the shocks as a last row and column. */
function crossProducts(effects: readonly Effect[], shocks: Float64Array, maTerms: Terms): Float64Array[] {
  const [count, size] = [shocks.length, effects.length]
  // The transpose of a filter is the same filter with time reversed, so one pass gives a product with every effect.
  const reversed = new Float64Array(count)
  function filterBack(column: Float64Array): void {
    reversed.fill(0).set(column)
    reversed.subarray(0, column.length).reverse()
    divide(reversed, maTerms)
  }
  const rows = Array.from({ length: size + 1 }, () => new Float64Array(size + 1))
  const follows = effects.map(
    (effect, at) =>
      at > 0 && effect.shocks === effects[at - 1].shocks && effect.start === effects[at - 1].start + 1,
  )
  // Two effects that both come a step later have the same product, but for the items that fall off the end.
  const lost = effects.map((effect, at) => (follows[at] ? effect.shocks[count - effect.start] : 0))
  for (let row = 0; row < size; row++) {
    if (follows[row]) continue
    filterBack(effects[row].shocks.subarray(0, count - effects[row].start))
    for (let at = 0; at < size; at++) rows[row][at] = rows[at][row] = overlap(effects[at], reversed)
  }
  for (let row = 0; row < size; row++) {
    for (let at = row; at < size && follows[row]; at++) {
      if (follows[at]) rows[row][at] = rows[row - 1][at - 1] - lost[row] * lost[at]
    }
  }
  filterBack(shocks)
  effects.forEach((effect, row) => (rows[row][size] = overlap(effect, reversed)))
  rows[size][size] = dot(shocks, shocks)
  return rows
}

export function misfitByRegression(
  process: Process,
  values: Float64Array,
  log: (value: number) => number,
): Misfit {
  const { ar, ma, differencing } = process
  const [arTerms, maTerms] = [ar, ma].map(termsOf)
  const shocks = divide(multiply(differenced(bridged(values), differencing), arTerms), maTerms)
  const gaps = gapsIn(values)
  const inherited = Math.min(Math.max(ar.length, ma.length) - 1, shocks.length)
  const products = crossProducts(effectsOf(process, gaps, inherited, shocks.length), shocks, maTerms)

  // A gap's prior is flat, so it is simply swept out.
  let logDeterminant = 0
  for (let gap = 0; gap < gaps.length; gap++) {
    const lead = products[gap]
    logDeterminant += log(lead[gap])
    for (let row = gap + 1; row < products.length; row++)
      subtractFrom(products[row], lead[row] / lead[gap], lead, row)
  }
  const left = products.slice(gaps.length).map((row) => row.subarray(gaps.length))
  left.forEach((row, index) => {
    for (let at = 0; at < index; at++) row[at] = left[at][index]
  })

  // The prior of what is inherited may be singular, so the equations are multiplied by it, never by its inverse.
  const equations = inheritedCovariance(process, inherited, (row) => multiply(row, arTerms)).map(
    (prior, index) => {
      const equation = new Float64Array(inherited + 1)
      equation[index] = 1
      for (let at = 0; at < inherited; at++) subtractFrom(equation, -prior[at], left[at], 0)
      return equation
    },
  )
  for (const pivot of eliminate(equations)) logDeterminant += log(Math.abs(pivot))
  const wanted = left[inherited]
  const squares = equations.reduce((sum, row, at) => sum - row[inherited] * wanted[at], wanted[inherited])
  return { squares, logDeterminant }
}
