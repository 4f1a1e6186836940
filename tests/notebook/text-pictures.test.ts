import { expect, test } from 'vitest'
import { algorithms } from '../../src/index.ts'
import { draw, formFor, tryRow } from '../../src/notebook/pictures/draw.ts'
import { inlineCell, settled, watch } from '../support/notebooks.ts'

const WORDS = [
  ['warm', 'rich', 'sweet'],
  ['cold', 'thin', 'sour'],
]
const lines = Array.from({ length: 40 }, (_, row) => {
  const own = WORDS[row % 2]
  return `the soup was ${own[row % 3]} and ${own[Math.floor(row / 6) % 3]} at table t${row},${row % 7},${row % 2}`
})
const source = inlineCell(['review,price,y', ...lines].join('\n'), { target: 'y' })

async function runOf(op, features) {
  const params = 'nEstimators' in algorithms.find(({ name }) => name === op).params ? { nEstimators: 5 } : {}
  const model = { id: 'model', op, features, params, inputs: { table: 'data' } }
  return (await settled(watch([source, model]))).runOf('model')
}

// One algorithm for each picture and task.
const drawn = new Map(
  algorithms.filter(({ transforms }) => !transforms).map(({ picture, task, name }) => [picture + task, name]),
)

test.each([...drawn.values(), 'LogisticRegression', 'SVC'])(
  '%s on text can be drawn, with or without a number beside it',
  async (op) => {
    for (const features of [['review'], ['review', 'price']]) {
      const run = await runOf(op, features)
      for (const view of [
        { showing: 'Plot' },
        { showing: 'Plot', x: 'price', tried: { review: 'warm zebra' } },
      ]) {
        const { finding, cloud } = (await draw(run, Infinity, view)).picture
        expect(finding).not.toMatch(/NaN|undefined/)
        expect([...(cloud?.x ?? []), ...(cloud?.mark ?? [])].every(Number.isFinite)).toBe(true)
      }
    }
  },
)

test("on a linear model's plane, documents lie in the region of their class", async () => {
  const { cloud, surface } = (await draw(await runOf('LinearSVC', ['review']), Infinity, { showing: 'Plot' }))
    .picture
  const cellOf = (place, { domain: [low, high] }) => Math.floor(((place - low) / (high - low)) * surface.side)
  const paints = Array.from(
    cloud.x,
    (x, row) =>
      surface.values[
        (surface.side - 1 - cellOf(cloud.y[row], cloud.yAxis)) * surface.side + cellOf(x, cloud.xAxis)
      ],
  )
  expect(paints).toEqual([...cloud.colouring.codes])
})

test('a tried row has a field for its text', async () => {
  const run = await runOf('RandomForestClassifier', ['review'])
  expect((await formFor(run)).fields).toEqual([{ name: 'review', value: '', isText: true }])
  const answers = await Promise.all(WORDS.map((own) => tryRow(run, Infinity, { review: own.join(' ') })))
  expect(answers.map(({ prediction }) => prediction)).toEqual(['0', '1'])
})
