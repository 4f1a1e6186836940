import { describe, expect, test } from 'vitest'
import { bayesianUpdate, tableFrom } from '../../src/index.ts'
import { expectClose } from '../support/close.ts'
import { fixture, sample } from '../support/data.ts'
import { refusal } from '../support/refusals.ts'

const update = (columns, options = {}) => bayesianUpdate(tableFrom(columns), options)
const parametersOf = async (columns, options = {}) =>
  (await update(columns, options)).posteriors[0].parameters

test('7 heads in 10 under a uniform prior give Beta(8, 4), and 0.390 to 0.891', async () => {
  const { family, posteriors, estimates } = await update({ heads: [1, 1, 0, 1, 0, 1, 1, 1, 0, 1] })
  expect([family, posteriors[0].parameters]).toEqual(['beta-binomial', [8, 4]])
  expect([estimates[0].low.toFixed(3), estimates[0].high.toFixed(3)]).toEqual(['0.390', '0.891'])
  expect(await parametersOf({ heads: [7], tosses: [10] }, { trials: 'tosses' })).toEqual([8, 4])
})

for (const known of fixture('updating').cases)
  test(`${known.options.family} of ${known.options.column} in steps of ${known.step} matches scipy`, async () => {
    const whole = await sample(known.sample)
    const rows = Array.from({ length: Math.ceil(whole.rowCount / known.step) }, (_, at) => at * known.step)
    const { posteriors, estimates } = await bayesianUpdate(whole.take(rows), known.options)
    expectClose(
      posteriors.map(({ parameters }) => parameters),
      known.parameters,
      1e-10,
    )
    expect(estimates).toHaveLength(known.estimates.length)
    for (const [at, wanted] of known.estimates.entries())
      expectClose(
        Object.keys(wanted).map((name) => estimates[at][name]),
        Object.values(wanted),
        1e-7,
      )
  })

describe('the chance that B beats A', () => {
  const contest = async (x, n, options) =>
    (await update({ x, n, arm: ['A', 'B'] }, { column: 'x', by: 'arm', ...options })).estimates

  test('is the closed form for two exponentials, however far apart', async () => {
    for (const rate of [1, 3, 1e6]) {
      const [, b] = await contest([0, 0], [0, rate - 1], { exposure: 'n', prior: [1, 1] })
      expectClose(b.chanceAboveBaseline, 1 / (1 + rate), 1e-10)
      // Their difference has exponential tails.
      expectClose(b.differenceLow, Math.log((0.025 * (1 + rate)) / rate), 1e-7)
    }
  })

  test("is B's mean when A is uniform, even if B is a needle", async () => {
    const [a, b] = await contest([0, 3e8], [0, 1e9], { trials: 'n' })
    expectClose([a.chanceHighest, b.chanceHighest], [1 - b.mean, b.mean], 1e-9)
    expectClose([b.differenceLow, b.differenceHigh], [0.3 - 0.975, 0.3 - 0.025], 1e-7)
  })

  test('is a half between equals, even where nearly all the mass is too near 0 to write', async () => {
    const [, b] = await contest([0, 0], [50, 50], { trials: 'n', prior: [0.001, 0.001] })
    expectClose(b.chanceAboveBaseline, 0.5, 1e-9)
  })

  test('is measured against the chosen baseline', async () => {
    const [, b] = await contest([20, 30], [100, 100], { trials: 'n' })
    const [a] = await contest([20, 30], [100, 100], { trials: 'n', baseline: 'B' })
    expectClose(
      [a.chanceAboveBaseline, a.differenceLow],
      [1 - b.chanceAboveBaseline!, -b.differenceHigh!],
      1e-8,
    )
  })
})

test('a guess and a weight make each prior', async () => {
  const priorOf = async (x, options = {}) => (await update({ x }, options)).prior
  expect(await priorOf([0, 1], { priorMean: 0.25, priorWeight: 8 })).toEqual([2, 6])
  expect(await priorOf([3, 5], { family: 'gamma-poisson' })).toEqual([1, 0.25])
  expect(await priorOf([3, 5], { family: 'gamma-poisson', priorMean: 2, priorWeight: 5 })).toEqual([10, 5])
  expect(await priorOf([2, 6])).toEqual([4, 1, 0.5, 2])
  expect(await priorOf(['a', 'b', 'c'], { priorWeight: 6 })).toEqual([2, 2, 2])
})

test('a success is the last value, or the one named, and never a lone failure', async () => {
  expect(await parametersOf({ x: ['no', 'yes', 'yes'] })).toEqual([3, 2])
  expect(await parametersOf({ x: ['a', 'b', 'c'] }, { success: 'a' })).toEqual([2, 3])
  for (const x of [
    [0, 0],
    ['no', 'no'],
    [false, false],
  ])
    expect(await parametersOf({ x })).toEqual([1, 3])
  expect(await parametersOf({ x: ['lost', 'lost'] }, { success: 'won' })).toEqual([1, 3])
})

test('a large offset costs the spread no digits', async () => {
  const [near, far] = await Promise.all(
    [0, 1e9].map((offset) => update({ x: [2, 3, 5, 9].map((x) => x + offset) })),
  )
  expectClose(far.estimates[1].mean, near.estimates[1].mean, 1e-7)
})

test('a large offset leaves a comparison as it was', async () => {
  // Each posterior mean is a whole number, and so is exact at either offset.
  const g = ['a', 'b', 'a', 'b']
  const [near, far] = await Promise.all(
    [0, 1e15].map((offset) =>
      update({ x: [2, 4, 4, 8].map((x) => x + offset), g }, { by: 'g', prior: [offset, 1, 1, 1] }),
    ),
  )
  const figures = ({ estimates: [, b] }: typeof near) => [b.chanceHighest, b.differenceLow, b.differenceHigh]
  expectClose(figures(far), figures(near), 1e-9)
})

test('missing values and counts that vary too much are reported', async () => {
  const { warnings, estimates } = await update({ x: [1, null, 0, 1], g: ['a', 'a', null, 'b'] }, { by: 'g' })
  expect(estimates.map(({ rows }) => rows)).toEqual([1, 1])
  expect(warnings[0].message).toMatch(/^2 rows with a missing value/)
  const codesFor = async (high) => {
    const x = Array.from({ length: 40 }, (_, row) => (row % 2) * high)
    return (await update({ x }, { family: 'gamma-poisson' })).warnings.map(({ code }) => code)
  }
  expect([await codesFor(2), await codesFor(20)]).toEqual([[], ['overdispersed']])
})

const many = Array.from({ length: 40 }, (_, row) => row)
test.each([
  [{ x: [1, -2] }, { family: 'gamma-poisson' }, /Row 2 of "x" is -2, but a count cannot be below zero/],
  [{ x: [1.5] }, { family: 'gamma-poisson' }, /whole number/],
  [{ x: ['a'] }, { family: 'gamma-poisson' }, /needs numbers/],
  [{ x: [1], t: [0] }, { exposure: 't' }, /counts events in that time/],
  [{ x: [1], t: [-1] }, { exposure: 't' }, /an exposure must be/],
  [{ x: [5], n: [4] }, { trials: 'n' }, /"n" is only 4/],
  [{ x: [1, 2, 3] }, { family: 'beta-binomial' }, /two outcomes/],
  [{ x: ['a', 'b'] }, { success: 'c' }, /no value "c"/],
  [{ x: [2, Infinity] }, {}, /finite numbers/],
  [{ x: [2, 2] }, {}, /always 2/],
  [{ x: [NaN] }, {}, /No row is complete/],
  [{ x: [new Date(0)] }, {}, /needs a column/],
  [{ x: [0, 1] }, { priorMean: 1 }, /above 0 and below 1/],
  [{ x: [0, 1] }, { prior: [1] }, /takes 2 numbers/],
  [{ x: [0, 1] }, { prior: [1, 0] }, /β must be above 0/],
  [{ x: [0, 1] }, { level: 1 }, /level must be/],
  [{ x: [0, 1] }, { column: 'x', by: 'x' }, /by itself/],
  [{ x: [0, 1], g: ['a', 'b'] }, { by: 'g', baseline: 'c' }, /no value "c"/],
  [{ x: many, g: many }, { by: 'g' }, /Up to 12 groups/],
  [{ x: many }, { family: 'dirichlet-multinomial' }, /2 to 30 categories/],
  [{ x: [0, 1] }, { signal: AbortSignal.abort() }, /cancelled/],
])('bad input %# is refused by name', async (columns, options, message) => {
  expect((await refusal(update(columns, options))).message).toMatch(message)
})
