import { expect, test } from 'vitest'
import { checkParams } from '../../src/core/check-params.ts'
import { param } from '../../src/core/params.ts'
import { portableLog, Random } from '../../src/core/random.ts'
import { formatNumber, listWords, plural, quote } from '../../src/core/words.ts'
import { expectClose } from '../support/close.ts'

test('portableLog agrees with Math.log', () => {
  const values = [1e-300, 1e-9, 0.3, 0.70710679, 1, 1.41421, 2, 64, 1e200]
  expectClose(values.map(portableLog), values.map(Math.log), 1e-15)
  expect([0, -1, Infinity, NaN].map(portableLog)).toEqual([-Infinity, NaN, Infinity, NaN])
})

test('random streams have the right moments, and differ by seed', () => {
  const random = new Random(0)
  const moment = (draw, power) =>
    Array.from({ length: 100_000 }, () => draw() ** power).reduce((a, b) => a + b) / 100_000
  expectClose(
    [1, 2].map((power) => moment(() => random.uniform(), power)),
    [1 / 2, 1 / 3],
    0.005,
  )
  expectClose(
    [1, 2, 4].map((power) => moment(() => random.normal(), power)),
    [0, 1, 3],
    0.03,
  )
  expect(new Set([0, 1, 2 ** 32].map((seed) => new Random(seed).uint32())).size).toBe(3)
  expect([...random.permutation(5).sort()]).toEqual([0, 1, 2, 3, 4])
})

test('a parameter error names the thing, the value and what is allowed', () => {
  const keywords = [{ value: null, label: 'No limit' }]
  const schema = { depth: param.integer({ label: '', help: '', default: null, min: 1, max: 9, keywords }) }
  expect(() => checkParams('Tree', schema, { depth: 0 })).toThrow(
    'Tree: depth must be a whole number from 1 to 9, or null; got 0.',
  )
  expect(() => checkParams('Tree', schema, JSON.parse('{"__proto__":1}'))).toThrow(
    'no parameter "__proto__". It takes depth.',
  )
})

test('numbers and lists read well', () => {
  const numbers = [0, 0.123456, -2.5, 1277.93, 123_456.7, -98_765, 0.00001234, NaN]
  expect(numbers.map((value) => formatNumber(value))).toEqual([
    '0',
    '0.1235',
    '-2.5',
    '1278',
    '123,457',
    '-98,765',
    '1.234e-5',
    '–',
  ])
  expect([plural(1, 'row'), plural(2000, 'row')]).toEqual(['1 row', '2,000 rows'])
  expect([listWords(['a', 'b', 'c']), listWords(['a', 'b', 'c'], 'or', 1)]).toEqual([
    'a, b and c',
    'a or 2 more',
  ])
})

test('a name that is cut short still closes its quotation marks', () => {
  expect(quote('x'.repeat(500))).toMatch(/^"x+…"$/)
})
