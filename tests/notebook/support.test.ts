import { expect, test } from 'vitest'
import { draw, tryRow } from '../../src/notebook/pictures/draw.ts'
import { expectClose } from '../support/close.ts'
import { inlineCell, sampleCell, settled, watch } from '../support/notebooks.ts'

const modelCell = (op, params) => ({ id: 'model', op, inputs: { table: 'data' }, params })
const rows = (...lines) => inlineCell(lines.join('\n'), { target: 'y' })
const hardMargin = modelCell('SVC', { kernel: 'linear', C: 1000, tol: 1e-6 })
// The nearest rows are at 1 and 5, so the decision value is (a − 3) / 2. The first row has no target.
const twoSides = rows('a,b,y', '3,3,', '0,0,no', '1,2,no', '0,4,no', '5,2,yes', '6,0,yes', '7,4,yes')

async function pictureOf(source, model, view = {}) {
  return (await draw((await settled(watch([source, model]))).runOf('model'), Infinity, view)).picture
}

/** Where along the x axis the top row of a field passes through a level. */
function crossings({ side, scores }, level, { domain: [low, high] }) {
  return [...scores.subarray(1, side)].flatMap((after, cell) => {
    const share = (level - scores[cell]) / (after - scores[cell])
    return share >= 0 && share < 1 ? [low + ((high - low) * (cell + 0.5 + share)) / side] : []
  })
}

test('the rings are on the nearest rows, and the margins pass through them', async () => {
  const { cloud, support, boundaries, margins } = await pictureOf(twoSides, hardMargin, { x: 'a', y: 'b' })
  expect(Array.from(support, (row) => cloud.x[row])).toEqual([1, 5])
  expectClose(crossings(boundaries[0], 0, cloud.xAxis), [3], 1e-4)
  expectClose(
    margins.levels.map((level) => crossings(margins, level, cloud.xAxis)),
    [1, 5],
    1e-4,
  )
})

test('boundaries between three classes lie half way', async () => {
  const source = rows('a,b,y', '0,0,p', '0,1,p', '2,0,q', '2,1,q', '4,0,r', '4,1,r')
  const { cloud, boundaries } = await pictureOf(source, hardMargin, { x: 'a', y: 'b' })
  expectClose(
    boundaries.map((lines) => crossings(lines, 0, cloud.xAxis)),
    [1, 1, 3],
    1e-3,
  )
})

test('an axis of categories gets no lines, and many support vectors no rings', async () => {
  const picture = await pictureOf(sampleCell('titanic'), modelCell('LinearSVC'), { x: 'age', y: 'sex' })
  expect([picture.boundaries, picture.margins, picture.isRinged]).toEqual([[], undefined, false])
  expect(picture.caption).not.toMatch(/Dashed|Rings/)
})

test('the tube is epsilon to each side of the curve', async () => {
  const { curve } = await pictureOf(
    rows('a,y', '0,0.5', '1,2.5', '2,1.5'),
    modelCell('SVR', { epsilon: 0.25 }),
  )
  expectClose([curve.y[9] - curve.band.low[9], curve.band.high[9] - curve.y[9]], [0.25, 0.25], 1e-12)
})

test('Predict and a tried row give scores where there are no probabilities', async () => {
  const predict = { id: 'out', op: 'Predict', inputs: { model: 'model', table: 'data' } }
  const scored = await settled(watch([twoSides, hardMargin, predict]))
  const { table } = scored.runOf('out').result.outputs
  expectClose(
    table.values('score:yes'),
    table.values('a').map((a) => (a - 3) / 2),
    1e-5,
  )
  const { chances, notes } = await tryRow(scored.runOf('model'), Infinity, { a: 6, b: 2 })
  expect([chances, notes]).toEqual([[], ['Scores, not probabilities. yes: 1.5, no: -1.5.']])

  const likely = await settled(watch([twoSides, modelCell('SVC', { probability: true }), predict]))
  const names = likely.runOf('out').result.outputs.table.columns.map(({ name }) => name)
  expect(names).toEqual(['prediction', 'probability:no', 'probability:yes', 'a', 'b', 'y'])
})
