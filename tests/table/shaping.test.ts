import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Pacer } from '../../src/core/pacer.ts'
import { Random } from '../../src/core/random.ts'
import { tableFrom } from '../../src/index.ts'
import { groupRows } from '../../src/table/groups.ts'
import { splitRows, splitRowsInSlices } from '../../src/table/split-rows.ts'
import { cells, shape } from '../support/shaping.ts'

const number = fc.oneof(fc.constantFrom(0, -0, 1, -1, NaN, Infinity, -Infinity), fc.double())
const label = fc.constantFrom(
  'a',
  'a\0',
  'ab',
  'B',
  '',
  '__proto__',
  'é',
  '\uffff\uffff',
  'long '.repeat(9),
  null,
)
const rows = fc.array(fc.record({ n: number, s: label }), { minLength: 1, maxLength: 40 })
const check = (...parts) => fc.assert(fc.asyncProperty(...parts), { seed: 3, numRuns: 150 })
const isAbsent = (value) => value === null || Number.isNaN(value)

function tableOf(list, isText = false) {
  const table = tableFrom(list.map((row, id) => ({ id, ...row })))
  const text = { name: 's', role: 'feature', type: 'text', values: list.map(({ s }) => s) }
  return isText ? table.withData(table.data.with(2, text)) : table
}

test('sorting equals a stable comparison sort', () =>
  check(rows, fc.boolean(), fc.boolean(), fc.boolean(), async (list, isText, downS, downN) => {
    const compare = (a, b, down) =>
      isAbsent(a) || isAbsent(b) ? isAbsent(a) - isAbsent(b) : ((a > b) - (a < b)) * (down ? -1 : 1)
    const expected = [...list.keys()].toSorted(
      (a, b) => compare(list[a].s, list[b].s, downS) || compare(list[a].n, list[b].n, downN),
    )
    const by = [
      { column: 's', descending: downS },
      { column: 'n', descending: downN },
    ]
    expect(cells((await shape('Sort', tableOf(list, isText), { by })).table, 'id')).toEqual(expected)
  }))

test('an outer join equals nested loops', () =>
  check(rows, rows, fc.boolean(), async (left, right, isText) => {
    const matches = (a, b) => a.n === b.n && a.s === b.s && a.s !== null
    const expected = left.flatMap((row, id) => {
      const found = [...right.keys()].filter((other) => matches(row, right[other]))
      return (found.length > 0 ? found : [null]).map((other) => [id, other, row.s])
    })
    right.forEach((row, id) => left.some((other) => matches(other, row)) || expected.push([null, id, row.s]))
    const params = { how: 'outer', keys: [{ left: 'n' }, { left: 's' }] }
    const { table } = await shape('Join', tableOf(left, isText), params, { other: tableOf(right) })
    const columns = ['id', 'id_2', 's'].map((name) => cells(table, name))
    expect(columns[0].map((_, row) => columns.map((column) => column[row]))).toEqual(expected)
  }))

test('the least, greatest and distinct labels equal brute force', () =>
  check(rows, fc.boolean(), async (list, isText) => {
    const aggregates = ['min', 'max', 'distinct'].map((name) => ({ function: name, column: 's', name }))
    const { table } = await shape('GroupBy', tableOf(list, isText), { keys: [], aggregates })
    const labels = [...new Set(list.map(({ s }) => s).filter((s) => s !== null))].toSorted((a, b) =>
      a < b ? -1 : 1,
    )
    expect(aggregates.map(({ name }) => cells(table, name)[0])).toEqual([
      labels[0] ?? null,
      labels.at(-1) ?? null,
      labels.length,
    ])
  }))

const random = new Random(1)
const big = tableFrom({
  a: Float64Array.from({ length: 70_000 }, () => random.below(3000)),
  b: Float64Array.from({ length: 70_000 }, () => random.below(3000)),
})

test('keys with millions of possible pairs are grouped across slices', async () => {
  const seen = new Map()
  const expected = Int32Array.from(big.values('a'), (a, row) => {
    const key = `${a} ${big.values('b')[row]}`
    return seen.get(key) ?? seen.set(key, seen.size).get(key)
  })
  expect((await groupRows(big.data, big.rowCount, new Pacer())).codes.join()).toBe(expected.join())
})

test('a split holds out the start of one whole shuffle, in slices or not', async () => {
  const expected = new Random(5).permutation(70_000).slice(0, 999).sort().join()
  expect(splitRows(70_000, 999, new Random(5)).held.join()).toBe(expected)
  expect((await splitRowsInSlices(new Pacer(), 70_000, 999, new Random(5))).held.join()).toBe(expected)
})

test.each([
  ['Filter', { expression: 'a > b' }],
  ['Formula', { expression: 'a + b' }],
  ['Sort', { by: [{ column: 'a' }] }],
  ...['GroupBy', 'Join', 'Concatenate', 'SampleRows', 'DropDuplicates', 'Bin', 'Split'].map((op) => [op, {}]),
])('%s can be stopped', (op, params) =>
  expect(shape(op, big, params, { other: big, signal: AbortSignal.abort() })).rejects.toMatchObject({
    code: 'cancelled',
  }),
)
