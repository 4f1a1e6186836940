import { expect, test } from 'vitest'
import { tableOffers } from '../../src/app/editor/table-offers.ts'
import { readTable, runStep } from '../../src/index.ts'
import { outlineOf } from '../../src/worker/cell-state.ts'
import { sample } from '../support/data.ts'

const additionsFor = (table, cells = []) =>
  tableOffers({ notebook: { version: 1, cells } }, 'data', outlineOf(table)).flatMap(
    ({ additions }) => additions,
  )
const tableOf = (header, rowAt, length = 24) =>
  readTable(new TextEncoder().encode([header, ...Array.from({ length }, (_, row) => rowAt(row))].join('\n')))

test.each([
  ['BayesianUpdate', 'day,Variant,bought', (row) => `${row * 1.5},${'AB'[row % 2]},${Number(row % 3 === 0)}`],
  ['BayesianUpdate', '群,купил', (row) => `${'甲乙'[row % 2]},${row % 3 ? 'да' : 'нет'}`],
  ['AssociationRules', 'order id,item', (row) => `${row >> 1},${['tea', 'milk', 'jam'][row % 3]}`],
  ['AssociationRules', 'items', (row) => (row % 2 ? '"tea,milk"' : '"jam,bread"')],
  ['AssociationRules', '茶,乳,糖', (row) => `${row % 2},${row % 2},${Number(row % 3 === 0)}`],
  ['Forecast', '月,売上', (row) => `${2020 + (row >> 2)} Q${(row % 4) + 1},${row * 1.5 + ((row * row) % 7)}`],
  ['Tour', 'город,lat,lon', (row) => `c${row},${row * 1.5},${((row * row) % 17) + 0.5}`],
])('%s is offered for %s, once, and runs as offered', async (op, header, rowAt) => {
  const table = await tableOf(header, rowAt)
  const additions = additionsFor(table)
  expect(additions.map(([offered]) => offered)).toEqual([op])
  expect((await runStep(op, { inputs: { table }, params: additions[0][1]!.params })).headline).not.toBe('')
  expect(additionsFor(table, [{ id: 'it', op }])).toEqual([])
})

test.each(['iris', 'penguins', 'titanic', 'wine', 'karate'])('none is offered for %s', async (name) => {
  expect(additionsFor(await sample(name))).toEqual([])
})

test('a series too short to forecast is not offered', async () => {
  expect(additionsFor(await tableOf('year,sales', (row) => `${2000 + row},${row + 0.5}`, 5))).toEqual([])
})
