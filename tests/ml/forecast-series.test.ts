import { expect, test } from 'vitest'
import { Random } from '../../src/core/random.ts'
import { forecast, tableFrom } from '../../src/index.ts'
import { forecastSchema } from '../../src/ml/forecast/options.ts'
import { textAt } from '../../src/table/column.ts'
import { expectClose } from '../support/close.ts'
import { plain, sample } from '../support/data.ts'
import { badValues, refusal } from '../support/refusals.ts'

const range = (length, make) => Array.from({ length }, (_, at) => make(at))
function noise(length, seed = 1) {
  const random = new Random(seed)
  return range(length, () => random.normal())
}
const day = (at, hour = 0) => new Date(Date.UTC(2024, 0, 1 + at, hour))
const QUICK = { maxOrder: 0, horizon: 2 }
const over = (when, options = {}) =>
  forecast(tableFrom({ when, y: noise(when.length) }), { ...QUICK, ...options })
const timesOf = ({ table }) => range(table.rowCount, (row) => textAt(table.data[0], row))
const codesOf = ({ warnings }) =>
  warnings.map(({ code }) => code).filter((code) => !['no-better-than-naive', 'narrow-band'].includes(code))

test.each([
  ['days', range(20, day), ['2024-01-21', '2024-01-22']],
  ['days, the newest first', range(20, day).reverse(), ['2024-01-21', '2024-01-22']],
  ['days over a change of clocks', range(20, (at) => day(at, Number(at > 9))), ['2024-01-21', '2024-01-22']],
  [
    'weekdays',
    range(26, day)
      .filter((_, at) => at % 7 < 5)
      .slice(2),
    ['2024-01-29', '2024-01-30'],
  ],
  ['hours', range(23, (at) => day(0, at)), ['2024-01-01T23:00:00.000Z', '2024-01-02']],
  ['ends of months', range(13, (at) => new Date(Date.UTC(2023, at + 1, 0))), ['2024-02-29', '2024-03-31']],
  [
    'middles of quarters',
    range(9, (at) => new Date(Date.UTC(2020, 1 + 3 * at, 15))),
    ['2022-05-15', '2022-08-15'],
  ],
  ['years as dates', range(9, (at) => new Date(Date.UTC(1900 + at, 0))), ['1909-01-01', '1910-01-01']],
  ['years as numbers', range(9, (at) => 1990 + 5 * at), ['2035', '2040']],
  ['months as labels', range(12, (at) => `2023-${at + 1}`), ['2024-01-01', '2024-02-01']],
  [
    'quarters as labels',
    range(8, (at) => `${2020 + (at >> 2)} Q${1 + (at % 4)}`),
    ['2022-01-01', '2022-04-01'],
  ],
])('%s carry on, with no warning', async (_, when, next) => {
  const result = await over(when)
  expect(timesOf(result)).toEqual(next)
  expect(codesOf(result)).toEqual([])
})

test('rounded decimal years are even', async () => {
  const result = await over(range(241, (at) => Number((1950 + at / 12).toFixed(3))))
  expectClose(result.table.values('when'), [1970 + 1 / 12, 1970 + 2 / 12], 1e-9)
  expect(codesOf(result)).toEqual([])
})

test('a missing row and an empty value are the same gap', async () => {
  const full = range(40, (at) => ({ when: day(at), y: noise(40)[at] + at }))
  const isGap = (at) => [1, 20, 21].includes(at)
  const dropped = await forecast(tableFrom(full.filter((_, at) => !isGap(at))))
  const emptied = await forecast(tableFrom(full.map((row, at) => (isGap(at) ? { ...row, y: null } : row))))
  expect(plain(dropped.table)).toEqual(plain(emptied.table))
  expect(dropped.warnings[0].message).toMatch(/no value for 3 of its 40 days, first at 2024-01-02/)
})

test('uneven, repeated and missing times are named', async () => {
  const visits = range(40, (at) => day(6 * at + (at % 3), at % 5))
  const uneven = await over([...visits, null])
  expect(codesOf(uneven)).toEqual(['missing-times', 'uneven-times', 'repeated-times'])
  expect(uneven.warnings[1].message).toMatch(/put in its week/)
  expect(timesOf(await over(visits, uneven.warnings[1].remedy!.params))).toEqual(['41', '42'])
  expect(codesOf(await over(range(20, (at) => `shop ${at}`)))).toEqual(['no-times'])
})

test('rows are combined into longer steps, and a short last one is named', async () => {
  const table = tableFrom({ when: range(72, day), y: range(72, (at) => 1 + Math.floor(at / 7)) })
  const walk = { ...QUICK, every: 'week', differences: 1, constant: false, period: 1 } as const
  const [mean, sum] = [await forecast(table, walk), await forecast(table, { ...walk, combine: 'sum' })]
  expect(timesOf(mean)).toEqual(['2024-03-18', '2024-03-25'])
  expectClose([mean.table.values('forecast'), sum.table.values('forecast')], [11, 11, 22, 22], 1e-9)
  expect(sum.warnings[0].message).toMatch(/The sum for 2024-03-11 has fewer rows than the usual 7/)
})

test('a season is found without dates, and none in noise or in the drifting cycle of sunspots', async () => {
  const periodOf = async (table) => (await forecast(table, QUICK)).order.period
  expect(await periodOf(tableFrom({ y: noise(90).map((value, at) => value + 3 * (at % 9) + at) }))).toBe(9)
  expect(
    await periodOf(tableFrom({ y: noise(60).map((value, at) => value / 5 + [5, 1, 4, 2][at % 4]) })),
  ).toBe(4)
  expect(await periodOf(tableFrom({ when: range(200, day), y: noise(200) }))).toBe(1)
  expect(await periodOf(await sample('sunspots'))).toBe(1)
})

test.each([
  ['a line', (at) => 3 + 0.1 * at],
  ['a parabola', (at) => at * at],
  ['a repeating pattern', (at) => [5, 1, 4, 2][at % 4]],
  ['a pattern on a line', (at) => [5, 1, 4, 2][at % 4] + at],
])('%s without noise is carried on exactly', async (_, make) => {
  const { table } = await forecast(tableFrom({ y: range(40, make) }), { horizon: 5, maxOrder: 1 })
  for (const band of ['forecast', 'lower', 'upper'])
    expectClose(table.values(band), range(45, make).slice(40), 1e-6)
})

test('the units and the origin of the values do not matter', async () => {
  const y = noise(80).map((value, at, all) => value + 0.7 * (all[at - 1] ?? 0))
  const inUnits = async (shift, unit) => {
    const { table } = await forecast(tableFrom({ y: y.map((value) => shift + unit * value) }), {
      maxOrder: 1,
    })
    return plain(table).upper.map((value) => (value - shift) / unit)
  }
  const usual = await inUnits(0, 1)
  for (const [shift, unit] of [
    [1e8, 1],
    [0, 1e-30],
    [0, 1e30],
  ])
    expectClose(await inUnits(shift, unit), usual, 1e-3)
})

test('a falling positive series is warned of, and the remedy keeps it above zero', async () => {
  const table = tableFrom({ y: noise(30).map((value, at) => 65 - 2 * at + value / 2) })
  const options = { horizon: 20, maxOrder: 1 }
  const { remedy } = (await forecast(table, options)).warnings.find(({ code }) => code === 'below-zero')!
  const { lower } = plain((await forecast(table, { ...options, ...remedy!.params })).table)
  expect(Math.min(...lower)).toBeGreaterThan(0)
})

const y = noise(30)
test.each([
  [{ y: [] }, {}, /too short a series: .* at least 8 values, and it has 0/],
  [{ y: [1, 2, null, 4, 3, 5, 4, 6] }, {}, /too short a series: .* it has 7/],
  [{ when: range(30, day), y }, { every: 'month' }, /too short a series: .* values for 1 month/],
  [{ when: range(30, () => day(0)), y }, {}, /too short a series/],
  [
    { y },
    orders(24),
    /too short a series for ARIMA\(0,0,0\)\(0,1,1\)\[24\], which needs 49 values; it has 30/,
  ],
  [{ y: y.map((value, at) => (at % 3 === 1 ? null : value)) }, orders(3), /no value at 2, nor at that point/],
  [{ y: range(30, () => 14.62) }, {}, /no variation: it is always 14.62/],
  [{ y: y.with(3, Infinity) }, {}, /Row 4 of "y" holds Infinity/],
  [{ y: y.map(Math.abs).with(3, 0) }, { log: true }, /logarithm needs values above 0; "y" is 0 at 4/],
  [{ y: range(30, String) }, {}, /needs a column of numbers/],
  [{ y }, { column: 'z' }, /"z"/],
  [{ y }, { column: 'y', time: 'y' }, /"y" is also the time/],
  [{ y, shop: range(30, (at) => `s${at}`) }, { time: 'shop' }, /"shop" holds other labels/],
  [{ y }, { every: 'week' }, /needs a column of dates/],
  [{ when: range(30, day).with(0, day(-900)), y }, {}, /mostly gaps: only 30 of its 930 days/],
  [{ when: range(30, day).with(0, day(-200_000)), y }, {}, /spans 200,030 days; the limit is 100,000/],
  [{ y }, { seasonalMa: 1 }, /need a season length/],
  [{ y }, { constant: true, differences: 2 }, /one difference at most/],
  [{ y: noise(2000) }, { period: 366, seasonalAr: 2 }, /too much work/],
  [{ y }, { order: 1 }, /no parameter "order"/],
])('bad input %# is refused by name', async (columns, options, message) => {
  expect((await refusal(forecast(tableFrom(columns), options as object))).message).toMatch(message)
})

function orders(period) {
  return { period, differences: 0, seasonalDifferences: 1, seasonalMa: 1 }
}

test('every setting is checked', async () => {
  for (const [name, spec] of Object.entries(forecastSchema)) {
    for (const value of badValues(spec)) await refusal(forecast(tableFrom({ y }), { [name]: value }))
  }
  expect((await refusal(forecast([1, 2] as never))).code).toBe('invalid-input')
})

test('a search stops when it is cancelled', async () => {
  const table = await sample('co2')
  expect((await refusal(forecast(table, { signal: AbortSignal.timeout(150) }))).code).toBe('cancelled')
})
