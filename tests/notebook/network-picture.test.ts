import { expect, test } from 'vitest'
import { draw } from '../../src/notebook/pictures/draw.ts'
import { inkOf, readStrokes, usualHand } from '../../src/notebook/pictures/network/handwriting.ts'
import { expectClose } from '../support/close.ts'
import { settled, watch } from '../support/notebooks.ts'

const sample = (name) => ({ op: 'Sample', params: { name } })
const shape = (name) => ({ op: 'Generate', params: { shape: name, classes: 2, rows: 100 } })

async function runOf(data, model) {
  const cells = [
    { id: 'data', ...data },
    { id: 'net', op: 'MLPClassifier', inputs: { table: 'data' }, ...model },
  ]
  return (await settled(watch(cells))).runOf('net')
}
const pictureOf = async (run, view = {}, frame = Infinity) => (await draw(run, frame, view)).picture

test("each unit's map, weights and value follow from the model's coefficients", async () => {
  const run = await runOf(shape('moons'), {
    target: 'y',
    params: { hiddenLayerSizes: [3], activation: 'tanh', maxIter: 5 },
  })
  const { coefs, intercepts } = run.timeline.frames.at(-1).model.attributes
  const byHand = (x, y) => {
    const hidden = intercepts[0].map((bias, unit) =>
      Math.tanh(bias + x * coefs[0][0][unit] + y * coefs[0][1][unit]),
    )
    const sum = hidden.reduce((total, value, unit) => total + value * coefs[1][unit][0], intercepts[1][0])
    return [...hidden, 1 / (1 + Math.exp(-sum))]
  }
  const { diagram, cloud } = await pictureOf(run, { tried: { x1: 0.5, x2: -1 } })
  const units = diagram.columns.slice(1).flatMap((column) => column.units)
  const [[left, right], [bottom, top]] = [cloud.xAxis.domain, cloud.yAxis.domain]
  const atCell = byHand(left + (5.5 * (right - left)) / 32, top - (2.5 * (top - bottom)) / 32)
  expectClose(
    units.map(({ map }) => map[2 * 32 + 5]),
    atCell,
    1e-5,
  )
  expectClose(
    units.map(({ value }) => value),
    byHand(0.5, -1),
    1e-5,
  )
  expect([...units[2].weights]).toEqual([coefs[0][0][2], coefs[0][1][2]])
  expect(units[3]).toMatchObject({ label: 'B', paint: 1, bias: intercepts[1][0] })
  expect((await pictureOf(run, { isBare: true })).diagram).toBeUndefined()
})

test('over one column a map is a curve, and a long run is thinned but ends where it ended', async () => {
  const params = { hiddenLayerSizes: [], maxIter: 1200, nIterNoChange: 1200 }
  const run = await runOf(shape('wave'), { op: 'MLPRegressor', target: 'y', params })
  const { diagram, curves, scores } = await pictureOf(run)
  expect(diagram.columns.map(({ units }) => units.map(({ map }) => map.length))).toEqual([[32], [32]])
  expect(curves.series[0].x.length).toBeLessThanOrEqual(501)
  expect([curves.series[0].x.at(-1), scores.yLabel]).toEqual([1200, 'R²'])
  expect((await pictureOf(run, {}, 0)).curves.series).toEqual([])
})

test('a wide network shows its first units and its most telling inputs', async () => {
  const run = await runOf(sample('breast-cancer'), { target: 'diagnosis', params: { maxIter: 1 } })
  const { columns } = (await pictureOf(run)).diagram
  expect(columns.map(({ count, units }) => [count, units.length])).toEqual([
    [30, 12],
    [100, 64],
    [1, 1],
  ])
  expect(columns[0].units[0].label).toMatch(/^worst/)
})

test('on text, the inputs are the terms with the strongest weights', async () => {
  const run = await runOf(sample('food-reviews'), { params: { hiddenLayerSizes: [2], maxIter: 1 } })
  const { coefs, featureNames } = run.timeline.frames.at(-1).model.attributes
  const strengths = coefs[0].map((row) => Math.hypot(...row))
  const [inputs, hidden] = (await pictureOf(run)).diagram.columns
  const strongest = strengths.indexOf(Math.max(...strengths))
  const place = inputs.units.findIndex(({ label }) => label === featureNames[strongest])
  expect(hidden.units[1].weights[place]).toBe(coefs[0][strongest][1])
})

const arc = (x, y, across, down, from, to) =>
  Array.from({ length: 17 }, (_, step) => (from + ((to - from) * step) / 16) * Math.PI).map((angle) => [
    x + across * Math.cos(angle),
    y + down * Math.sin(angle),
  ])
const digits = {
  0: [arc(0.5, 0.5, 0.25, 0.4, 0, 2)],
  2: [[...arc(0.5, 0.3, 0.2, 0.2, 1, 2.2), [0.3, 0.9], [0.8, 0.9]]],
  3: [arc(0.45, 0.3, 0.22, 0.2, 1.1, 2.5), arc(0.45, 0.7, 0.27, 0.2, 1.5, 2.85)],
  6: [[[0.55, 0.1], [0.35, 0.4], ...arc(0.52, 0.7, 0.22, 0.2, 1, -0.9)]],
}

test('on pixels, units show their weights, and a drawing is read wherever and however large it is drawn', async () => {
  const params = { hiddenLayerSizes: [32], learningRateInit: 0.01, maxIter: 30 }
  const run = await runOf(sample('digits'), { target: 'digit', prepare: { scale: 'maxabs' }, params })
  const { columns, image } = (await pictureOf(run)).diagram
  const weights = run.timeline.frames.at(-1).model.attributes.coefs[0]
  expect(image).toMatchObject({ side: 8, truth: '0', isDrawn: false })
  expect(Array.from(columns[1].units[4].template.slice(26, 31), Math.sign)).toEqual(
    weights.slice(26, 31).map((row) => Math.sign(row[4])),
  )
  for (const [digit, large] of Object.entries(digits)) {
    for (const strokes of [large, large.map((points) => points.map(([x, y]) => [0.5 + x / 2, y / 2]))]) {
      const outputs = (await pictureOf(run, { strokes })).diagram.columns[2].units
      expect(outputs.find(({ value }) => value > 0.5)?.label).toBe(digit)
    }
  }
  for (const view of [
    { strokes: [] },
    { strokes: [[[0.5, 0.5]]] },
    { strokes: [7, [null, [1e300, 0]]] },
    { example: -1e15 },
  ]) {
    const outputs = (await pictureOf(run, view)).diagram.columns[2].units
    expectClose(
      outputs.reduce((sum, { value }) => sum + value, 0),
      1,
      1e-9,
    )
  }
})

test('a drawing takes the size, place and pen of the training pictures', () => {
  const bar = Array.from({ length: 1600 }, (_, pixel) =>
    Number([12, 13].includes(pixel % 40) && pixel >= 200 && pixel < 1400),
  )
  const hand = usualHand([bar, Array(1600).fill(0)], 40)
  expect(hand).toMatchObject({ centre: [13, 20], length: 30 })
  expect(Math.abs(hand.penWidth - 2)).toBeLessThan(0.15)
  const ink = inkOf(
    [
      [
        [0.9, 0.5],
        [0.9, 1],
      ],
    ],
    40,
    hand,
  )
  expect(Array.from(ink, Math.round)).toEqual(bar)
  expect(readStrokes([Array.from({ length: 5000 }, () => [0, 0])])[0]).toHaveLength(2000)
})
