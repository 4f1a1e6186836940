import { describe, expect, test } from 'vitest'
import { Pacer } from '../../src/core/pacer.ts'
import { Random, sequence } from '../../src/core/random.ts'
import { fit, tableFrom, train } from '../../src/index.ts'
import { couple, fitSigmoid } from '../../src/ml/multiclass/platt.ts'
import { numberColumn } from '../../src/table/column.ts'
import { expectClose } from '../support/close.ts'
import { blobColumns, fixture, plain, sample } from '../support/data.ts'
import { refusal } from '../support/refusals.ts'

const expected = fixture('svm')
const codesOf = (model) => model.warnings.map(({ code }) => code)

async function split(name, target) {
  const table = await sample(name, target)
  const rows = sequence(table.rowCount)
  return [table.take(rows.filter((row) => row % 4 !== 0)), table.take(rows.filter((row) => row % 4 === 0))]
}

/** In the shape of scikit-learn's `decision_function`, or a regressor's predictions. */
async function valuesOf(model, table) {
  if (model.algorithm === 'SVR') return plain(await model.predict(table)).prediction
  const columns = Object.values(plain(await model.decisionFunction(table)))
  return columns.length === 2 ? columns[1] : columns[0].map((_, row) => columns.map((column) => column[row]))
}

/** Classes that overlap, and a noisy wave, so that many rows are support vectors. */
function noisy(rows) {
  const random = new Random(4)
  const [x1, x2, x3] = [1, 2, 3].map(() => Array.from({ length: rows }, () => random.normal()))
  const amount = x1.map((value, row) => Math.sin(2 * value) + x2[row] / 2 + 0.3 * random.normal())
  return { x1, x2, x3, amount, label: amount.map((value) => (value > 0 ? 'up' : 'down')) }
}

describe('against scikit-learn', () => {
  const named = expected.cases.map((one) => [
    `${one.algorithm} on ${one.sample} ${JSON.stringify(one.params)}${one.weighted ? ', weighted' : ''}`,
    one,
  ])
  test.each(named)(
    '%s',
    async (
      _,
      { algorithm, sample: name, target, scale, weighted, params, predictions, values, attributes = {} },
    ) => {
      const [rows, unseen] = await split(name, target)
      const weights = Float64Array.from(sequence(rows.rowCount), (row) => 0.5 + (row % 3))
      const taught = rows.withData([...rows.data, numberColumn('weight', weights, 'meta')])
      const shown = unseen.take(sequence(values.length))
      const options = { prepare: { scale }, params, weight: weighted ? 'weight' : undefined }
      const tight = await fit(algorithm, taught, { ...options, params: { ...params, tol: 1e-7 } })
      expect(codesOf(tight)).not.toContain('not-converged')
      expectClose(await valuesOf(tight, shown), values, 1e-4)
      if (predictions) expect(plain(await tight.predict(unseen)).prediction).toEqual(predictions)
      for (const [key, value] of Object.entries(attributes)) expectClose(tight.attributes[key], value, 2e-3)
      expectClose(await valuesOf(await fit(algorithm, taught, options), shown), values, 5e-3)
    },
  )

  test.each(expected.probabilities)(
    'log loss on $sample is within seed noise',
    async ({ sample: name, target, mean, deviation }) => {
      const [taught, unseen] = await split(name, target)
      const model = await fit('SVC', taught, {
        prepare: { scale: 'standard' },
        params: { probability: true },
      })
      const answer = plain(await model.predict(unseen))
      const losses = plain(unseen)[target].map((label, row) => -Math.log(answer[`probability:${label}`][row]))
      expect(Math.abs(losses.reduce((sum, loss) => sum + loss) / losses.length - mean)).toBeLessThan(
        4 * deviation,
      )
    },
  )

  test('fits Platt’s sigmoid', async () => {
    const { decisions, signs, weights, ab } = expected.sigmoid
    const { a, b } = await fitSigmoid(
      ...[decisions, signs, weights].map((list) => Float64Array.from(list)),
      new Pacer(),
    )
    expectClose([a, b], ab, 1e-5)
  })
})

test('coupling recovers the probabilities that the pairs came from', () => {
  const chances = [0.5, 0.05, 0.3, 0.15]
  const wins = Float64Array.from(chances.flatMap((own) => chances.map((other) => own / (own + other))))
  expectClose(couple(wins, 4), chances, 1e-4)
})

describe('on more rows than one working set holds', () => {
  const columns = noisy(2001)
  const table = tableFrom(columns)
  const features = ['x1', 'x2', 'x3']

  test.each([
    ['SVC', { C: 20 }],
    ['SVC', { C: 20, shrinking: false }],
    ['SVC', { C: 2, kernel: 'linear' }],
    ['SVC', { C: 1, kernel: 'poly', coef0: 1 }],
    ['SVR', { C: 5, epsilon: 0.2 }],
  ])('%s %j meets the conditions of optimality', async (name, params) => {
    const model = await fit(name, table, { target: name === 'SVC' ? 'label' : 'amount', features, params })
    const values = await valuesOf(model, table)
    const { support, dualCoef } = model.attributes
    const coefs = new Map(support.map((row, place) => [row, dualCoef[0][place]]))
    expect(Math.abs(dualCoef[0].reduce((sum, coef) => sum + coef))).toBeLessThan(1e-8)
    const breaches = values.map((value, row) => {
      const size = Math.abs(coefs.get(row) ?? 0)
      const shortfall =
        name === 'SVC'
          ? 1 - value * Math.sign(columns.amount[row])
          : Math.abs(columns.amount[row] - value) - params.epsilon
      return Math.max(size < params.C ? shortfall : 0, size > 0 ? -shortfall : 0, size - params.C)
    })
    expect(Math.max(...breaches)).toBeLessThan(1.5e-3)
  })

  test('sets made small by many columns reach the same machine', async () => {
    const few = table.take(sequence(300))
    const zeros = Array.from({ length: 800 }, (_, at) => numberColumn(`zero${at}`, new Float64Array(300)))
    const wide = few.withData([...few.data, ...zeros])
    const valuesWith = async (names) => {
      const params = { gamma: 0.5, C: 10, tol: 1e-6 }
      return valuesOf(await fit('SVC', wide, { target: 'label', features: names, params }), wide)
    }
    expectClose(
      await valuesWith([...features, ...zeros.map(({ name }) => name)]),
      await valuesWith(features),
      1e-4,
    )
  })

  test('neither the cache nor the threads change a bit', async () => {
    const stateWith = async (cacheSize, threads) =>
      (await fit('SVC', table, { target: 'label', features, threads, params: { C: 20, cacheSize } })).data
        .state
    const roomy = await stateWith(200, 1)
    expect(await stateWith(0.001, 3)).toEqual(roomy)
    expect(await stateWith(1, 2)).toEqual(roomy)
  })

  test('snapshots gather support vectors, and stay within the constraints', async () => {
    const counts = []
    for await (const { model } of train('SVC', table, { target: 'label', features })) {
      const [coefs] = model.attributes.dualCoef
      expect(Math.abs(coefs.reduce((sum, coef) => sum + coef, 0))).toBeLessThan(1e-8)
      counts.push(coefs.length)
    }
    expect(counts.slice(0, 2)).toEqual([0, 2])
  })
})

describe('awkward inputs', () => {
  test('unscaled columns end at the step limit, with scaling as the remedy', async () => {
    const { x1, x2, label } = noisy(60)
    const table = tableFrom({ x1: x1.map((value) => value * 1e6), x2, label })
    const options = { target: 'label', params: { kernel: 'linear' } }
    const model = await fit('SVC', table, options)
    expect(model.attributes.nIter).toEqual([5_000_000])
    const { remedy } = model.warnings.find(({ code }) => code === 'not-converged')
    expect(codesOf(await fit('SVC', table, { ...options, prepare: remedy.prepare }))).toEqual([])
  })

  test.each(['SVC', 'LinearSVC'])('%s offers more steps when it runs out of them', async (name) => {
    const options = { target: 'label', features: ['x1', 'x2'] }
    const table = tableFrom(noisy(100))
    const { remedy } = (await fit(name, table, { ...options, params: { maxIter: 2 } })).warnings.find(
      ({ code }) => code === 'not-converged',
    )
    expect(codesOf(await fit(name, table, { ...options, params: remedy.params }))).toEqual([])
  })

  test.each(['squared_hinge', 'hinge'])(
    'LinearSVC with the %s loss settles on unscaled columns',
    async (loss) => {
      const [taught, unseen] = await split('breast-cancer', 'diagnosis')
      const model = await fit('LinearSVC', taught, { params: { loss } })
      expect(codesOf(model)).not.toContain('not-converged')
      const right = plain(await model.predict(unseen)).prediction.filter(
        (label, row) => label === unseen.values('diagnosis')[row],
      )
      expect(right.length / unseen.rowCount).toBeGreaterThan(0.93)
    },
  )

  test.each(['rbf', 'linear'])('a far origin costs the %s kernel no digits', async (kernel) => {
    const { x1, x2, label } = noisy(200)
    const [near, far] = [0, 1e8].map((origin) =>
      tableFrom({ x1: x1.map((value) => value + origin), x2, label }),
    )
    const options = { target: 'label', params: { kernel, gamma: 1, tol: 1e-6 } }
    expectClose(
      await valuesOf(await fit('SVC', far, options), far),
      await valuesOf(await fit('SVC', near, options), near),
      1e-4,
    )
  })

  test('values that overflow a polynomial are refused, in training and in prediction', async () => {
    const { x1, label } = noisy(40)
    const [usual, huge] = [1, 1e15].map((unit) => tableFrom({ x1: x1.map((value) => value * unit), label }))
    const options = { target: 'label', params: { kernel: 'poly', gamma: 1 } }
    expect((await refusal(fit('SVC', huge, options))).message).toMatch(/too large.*Scale/)
    expect((await refusal((await fit('SVC', usual, options)).predict(huge))).message).toMatch(/too large/)
    expect(plain(await (await fit('SVC', usual, { target: 'label' })).predict(huge)).prediction).toHaveLength(
      40,
    )
  })

  test('tells 0 from 1e-7, and learns XOR', async () => {
    for (const columns of [
      { x: [0, 1e-7], y: ['a', 'b'] },
      { x: [0, 0, 1, 1], z: [0, 1, 0, 1], y: ['a', 'b', 'b', 'a'] },
    ]) {
      const table = tableFrom(columns)
      expect(plain(await (await fit('SVC', table, { target: 'y' })).predict(table)).prediction).toEqual(
        columns.y,
      )
    }
  })

  test.each([
    ['SVC', 'ovo'],
    ['SVC', 'ovr'],
    ['LinearSVC', 'ovr'],
  ])('%s, %s, gives probabilities with a class of one row, or one class', async (name, multiClass) => {
    const { x1, x2, label } = blobColumns(30, 2)
    for (const labels of [label.with(0, 'alone'), label.map(() => 'all')]) {
      const table = tableFrom({ x1, x2, label: labels })
      const model = await fit(name, table, { target: 'label', params: { probability: true, multiClass } })
      const [, ...chances] = Object.values(plain(await model.predict(table)))
      expectClose(
        x1.map((_, row) => chances.reduce((sum, column) => sum + column[row], 0)),
        x1.map(() => 1),
        1e-9,
      )
    }
  })

  test('too many classes for pairs are refused, with the way out', async () => {
    const table = tableFrom({ x: sequence(201), y: sequence(201) })
    expect((await refusal(fit('SVC', table, { target: 'y' }))).message).toMatch(/200 classes.*201.*"ovr"/)
  })

  test('SVR says when C does not suit the target’s units, and its remedy fits', async () => {
    const { x1, x2, amount } = noisy(200)
    const table = tableFrom({ x1, x2, price: amount.map((value) => 50_000 * value) })
    const { remedy } = (await fit('SVR', table, { target: 'price' })).warnings.find(
      ({ code }) => code === 'target-units',
    )
    const model = await fit('SVR', table, { target: 'price', params: remedy.params })
    expect(codesOf(model)).toEqual([])
    const errors = (await valuesOf(model, table)).map((value, row) => Math.abs(value / 50_000 - amount[row]))
    expect(errors.reduce((sum, error) => sum + error) / 200).toBeLessThan(0.3)
  })

  test.each([
    ['SVC', 'label', 1e-3],
    ['LinearSVC', 'label', 1e5],
    ['SVR', 'amount', 1e3],
  ])('%s says when the weights’ units upset C, and its remedy undoes them', async (name, target, unit) => {
    const { x1, x2, ...targets } = noisy(60)
    const table = tableFrom({ x1, x2, y: targets[target], w: x1.map(() => unit) })
    const options = { target: 'y', features: ['x1', 'x2'], params: { maxIter: 1000 } }
    const { warnings } = await fit(name, table, { ...options, weight: 'w' })
    const { params } = warnings.find(({ code }) => code === 'weight-units').remedy
    const mended = await fit(name, table, { ...options, weight: 'w', params })
    expect(codesOf(mended)).toEqual([])
    const unweighted = await fit(name, table, { ...options, params: { C: params.C * unit } })
    expectClose(await valuesOf(mended, table), await valuesOf(unweighted, table), 5e-3)
  })

  test('a model without decision values says so', async () => {
    const table = tableFrom(noisy(20))
    const model = await fit('SVR', table, { target: 'amount' })
    expect((await refusal(model.decisionFunction(table))).message).toMatch(/SVR cannot give decision values/)
  })
})
