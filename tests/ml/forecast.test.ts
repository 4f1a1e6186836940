import { describe, expect, test } from 'vitest'
import { Random } from '../../src/core/random.ts'
import { forecast, tableFrom } from '../../src/index.ts'
import { unseenPlace } from '../../src/ml/forecast/gaps.ts'
import { kpss } from '../../src/ml/forecast/identify.ts'
import { misfitByFilter } from '../../src/ml/forecast/kalman.ts'
import { byPart, processOf } from '../../src/ml/forecast/order.ts'
import { misfitByRegression } from '../../src/ml/forecast/regression.ts'
import { expectClose } from '../support/close.ts'
import { fixture, plain, sample } from '../support/data.ts'

const expected = fixture('forecast')
const [sunspots, co2] = [await sample('sunspots'), await sample('co2')]
const spots = plain(sunspots).sunspots
const since1965 = co2.take(plain(co2).date.flatMap((date, row) => (date >= Date.UTC(1965, 0) ? [row] : [])))

const orders = (
  [ar, differences, ma],
  [seasonalAr, seasonalDifferences, seasonalMa, period] = [0, 0, 0, 1],
) => ({
  ar,
  differences,
  ma,
  seasonalAr,
  seasonalDifferences,
  seasonalMa,
  period,
  constant: false,
  backTests: 0,
})
const monthly = { every: 'month', horizon: 24 } as const
const airline = { ...orders([0, 1, 1], [0, 1, 1, 12]), ...monthly }

describe('as in statsmodels', () => {
  const holed = tableFrom({ spots: spots.map((value, row) => (row % 7 === 1 ? null : value)) })
  test.each([
    ['sunspotsArma', sunspots, { ...orders([2, 0, 1]), constant: true, horizon: 12 }],
    ['sunspotsAr9', sunspots, { ...orders([9, 0, 0]), constant: true, horizon: 12, level: 0.8 }],
    ['sunspotsHoled', holed, { ...orders([2, 2, 0]), horizon: 12 }],
    ['co2Seasonal', since1965, { ...orders([1, 1, 1], [1, 1, 1, 12]), ...monthly }],
    ['co2Drift', since1965, { ...orders([2, 0, 0], [0, 1, 1, 12]), ...monthly, constant: true }],
    ['co2Monthly', co2, airline],
    ['co2Weekly', co2, { ...orders([0, 1, 1], [0, 1, 1, 52]), horizon: 60 }],
  ])('%s has the same coefficients, likelihood, AIC, forecast and band', async (name, table, options) => {
    const [found, wanted] = [await forecast(table, options), expected[name]]
    const { coefficients, logLikelihood, aic, variance } = found
    expectClose(
      coefficients.map(({ value }) => value),
      wanted.coefficients,
      1e-4,
    )
    expectClose(
      [logLikelihood - wanted.logLikelihood, aic - wanted.aic, variance / wanted.variance],
      [0, 0, 1],
      1e-4,
    )
    for (const band of ['forecast', 'lower', 'upper']) {
      const misses = plain(found.table)[band].map(
        (value, step) => (value - wanted[band][step]) / Math.sqrt(variance),
      )
      expectClose(
        misses,
        wanted[band].map(() => 0),
        1e-3,
      )
    }
    wanted.standardErrors?.forEach((error, at) =>
      expectClose(coefficients[at].standardError! / error, 1, 1e-3),
    )
  })

  test('the logarithm is modelled, and the forecast comes back in the units of the column', async () => {
    const { table } = await forecast(since1965, { ...airline, log: true })
    for (const band of ['forecast', 'lower', 'upper'])
      expectClose(
        table.values(band),
        expected.co2Logged[band].map((value) => Math.exp(value / 100)),
        1e-6,
      )
  })

  test('the ACF and PACF, with and without gaps, and the tests of Ljung–Box and KPSS', async () => {
    const { correlations, ljungBox } = await forecast(sunspots, { ...orders([2, 0, 1]), constant: true })
    const weekly = await forecast(co2, { ...orders([0, 1, 0], [0, 1, 0, 52]), horizon: 1 })
    for (const kind of ['acf', 'pacf']) {
      expectClose(correlations.series[kind].slice(0, 24), expected.sunspotsCorrelations[kind], 1e-9)
      expectClose(weekly.correlations.differenced[kind].slice(0, 60), expected.co2Correlations[kind], 1e-9)
    }
    expectClose(
      [ljungBox!.statistic, ljungBox!.pValue / expected.ljungBox[1]],
      [expected.ljungBox[0], 1],
      1e-3,
    )
    const changes = spots.slice(1).map((value, row) => value - spots[row])
    expectClose(
      [spots, changes].map((values) => kpss(Float64Array.from(values))),
      expected.kpss,
      1e-9,
    )
  })

  test('every order has its AIC, and the lowest is chosen', async () => {
    const { tried, model } = await forecast(sunspots, { differences: 0, maxOrder: 2, backTests: 0 })
    expect(tried).toHaveLength(9)
    for (const { order, aic } of tried) expect(aic).toBeCloseTo(expected.aics[order.ar][order.ma], 1)
    const lowest = expected.aics.flat().indexOf(Math.min(...expected.aics.flat()))
    expect(model).toBe(`ARIMA(${Math.floor(lowest / 3)},0,${lowest % 3}) with mean`)
  })

  test('the back-test learns only from before its first round', async () => {
    const { backTest } = await forecast(since1965, { ...airline, horizon: 18, backTests: 5 })
    expect(backTest).toMatchObject({ rounds: 5, horizon: 18, count: 90 })
    for (const method of ['arima', 'naive', 'seasonalNaive'])
      expectClose([backTest![method].mae, backTest![method].rmse], expected.backTest[method], 1e-4)
    expectClose(backTest!.coverage, expected.backTest.coverage, 1e-9)
  })
})

test('the filter and the regression give one likelihood, whatever the order and wherever the gaps', () => {
  const random = new Random(5)
  const upTo = (most) => random.below(most + 1)
  for (let trial = 0; trial < 300; trial++) {
    const order = orders([upTo(2), upTo(2), upTo(2)], [upTo(2), upTo(1), upTo(2), 2 + upTo(4)])
    const process = processOf(
      order,
      byPart((part) => Array.from({ length: order[part] }, () => (upTo(9) - 4) / 11)),
    )
    const share = upTo(3) / 10
    const values = Float64Array.from({ length: 60 }, () => (random.uniform() < share ? NaN : random.normal()))
    expect(unseenPlace(values, order.period)).toBe(-1)
    const [one, other] = [misfitByFilter, misfitByRegression].map((misfit) =>
      misfit(process, values, Math.log),
    )
    expectClose(Object.values(one), Object.values(other), 1e-6)
  }
})

test('with no settings, the forecast of co2 follows two years that it has not seen', async () => {
  const rows = Array.from({ length: co2.rowCount - 104 }, (_, row) => row)
  const { table, order, backTest, warnings } = await forecast(co2.take(rows))
  const [ahead, actual] = [plain(table), plain(co2)]
  expect(order).toMatchObject({ period: 52, seasonalDifferences: 1 })
  expect(ahead.date).toEqual(actual.date.slice(-104))
  const misses = actual.co2.slice(-104).map((value, step) => Math.abs(value - ahead.forecast[step]))
  expect(misses.reduce((sum, miss) => sum + miss) / 104).toBeLessThan(0.6)
  expect(backTest!.arima.mae).toBeLessThan(backTest!.seasonalNaive!.mae / 2)
  expect(warnings.map(({ code }) => code)).toEqual(['gaps'])
}, 60_000)
