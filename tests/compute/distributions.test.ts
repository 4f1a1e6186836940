import { expect, test } from 'vitest'
import { loadDistributions } from '../../src/compute/distributions.ts'
import { expectClose } from '../support/close.ts'
import { fixture } from '../support/data.ts'

const CHANCES = [1e-12, 1e-4, 0.025, 0.4, 0.5, 0.975, 1 - 2 ** -20]
const all = await loadDistributions()

test.each(fixture('distributions').cases)('$name $args matches scipy, far into both tails', (known) => {
  const distribution = known.name === 'normal' ? all.normal : all[known.name](...known.args)
  const ratios = (got, wanted) =>
    got.map((value, at) => (Math.abs(value - wanted[at]) < 1e-300 ? 1 : value / wanted[at]))
  const ones = CHANCES.map(() => 1)
  expectClose(
    ratios(
      CHANCES.map((chance) => distribution.quantile(chance)),
      known.at,
    ),
    ones,
    1e-9,
  )
  for (const method of ['density', 'below', 'above'])
    expectClose(
      ratios(
        known.at.map((value) => distribution[method](value)),
        known[method],
      ),
      ones,
      1e-8,
    )
})

test('the ends of a range, and what lies beyond them', () => {
  const [beta, chi] = [all.beta(2, 3), all.chiSquared(4)]
  expect([-1, 0, 1, 2, NaN].map((value) => beta.below(value))).toEqual([0, 0, 1, 1, NaN])
  expect([-1, 0, 1e6, Infinity].map((value) => chi.above(value))).toEqual([1, 1, 0, 0])
  expect([beta.quantile(0), beta.quantile(1), chi.quantile(1), beta.density(2)]).toEqual([0, 1, Infinity, 0])
})

// scipy's lower tail drifts at such shapes, where this cube root is all but exactly normal.
test('a gamma with a shape in the billions matches Wilson and Hilferty', () => {
  const shape = 4e9
  const cube = (chance) => (1 - 1 / (9 * shape) + all.normal.quantile(chance) / Math.sqrt(9 * shape)) ** 3
  expectClose(
    CHANCES.map((chance) => all.gamma(shape, shape).quantile(chance)),
    CHANCES.map(cube),
    1e-12,
  )
})
