import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { readTable } from '../../src/formats/read-table.ts'
import { dataPath } from './data-folder.ts'

/** A column's type, its missing cells, and the sum of its numbers or of its labels' lengths without spaces. */
function digest(table, { name, type }) {
  const present = [...table.values(name)].filter((value) => value !== null && !Number.isNaN(value))
  const sizes = present.map((value) => (typeof value === 'number' ? value : value.replace(/\s/g, '').length))
  return [type, table.rowCount - present.length, sizes.reduce((sum, size) => sum + size, 0)]
}

// The figures are those of pandas.read_csv(file, na_values=['?']).
test.each([
  [
    '20news4-test.csv.gz',
    1353,
    { category: ['category', 0, 16630], id: ['number', 0, 77744217], text: ['text', 0, 2308695] },
  ],
  [
    '20news4-train.csv.gz',
    2034,
    { category: ['category', 0, 24995], id: ['number', 0, 115284960], text: ['text', 0, 3217383] },
  ],
  [
    'adult-test.csv.gz',
    16281,
    {
      age: ['number', 0, 631173],
      workclass: ['category', 963, 127393],
      fnlwgt: ['number', 0, 3084202270],
      education: ['category', 0, 136741],
      'education-num': ['number', 0, 163997],
      'marital-status': ['category', 0, 234284],
      occupation: ['category', 966, 196965],
      relationship: ['category', 0, 149405],
      race: ['category', 0, 89712],
      sex: ['category', 0, 75966],
      'capital-gain': ['number', 0, 17614497],
      'capital-loss': ['number', 0, 1431088],
      'hours-per-week': ['number', 0, 657626],
      'native-country': ['category', 274, 200517],
      income: ['category', 0, 93840],
    },
  ],
  [
    'adult-train.csv.gz',
    32561,
    {
      age: ['number', 0, 1256257],
      workclass: ['category', 1836, 254237],
      fnlwgt: ['number', 0, 6179373392],
      education: ['category', 0, 274610],
      'education-num': ['number', 0, 328237],
      'marital-status': ['category', 0, 469336],
      occupation: ['category', 1843, 395463],
      relationship: ['category', 0, 296948],
      race: ['category', 0, 180355],
      sex: ['category', 0, 151786],
      'capital-gain': ['number', 0, 35089324],
      'capital-loss': ['number', 0, 2842700],
      'hours-per-week': ['number', 0, 1316684],
      'native-country': ['category', 583, 399717],
      income: ['category', 0, 154964],
    },
  ],
  ['air-passengers.csv', 144, { Month: ['date', 0, -68364000000000], Passengers: ['number', 0, 40363] }],
  ['groceries.csv.gz', 43367, { transaction: ['number', 0, 212870801], item: ['category', 0, 431551] }],
  ['sms-spam.csv.gz', 5574, { label: ['category', 0, 17469], text: ['text', 0, 366625] }],
])('%s', async (file, rows, columns) => {
  const table = await readTable(readFileSync(dataPath('acceptance', file)))
  expect([table.rowCount, table.warnings]).toEqual([rows, []])
  expect(Object.fromEntries(table.columns.map((column) => [column.name, digest(table, column)]))).toEqual(
    columns,
  )
  for (const { name, role } of table.columns) expect(role).toBe(name === 'id' ? 'meta' : 'feature')
})
