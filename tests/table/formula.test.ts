import fc from 'fast-check'
import { expect, test } from 'vitest'
import { loadMaths } from '../../src/compute/scalar-maths.ts'
import { formulaFunctions, spellColumn } from '../../src/core/formula-terms.ts'
import { readTable, tableFrom } from '../../src/index.ts'
import { expectClose } from '../support/close.ts'
import { cells, shape } from '../support/shaping.ts'

const table = tableFrom({
  x: [4, null],
  'unit price': [2.5, 1],
  name: [' Zoë😀 ', null],
  flag: [true, false],
  born: [new Date('2024-02-29T12:00Z'), null],
})
const work = (expression, on = table) => shape('Formula', on, { name: 'result', expression })
const valuesOf = async (expression, on?) => cells((await work(expression, on)).table, 'result')
const date = (text) => Date.parse(text)

test.each([
  ['=1 + 2 * 3 - 4 / 2', [5, 5]],
  ['-2 ^ 2 + 2 ** 3 ^ 2 + 2 ^ -1', [508.5, 508.5]],
  ['x * `unit price`', [10, null]],
  ['x > 3 ? "big" : "small"', ['big', null]],
  ['IF(isMissing(x), 0, x)', [4, 0]],
  ['if(flag, null, 1)', [null, 1]],
  ['not x > 5 and flag', ['true', 'false']],
  ['x > 3 or not flag', ['true', 'true']],
  ['x = 4 AND x <> 5', ['true', null]],
  ['flag == "true"', ['true', 'false']],
  [
    'concat("a" < "b", "a" >= "b", "b" <= "b", "b" > "a", "a" != "a")',
    Array(2).fill('truefalsetruetruefalse'),
  ],
  ['flag + (x > 1)', [2, null]],
  ['oneOf(`unit price`, 1, 7)', ['false', 'true']],
  ['round(1.005, 2) + round(-2.5)', [1.01 - 3, 1.01 - 3]],
  ['round(1250, -2)', [1300, 1300]],
  ['min(x, 3, 9) + max(x, 1) + clip(x, 0, 2) + floor(-0.5) + ceil(0.5) + sign(x) + sqrt(x)', [12, null]],
  ['log2(8) + log10(1000) + log1p(0) + sin(0) + cos(0)', [7, 7]],
  ['(asin(1) + 2 * atan(1) + atan2(0, -1)) / pi()', [2, 2]],
  ['row() / sum(`unit price`) * 7 + median(x)', [6, 8]],
  ['length(trim(name))', [4, null]],
  ['concat(right(trim(name), 1), "-", x, lower("A"))', ['😀-4a', '-a']],
  ['mid("abcdef", 2, 3)', ['bcd', 'bcd']],
  ['replace("a.b.c", ".", "$&")', ['a$&b$&c', 'a$&b$&c']],
  ['number(split("a,12", ",", row()))', [null, 12]],
  ['contains(name, "oë") and startsWith(name, " ") and not endsWith(name, "x")', ['true', null]],
  ['born + 0.5', [date('2024-03-01'), null]],
  ['born + 1e9', [null, null]],
  ['born - date("2024-02-28")', [1.5, null]],
  ['born >= "2024-02-29"', ['true', null]],
  ['text(dateOnly(born))', ['2024-02-29', null]],
  ['makeDate(2023, 2, 27 + row())', [date('2023-02-28'), null]],
])('%s', async (expression, expected) => expect(await valuesOf(expression)).toEqual(expected))

test.each([
  ['1 + nmae', 'There is no column "nmae" (character 5 of the formula). Did you mean name?'],
  ['unit_price', 'Did you mean `unit price`?'],
  ['unit price', 'Expected an operator before "price" (character 6'],
  ['sqr(x)', 'There is no function "sqr" (character 1 of the formula). Did you mean sqrt?'],
  ['round(x, 1, 2)', 'round(x, digits?) cannot take 3 arguments'],
  ['max(x 1)', 'Expected an operator'],
  [
    'x + name',
    'needs a number, but the column "name" is text (character 5 of the formula). To join texts, use concat',
  ],
  ['x == "4"', 'needs values of one type'],
  ['x == null', 'Use isMissing(x)'],
  ['1 < x < 5', 'cannot be chained (character 7'],
  ['x and flag', 'needs true or false'],
  ['born > "soon"', '"soon" is not a date (character 8'],
  ['mean(x + 1)', 'needs the name of a number column'],
  ['(x + 1', 'This bracket is not closed (character 1'],
  ['x +', 'Expected a value, but found the end'],
  ['"abc', 'A quote is not closed'],
  ['x)', 'Did not expect ")"'],
  ['name.constructor', 'Expected an operator before "."'],
  ['name["length"]', 'Expected an operator before "["'],
  ['constructor("x")', 'There is no function "constructor"'],
  ['__proto__', 'There is no column "__proto__"'],
  ['negate(x)', 'There is no function "negate"'],
])('%s is refused', (expression, message) => expect(work(expression)).rejects.toThrow(message))

test('size, depth and the text made are limited', async () => {
  for (const deep of [
    '('.repeat(5000),
    '-'.repeat(5000),
    '1+'.repeat(4000),
    '2^'.repeat(4000),
    'flag?1:'.repeat(1000),
  ]) {
    await expect(work(`${deep}1`)).rejects.toThrow('nested more than 200 deep')
  }
  await expect(work('1'.repeat(10_001))).rejects.toThrow('the limit is 10,000')
  await expect(work(`${'replace('.repeat(12)}"a"${', "a", "aaaaaaaaaa")'.repeat(12)}`)).rejects.toThrow(
    'too much text',
  )
})

test('a result that is not finite is missing, with a warning', async () => {
  const { table: result, warnings } = await work('x / 0')
  expect(cells(result, 'result')).toEqual([null, null])
  expect(warnings[0].message).toContain('missing in 1 row ')
})

test('booleans read from a file are booleans', async () => {
  const read = await readTable('ok,n\nTRUE,1\nFALSE,2\n')
  expect(await valuesOf('if(ok, n, 0)', read)).toEqual([1, 0])
})

const check = (numRuns, ...parts) => fc.assert(fc.asyncProperty(...parts), { seed: 3, numRuns })

test('any column name can be spelled', () =>
  check(
    300,
    fc.oneof(
      fc.string({ unit: 'binary', minLength: 1 }),
      fc.string({ minLength: 1 }),
      fc.constantFrom(
        '__proto__',
        'constructor',
        'and',
        'Not',
        'null',
        'notes',
        'order',
        'year',
        'a\\`b',
        'größe',
        '𠮷',
      ),
    ),
    async (name) => {
      expect(
        await valuesOf(`${spellColumn(name)} + 1`, tableFrom(Object.fromEntries([[name, [1]]]))),
      ).toEqual([2])
    },
  ))

test('random formulas with the fewest brackets equal their trees, worked a row at a time', () => {
  const data = { a: [1, -2.5, 0, NaN, 7], b: [3, 0.5, 0, 1, NaN] }
  const known = (apply) => (p, q) => (Number.isNaN(p) || Number.isNaN(q) ? NaN : Number(apply(p, q)))
  const settles = (value) => (p, q) => (p === value || q === value ? value : known(() => 1 - value)(p, q))
  const OPERATORS = {
    or: [1, settles(1)],
    and: [2, settles(0)],
    '<': [4, known((p, q) => p < q)],
    '==': [4, known((p, q) => p === q)],
    '+': [5, (p, q) => p + q],
    '-': [5, (p, q) => p - q],
    '*': [6, (p, q) => p * q],
    '/': [6, (p, q) => p / q],
  }
  const within = (node, rank) => (node.rank < rank ? `(${node.text})` : node.text)
  const binary = (symbols, side) =>
    fc.tuple(fc.constantFrom(...symbols), side, side).map(([symbol, left, right]) => {
      const [rank, apply] = OPERATORS[symbol]
      return {
        rank,
        text: `${within(left, rank)} ${symbol} ${within(right, rank + 1)}`,
        at: (row) => apply(left.at(row), right.at(row)),
      }
    })
  const unary = (symbol, rank, side, apply) =>
    side.map((node) => ({ rank, text: `${symbol} ${within(node, rank)}`, at: (row) => apply(node.at(row)) }))
  const leaf = fc
    .constantFrom('a', 'b', '2', '0.5')
    .map((text) => ({ rank: 9, text, at: (row) => data[text]?.[row] ?? Number(text) }))
  const shallow = { maxDepth: 6, depthIdentifier: 'formula', depthSize: 'large' }
  const { amount } = fc.letrec((tie) => ({
    amount: fc.oneof(
      shallow,
      leaf,
      binary(['+', '-', '*', '/'], tie('amount')),
      unary('-', 7, tie('amount'), (p) => -p),
      fc.tuple(tie('truth'), tie('amount'), tie('amount')).map(([truth, yes, no]) => ({
        rank: 0,
        text: `${truth.text} ? ${yes.text} : ${no.text}`,
        at: (row) => [no.at(row), yes.at(row)][truth.at(row)] ?? NaN,
      })),
    ),
    truth: fc.oneof(
      shallow,
      binary(['<', '=='], tie('amount')),
      binary(['and', 'or'], tie('truth')),
      unary('not', 3, tie('truth'), (p) => 1 - p),
    ),
  }))
  return check(300, amount, async ({ text, at }) => {
    const expected = data.a.map((_, row) => at(row)).map((value) => (Number.isFinite(value) ? value : null))
    expect(await valuesOf(text, tableFrom(data)), text).toEqual(expected)
  })
})

test('any text, and any call, gives a column or an error of ours', async () => {
  const value = fc.constantFrom(
    'x',
    'name',
    'born',
    'flag',
    'null',
    '-1',
    '0.5',
    '1e300',
    '"a"',
    '""',
    'born + 9e7',
  )
  const token = fc.oneof(
    value,
    fc.constantFrom(...'()+-*^%?:,.`"\\[]<=! '.split(''), 'and ', 'not ', 'if(', 'toString'),
  )
  const called = fc
    .tuple(fc.constantFrom(...Object.keys(formulaFunctions)), fc.array(value, { maxLength: 3 }))
    .map(([name, args]) => `text(${name}(${args.join()}))`)
  await check(
    4000,
    fc.oneof(
      called,
      fc.array(token).map((tokens) => tokens.join('')),
    ),
    async (text) => {
      const outcome = await work(text).then(
        ({ table: { rowCount } }) => rowCount,
        (error) => error.name,
      )
      expect([2, 'CoppiceError'], text).toContain(outcome)
    },
  )
})

test('the kernels agree with Math', async () => {
  for (const [name, kernel] of Object.entries(await loadMaths())) {
    for (const x of [1e-9, 0.3, 1, 2, 17.5, 300]) expectClose(kernel(x, 1.5), Math[name](x, 1.5), 1e-14)
  }
})
