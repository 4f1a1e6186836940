import { expect, test } from 'vitest'
import { tableFrom } from '../../src/index.ts'
import { plain } from '../support/data.ts'

test('columns and rows give the same typed table', () => {
  const byColumn = tableFrom({
    x: new Float32Array([1, NaN]),
    kind: ['b', null],
    when: [new Date(5), undefined],
  })
  const byRow = tableFrom([{ x: 1, kind: 'b', when: new Date(5) }, {}])
  for (const table of [byColumn, byRow]) {
    expect(table.columns).toEqual([
      { name: 'x', type: 'number', role: 'feature' },
      { name: 'kind', type: 'category', role: 'feature' },
      { name: 'when', type: 'date', role: 'feature' },
    ])
    expect(plain(table)).toEqual({ x: [1, NaN], kind: ['b', null], when: [5, NaN] })
  }
})

test('the source is copied', () => {
  const x = new Float64Array([1, 2])
  const table = tableFrom({ x })
  x[0] = 9
  expect(table.values('x')[0]).toBe(1)
})

test('names that objects inherit are ordinary names', () => {
  const table = tableFrom(JSON.parse('[{"__proto__": 1, "constructor": "a"}, {}]'))
  expect([...table.values('__proto__'), ...table.values('constructor')]).toEqual([1, NaN, 'a', null])
})

test('mixed values become labels, with a warning', () => {
  const table = tableFrom({ x: [1, 'a', true] })
  expect(plain(table)).toEqual({ x: ['1', 'a', 'true'] })
  expect(table.warnings).toMatchObject([{ code: 'mixed-types' }])
})

test('bad input is named', () => {
  expect(() => tableFrom({ a: [1, 2], b: [1] })).toThrow('Column "b" has 1 value, but "a" has 2.')
  expect(() => tableFrom({ a: [[1]] })).toThrow('Row 1 of "a" holds [1]')
  expect(() => tableFrom({ a: 3 })).toThrow('Column "a" must be an array')
  expect(() => tableFrom({ a: [1] }).values('b')).toThrow('There is no column "b". The table has "a".')
})

test('subsets remember which source rows they hold', () => {
  const table = tableFrom({ x: [10, 11, 12, 13] })
  const subset = table.take([3, 1, 2]).take([2, 0])
  expect(plain(subset)).toEqual({ x: [12, 13] })
  expect([...subset.lineage.rows]).toEqual([2, 3])
  expect(subset.lineage.source).toBe(table.lineage.source)
})
