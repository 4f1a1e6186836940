import { describe, expect, test } from 'vitest'
import { Pacer } from '../../src/core/pacer.ts'
import { Random, sequence } from '../../src/core/random.ts'
import { loadMaths } from '../../src/compute/scalar-maths.ts'
import { ADWIN, DDM, fit, tableFrom, train } from '../../src/index.ts'
import { sgdClassifier, sgdRegressor } from '../../src/ml/online/declarations.ts'
import { lossNamed } from '../../src/ml/online/losses.ts'
import { draw } from '../../src/notebook/pictures/draw.ts'
import type { LinearPicture } from '../../src/notebook/pictures/linear/picture.ts'
import { driftingStream } from '../../src/notebook/sources/drifting-stream.ts'
import { expectClose } from '../support/close.ts'
import { fixture, plain, sample, withUnevenWeights } from '../support/data.ts'
import { settled, watch } from '../support/notebooks.ts'
import { refusal } from '../support/refusals.ts'

const expected = fixture('online')
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length
const codesOf = (model) => model.warnings.map(({ code }) => code)

async function fitCase({ algorithm, sample: name, target, weighted, params }, more = {}) {
  const whole = await sample(name, target)
  const mixed = whole.take(Array.from({ length: whole.rowCount }, (_, row) => (row * 37) % whole.rowCount))
  const table = weighted ? withUnevenWeights(mixed) : mixed
  const options = { target, prepare: { scale: 'standard' }, params: { shuffle: false, ...params, ...more } }
  return { table, model: await fit(algorithm, table, { ...options, ...(weighted && { weight: 'w' }) }) }
}

describe('stochastic gradient descent', () => {
  test.each(Object.keys(expected.fits))('matches scikit-learn: %s', async (name) => {
    const wanted = expected.fits[name]
    const { model, table } = await fitCase(wanted)
    expect(model.attributes.nIter).toBe(wanted.nIter)
    expectClose(model.attributes.coef, wanted.coef, 1e-8)
    expectClose(model.attributes.intercept, wanted.intercept, 1e-8)
    const shown = table.take(wanted.predictions.map((_, row) => row))
    const { prediction, ...probabilities } = plain(await model.predict(shown))
    if (wanted.algorithm === 'SGDRegressor') expectClose(prediction, wanted.predictions, 1e-8)
    else expect(prediction).toEqual(wanted.predictions)
    expectClose(Object.values(probabilities), wanted.probabilities ?? [], 1e-8)
  })

  test.each(Object.keys(expected.streams))('tests, then trains, as partial_fit does: %s', async (name) => {
    const { errors } = expected.streams[name]
    const { model } = await fitCase(expected.streams[name], { maxIter: 3 })
    const { rows, recent, overall } = model.attributes.errorCurve
    const { window } = model.data.state.stream
    expect(rows.at(-1)).toBe(errors.length)
    expectClose(
      overall,
      rows.map((seen) => mean(errors.slice(0, seen))),
      1e-7,
    )
    const whole = rows.slice(0, -1)
    expectClose(
      recent.slice(0, -1),
      whole.map((seen) => mean(errors.slice(Math.max(seen - window, 0), seen))),
      1e-7,
    )
    expectClose(model.attributes.streamError, mean(errors), 1e-7)
  })

  test.each(Object.keys(expected.text))('matches scikit-learn on sparse text: %s', async (name) => {
    const { params, terms, coef, intercept, nIter, scores } = expected.text[name]
    const table = (await sample('food-reviews')).take(sequence(400))
    const options = { target: 'score', features: ['review'], params: { ...params, shuffle: false } }
    const model = await fit('SGDClassifier', table, options)
    const { attributes } = model
    expect([attributes.coef[0].length, attributes.nIter]).toEqual([terms, nIter])
    expectClose(
      [attributes.coef[0].filter((_, at) => at % 100 === 0), attributes.intercept],
      [coef, intercept],
      1e-8,
    )
    const found = await model.decisionFunction(table.take(sequence(scores.length)))
    expectClose(Object.values(plain(found))[1], scores, 1e-8)
  })

  const losses = [sgdClassifier, sgdRegressor].flatMap(({ params }) =>
    params.loss.options.map(({ value }) => value),
  )
  test.each(losses)('%s has the slope that it claims', async (name) => {
    const loss = lossNamed(name, 0.4, await loadMaths())
    for (const target of [-1, 1])
      for (const score of [-800, -2.3, -0.7, 0.2, 0.8, 1.1, 3.7, 800]) {
        const slope = (loss.value(score + 1e-5, target) - loss.value(score - 1e-5, target)) / 2e-5
        expectClose(loss.slope(score, target), slope, 1e-6)
      }
  })

  test.each([
    [
      'SGDRegressor',
      'diabetes',
      'progression',
      {},
      /Scale the columns, or lower the learning rate \(eta0 is 0.01; try 0.001\)/,
    ],
    ['SGDClassifier', 'wine', 'class', { loss: 'squared_hinge' }, /lower the learning rate \(choose/],
  ])(
    'a diverging %s stops, and has shown only finite numbers',
    async (name, data, target, params, message) => {
      const table = await sample(data)
      const shown = []
      async function follow() {
        for await (const { model } of train(name, table, { target, params }))
          shown.push(model.attributes.coef)
      }
      expect((await refusal(follow())).message).toMatch(message)
      expect(shown.flat(2).filter((value) => !Number.isFinite(value))).toEqual([])
    },
  )

  test('refuses the optimal rate without a penalty', async () => {
    const { message } = await refusal(fitCase(expected.fits.hinge, { alpha: 0 }))
    expect(message).toContain('alpha must be above 0')
  })

  test('warns of rows sorted by the target, and of passes that run out, but not of a single pass', async () => {
    const iris = await sample('iris', 'species')
    const codesWith = async (params) =>
      codesOf(await fit('SGDClassifier', iris, { target: 'species', params }))
    expect(await codesWith({ shuffle: false, maxIter: 1 })).toEqual(['sorted-rows'])
    expect(await codesWith({ maxIter: 2 })).toEqual(['not-converged'])
    const ramp = Array.from({ length: 30 }, (_, row) => -row / 30)
    const options = { target: 'y', params: { shuffle: false, maxIter: 1 } }
    expect(codesOf(await fit('SGDRegressor', tableFrom({ x: ramp, y: ramp }), options))).toEqual([
      'sorted-rows',
    ])
  })
})

const alarmsOf = (detector, values) => values.flatMap((value, at) => (detector.update(value) ? [at] : []))

describe('DDM', () => {
  test("warns and alarms where River's documentation does", () => {
    const detector = new DDM()
    const events = []
    for (const [at, digit] of Array.from(expected.ddm).entries()) {
      if (detector.update(digit === '1')) events.push(['drift', at])
      else if (detector.inWarning && events.at(-1)?.[0] !== 'warning') events.push(['warning', at])
    }
    expect(events).toEqual([
      ['warning', 1084],
      ['drift', 1334],
      ['warning', 1492],
    ])
  })

  test('is silent on a model that is always right, or always wrong', () => {
    for (const value of [0, 1]) expect(alarmsOf(new DDM(), Array(500).fill(value))).toEqual([])
  })
})

describe('ADWIN', () => {
  test("first alarms where River's documentation does", () => {
    expect(alarmsOf(new ADWIN(), Array.from(expected.adwin, Number))[0]).toBe(1023)
  })

  test("with a bucket for each value, keeps the window that the paper's definition does", () => {
    const random = new Random(1)
    const detector = new ADWIN({ delta: 0.1, clock: 1, maxBuckets: 1000 })
    const window = []
    function canBeCut() {
      const n = window.length
      const variance = mean(window.map((value) => value ** 2)) - mean(window) ** 2
      const log = Math.log(2 / (0.1 / Math.log(n)))
      return window.some((_, cut) => {
        const m = 1 / (1 / cut + 1 / (n - cut))
        const bound = Math.sqrt((2 / m) * variance * log) + (2 / (3 * m)) * log
        return (
          cut >= 5 && n - cut >= 5 && Math.abs(mean(window.slice(0, cut)) - mean(window.slice(cut))) > bound
        )
      })
    }
    for (let at = 0; at < 300; at++) {
      const grown = window.push(0.3 * random.uniform() + (at >= 100 && at < 200 ? 0.7 : 0))
      const hasChanged = detector.update(window.at(-1))
      while (canBeCut()) window.shift()
      expect([hasChanged, detector.width]).toEqual([window.length < grown, window.length])
      expectClose(detector.mean, mean(window), 1e-12)
    }
    expect(detector.width).toBeLessThan(130)
  })

  test('keeps the exact mean of its window, which grows while nothing changes and shrinks when it does', () => {
    const random = new Random(2)
    const values = Array.from({ length: 21_000 }, (_, at) =>
      Number(random.uniform() < (at < 20_000 ? 0.2 : 0.4)),
    )
    const detector = new ADWIN()
    const [first] = alarmsOf(detector, values)
    expect(first).toBeGreaterThan(20_000)
    expect(first).toBeLessThan(20_300)
    expect(detector.width).toBeLessThan(1500)
    expectClose(detector.mean, mean(values.slice(-detector.width)), 1e-12)
  })
})

test('the detectors refuse bad settings and values by name', () => {
  expect(() => new ADWIN({ delta: 0 })).toThrow(/ADWIN: delta must be/)
  expect(() => new DDM({ warm: 3 })).toThrow(/DDM has no parameter "warm"/)
  for (const value of [NaN, Infinity, '1', null])
    expect(() => new ADWIN().update(value)).toThrow(/ADWIN takes a number/)
  for (const value of [0.5, NaN, undefined]) expect(() => new DDM().update(value)).toThrow(/DDM takes true/)
})

describe('on a drifting stream', () => {
  const settings = { drift: 'sudden', changes: 2, rows: 3000, noise: 0.2 }
  const streamOf = (predict, more = {}) => driftingStream({ ...settings, predict, ...more }, 0, new Pacer())

  test.each([
    [sgdClassifier, 'classes'],
    [sgdRegressor, 'amount'],
  ])(
    '$name marks each change soon after it, and none where there is none',
    async ({ name, starter }, predict) => {
      const fitOn = async (table, more = {}) =>
        (await fit(name, await table, { target: 'y', params: { ...starter, ...more } })).attributes
      const { adwinDrifts, ddmDrifts, featureNames } = await fitOn(streamOf(predict))
      expect(featureNames).toEqual(['x1', 'x2'])
      expect(adwinDrifts.map((row) => Math.floor(row / 100))).toEqual([10, 20])
      for (const change of [1000, 2000])
        expect(ddmDrifts.some((row) => row >= change && row < change + 100)).toBe(true)
      expect((await fitOn(streamOf(predict, { changes: 0 }))).adwinDrifts).toEqual([])
      expect(await fitOn(streamOf(predict), { shuffle: true })).toMatchObject({
        adwinDrifts: [],
        ddmDrifts: [],
      })
    },
  )

  test('a replay shows the curve and the marks so far, on axes that hold still', async () => {
    const model = {
      id: 'model',
      op: 'SGDClassifier',
      inputs: { table: 'data' },
      params: sgdClassifier.starter,
    }
    const run = (await settled(watch([{ id: 'data', op: 'DriftingStream' }, model]))).runOf('model')
    const errorsAt = async (frame) => ((await draw(run, frame, {})).picture as LinearPicture).errors
    const [first, last] = [await errorsAt(0), await errorsAt(Infinity)]
    expect(first).toMatchObject({ rowCount: 3000, highest: last.highest, latestRows: [0, 15] })
    expect(first.words).toBe('Neither detector finds a drift.')
    expect(last.words).toMatch(/ADWIN at row 1,0\d\d and 2,0\d\d\.$/)
  })

  test('a hinge is not said to give odds', async () => {
    const model = { id: 'model', op: 'SGDClassifier', inputs: { table: 'data' } }
    const run = (
      await settled(watch([{ id: 'data', op: 'DriftingStream', params: { changes: 0 } }, model]))
    ).runOf('model')
    const { lead } = (await draw(run, Infinity, { tab: 'Coefficients' })).picture as LinearPicture
    expect(lead).toMatch(/of x2 raises the score of B by/)
  })
})
