import { expect, test } from 'vitest'
import { runStep, tableFrom } from '../../src/index.ts'
import { plain } from '../support/data.ts'

const race = (columns, params = {}) =>
  runStep('OptimiserRace', { inputs: { table: tableFrom(columns) }, params })
// By hand: the sums about the means are xx = 10, xy = 6 and yy = 6, so the line is 0.6 x + 2.2, with an error of 2.4 / 5.
const [xs, ys] = [
  [1, 2, 3, 4, 5],
  [2, 4, 5, 4, 5],
]

test.each([
  [1, 0, 1],
  [1, 2000, 1],
  [-1000, -50, 1e5],
  [1e-3, 0, 1e-4],
])('the winner has the least-squares line, with x × %d + %d and y × %d', async (stretch, shift, height) => {
  const { summary, headline } = await race({
    '面積 "m²"': xs.map((x) => x * stretch + shift),
    slope: ys.map((y) => y * height),
  })
  const [{ outcome, slope, intercept, value }] = summary.standings
  const expected = (0.6 * height) / stretch
  expect(outcome).toBe('arrived')
  expect(slope / expected).toBeCloseTo(1, 3)
  expect(intercept / (2.2 * height - expected * shift)).toBeCloseTo(1, 3)
  expect(value / height ** 2).toBeCloseTo(0.48, 5)
  expect(headline).toContain('first to the minimum')
})

test('every height on a path is the mean squared error of that line, over the rows with both values', async () => {
  const { tables, warnings } = await race({ a: [...xs, NaN, 9], b: [...ys, 1, NaN] }, { maxIter: 20 })
  const { slope, intercept, value } = plain(tables.paths)
  expect(value.length).toBeGreaterThan(50)
  for (const [at, height] of value.entries()) {
    const errors = xs.map((x, row) => (slope[at] * x + intercept[at] - ys[row]) ** 2)
    expect(height).toBeCloseTo(errors.reduce((sum, error) => sum + error) / 5, 9)
  }
  expect(warnings[0].message).toBe('Left out 2 rows without "a" or "b".')
})

test('descent crawls along the valley of years, and arrives once the columns are standardised', async () => {
  const columns = { year: xs.map((x) => x + 2000), sales: ys }
  const { remedy } = (await race(columns)).warnings.find(({ code }) => code === 'unscaled')!
  const { summary, warnings } = await race(columns, remedy!.params)
  const descent = summary.standings.find(({ method }) => method === 'gradientDescent')
  expect([descent.outcome, warnings]).toEqual(['arrived', []])
  expect(descent.slope).toBeCloseTo(6 / Math.sqrt(60), 4)
})

test('a constraint names the slope or the intercept', async () => {
  const { summary } = await race({ a: xs, b: ys }, { constraints: 'intercept <= 0', maxIter: 200 })
  expect(summary.standings[0].slope).toBeCloseTo(66 / 55, 3)
})

test.each([
  [{ a: xs, b: ['p', 'q', 'p', 'q', 'p'] }, 'A line needs two number columns'],
  [{ a: [3, 3, 3, 3, 3], b: ys }, '"a" is always 3'],
  [{ a: xs.map((x) => x * 1e12), b: ys }, 'Standardise the columns'],
])('a table without a line is refused by name', async (columns, message) => {
  await expect(race(columns)).rejects.toMatchObject({
    code: 'invalid-data',
    message: expect.stringContaining(message),
  })
})
