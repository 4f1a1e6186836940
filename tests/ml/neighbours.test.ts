import { expect, test } from 'vitest'
import { fit, tableFrom } from '../../src/index.ts'
import { expectClose } from '../support/close.ts'
import { fixture, plain, sampleInSevenths } from '../support/data.ts'

const { cases } = fixture('neighbours')

test.each(cases)('$estimator with $params predicts as scikit-learn does, to 1e-5', async (expected) => {
  const [training, held] = await sampleInSevenths(expected.sample)
  for (const algorithm of ['kd_tree', 'brute']) {
    const params = { ...expected.params, algorithm }
    const model = await fit(expected.estimator, training, {
      target: expected.target,
      params,
      prepare: { scale: 'standard' },
    })
    const { prediction, ...probabilities } = plain(await model.predict(held))
    if (expected.probabilities) expect(prediction).toEqual(expected.prediction)
    expectClose(
      expected.probabilities ? Object.values(probabilities) : prediction,
      expected.probabilities ?? expected.prediction,
      1e-5,
    )
  }
})

const line = tableFrom({ x: [0, 0, 1, 3], y: [10, 20, 60, 100] })
const predictionsAt = async (model, x) =>
  Array.from((await model.predict(tableFrom({ x }))).values('prediction'))

test('with fewer rows than neighbours, it asks them all and names both numbers', async () => {
  const model = await fit('KNeighborsRegressor', line, { target: 'y', params: { nNeighbors: 9 } })
  expect(model.warnings).toMatchObject([
    { code: 'neighbours-lowered', message: expect.stringContaining('9 neighbours among 4 rows') },
  ])
  expect(await predictionsAt(model, [2])).toEqual([47.5])
})

test('by distance, equal rows have the only say, and a row beyond float32 still gets an answer', async () => {
  const model = await fit('KNeighborsRegressor', line, {
    target: 'y',
    params: { nNeighbors: 4, weights: 'distance' },
  })
  expectClose(await predictionsAt(model, [0, 2, 1e100]), [15, (5 + 10 + 60 + 100) / 3, 47.5], 1e-9)
})

test('answers many queries with many neighbours in several searches', async () => {
  const x = Array.from({ length: 2200 }, (_, row) => row)
  const model = await fit('KNeighborsRegressor', tableFrom({ x, y: x }), {
    target: 'y',
    params: { nNeighbors: 2001 },
  })
  expect(await predictionsAt(model, x)).toEqual(x.map((value) => Math.min(Math.max(value, 1000), 1199)))
})
