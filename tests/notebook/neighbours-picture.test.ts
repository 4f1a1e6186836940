import { expect, test } from 'vitest'
import { draw } from '../../src/notebook/pictures/draw.ts'
import { inlineCell, settled, watch } from '../support/notebooks.ts'

// The second row has no target, so training rows and the table's row numbers part ways.
const CSV = 'x,kind,size\n0,oak,10\n1,,\n2,elm,20\n3,oak,40\n7,elm,80\n15,elm,160'

async function focusOf(op, target, params, view, csv = CSV) {
  const model = { id: 'model', op, inputs: { table: 'data' }, target, features: ['x'], params }
  const evaluator = await settled(watch([inlineCell(csv), model]))
  return (await draw(evaluator.runOf('model'), Infinity, view)).picture.focus
}

test("a row's neighbours leave it out, and go by their numbers in the source table", async () => {
  const focus = await focusOf('KNeighborsClassifier', 'kind', { nNeighbors: 3 }, { row: 1 })
  expect(focus).toMatchObject({ title: 'Nearest to row 3 (elm)', verdict: 'oak has 2 of 3 votes.' })
  expect(focus.neighbours).toMatchObject([
    { number: 4, distance: 1, answer: 'oak' },
    { number: 1, distance: 2, answer: 'oak' },
    { number: 5, distance: 5, answer: 'elm' },
  ])
})

test.each([
  ['KNeighborsClassifier', 'kind', 'uniform', 'elm has 1 of 2 votes, and wins the tie as the first class.'],
  ['KNeighborsClassifier', 'kind', 'distance', 'elm has 60.0% of the vote.'],
  ['KNeighborsRegressor', 'size', 'uniform', 'Their mean is 30.'],
  ['KNeighborsRegressor', 'size', 'distance', 'Their weighted mean is 28.'],
])('%s of %s with %s weights explains the row under the pointer', async (op, target, weights, verdict) => {
  expect(await focusOf(op, target, { nNeighbors: 2, weights }, { row: 4, hovered: 0 })).toMatchObject({
    verdict,
  })
})

test('draws a table of one row, and passes over a chosen row that is gone', async () => {
  const focus = await focusOf('KNeighborsRegressor', 'size', {}, { row: 99 }, 'x,size\n1,5')
  expect(focus).toMatchObject({ row: 0, verdict: 'Their mean is 5.' })
})
