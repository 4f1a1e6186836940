import { expect, test } from 'vitest'
import { Random } from '../../src/core/random.ts'
import { associationRules, tableFrom } from '../../src/index.ts'
import { sample } from '../support/data.ts'
import { refusal } from '../support/refusals.ts'

const ITEMS = 'abcdefg'.split('')
const keyOf = ({ antecedent, consequent }) => `${antecedent.toSorted().join()} > ${consequent}`
const byKey = (rules) =>
  Object.fromEntries(
    rules.map((rule) => [
      keyOf(rule),
      [rule.count, ...[rule.support, rule.confidence, rule.lift].map((figure) => figure.toFixed(9))],
    ]),
  )
const subsetsOf = (items) =>
  items.reduce((all, item) => [...all, ...all.map((some) => [...some, item])], [[]])

/** Tries every set of items against every basket. */
function bruteForce(
  baskets,
  { minSupport, minConfidence = 0.5, minLift = 0, maxLength = 3, dropRedundant = false },
) {
  const countOf = (items) => baskets.filter((basket) => items.every((item) => basket.includes(item))).length
  const confidenceOf = (antecedent, consequent) => countOf([...antecedent, consequent]) / countOf(antecedent)
  const itemsets = subsetsOf([...new Set(baskets.flat())]).filter(
    (items) => items.length > 0 && items.length <= maxLength && countOf(items) / baskets.length >= minSupport,
  )
  const rules = itemsets.flatMap((items) =>
    items.flatMap((consequent) => {
      const antecedent = items.filter((item) => item !== consequent)
      const [count, confidence] = [countOf(items), confidenceOf(antecedent, consequent)]
      const lift = confidence / (countOf([consequent]) / baskets.length)
      const simpler = subsetsOf(antecedent).slice(1, -1)
      const isRedundant =
        dropRedundant && simpler.some((some) => confidenceOf(some, consequent) >= confidence)
      const passes = antecedent.length > 0 && confidence >= minConfidence && lift >= minLift && !isRedundant
      return passes
        ? [{ antecedent, consequent, count, support: count / baskets.length, confidence, lift }]
        : []
    }),
  )
  return { itemsets: itemsets.length, rules: byKey(rules) }
}

function randomBaskets(count, seed) {
  const random = new Random(seed)
  return Array.from({ length: count }, () => {
    const keenness = random.uint32() % 5
    return ITEMS.filter((_, at) => random.uint32() % (6 + at) <= keenness)
  })
}

const layouts = {
  // Each item comes twice, and an empty basket has a row without one.
  long: (baskets) =>
    tableFrom(baskets.flatMap((items, order) => [...items, null, ...items].map((item) => ({ order, item })))),
  wide: (baskets) =>
    tableFrom(Object.fromEntries(ITEMS.map((item) => [item, baskets.map((items) => items.includes(item))]))),
  lists: (baskets) =>
    tableFrom({ bought: baskets.map((items) => [...items, ...items.slice(0, 1)].join(', ')) }),
}

test.each([
  [31, { minSupport: 0.05 }],
  [64, { minSupport: 0.01, minConfidence: 0, maxLength: 7 }],
  [100, { minSupport: 0.07, minConfidence: 0.6, minLift: 1.1003, maxLength: 4 }],
  [333, { minSupport: 0.01, minConfidence: 0.3, maxLength: 5, dropRedundant: true }],
])('every layout of %i baskets gives the rules of brute force', async (count, options) => {
  const baskets = randomBaskets(count, count)
  const wanted = bruteForce(baskets, options)
  expect(Object.keys(wanted.rules).length).toBeGreaterThan(20)
  for (const [name, arrange] of Object.entries(layouts)) {
    const { layout, itemsets, rules } = await associationRules(arrange(baskets), options)
    expect({ layout, itemsets: itemsets.length, rules: byKey(rules) }).toEqual({ layout: name, ...wanted })
    const lifts = rules.map(({ lift }) => lift)
    expect(lifts).toEqual(lifts.toSorted((a, b) => b - a))
  }
})

test('columns of categories give the rules of brute force, and can be aimed at a column or an item', async () => {
  const table = await sample('titanic')
  const options = { columns: ['pclass', 'survived', 'sex', 'embarked'], minSupport: 0.02, maxLength: 4 }
  const rows = Array.from({ length: table.rowCount }, (_, row) =>
    options.columns.flatMap((name) =>
      table.values(name)[row] === null ? [] : [`${name} = ${table.values(name)[row]}`],
    ),
  )
  const { rules } = await associationRules(table, options)
  expect(byKey(rules)).toEqual(bruteForce(rows, options).rules)
  for (const [consequent, start] of [
    ['survived', 'survived'],
    ['sex=male', 'sex = male'],
  ]) {
    const aimed = await associationRules(table, { ...options, consequent })
    expect(aimed.rules).toEqual(rules.filter((rule) => rule.consequent.startsWith(start)))
  }
})

test('amounts are cut into ranges, and a wide table may hold quantities', async () => {
  const table = tableFrom({ x: [0, 1.5, 2.5, 4], y: [0, 0, 2, 3] })
  const keysFor = async (options) =>
    (await associationRules(table, { minSupport: 0.5, minConfidence: 1, ...options })).rules.map(keyOf)
  expect(await keysFor({ bins: 2, consequent: 'y' })).toEqual(['x ≤ 2 > y ≤ 1', 'x > 2 > y > 1'])
  expect(await keysFor({ layout: 'wide' })).toEqual(['y > x'])
})

test('a support is met exactly, though 0.07 × 100 is a rounding above 7', async () => {
  const flags = Array.from({ length: 100 }, (_, row) => Number(row < 7))
  expect(
    (await associationRules(tableFrom({ a: flags, b: flags }), { minSupport: 0.07 })).rules,
  ).toHaveLength(2)
})

test('baskets that were filtered out are not counted', async () => {
  const table = tableFrom({ cart: 'ppqqrr'.split(''), item: 'ababac'.split('') }).take([0, 1, 2, 3])
  expect((await associationRules(table)).baskets).toBe(2)
})

test('a support that would explode is stopped with one that works, and the automatic one never explodes', async () => {
  const table = await sample('ames')
  const { code, message } = await refusal(associationRules(table, { minSupport: 0.001, maxLength: 4 }))
  expect(code).toBe('limit-exceeded')
  const minSupport = Number(/Raise the least support to ([\d.]+),/.exec(message)![1])
  for (const options of [{ minSupport, maxLength: 4 }, {}])
    expect((await associationRules(table, options)).rules.length).toBeGreaterThan(50)
})

const always = Object.fromEntries(Array.from({ length: 40 }, (_, at) => [`c${at}`, [1, 1]]))
test.each([
  [{ a: [1, -1], b: [1, 1] }, { layout: 'wide' }, /Row 2 of "a" is -1, but a count cannot be below zero/],
  [{ a: ['red'], b: [1] }, { layout: 'wide' }, /counts, or yes and no/],
  [{ a: ['red'] }, {}, /at least 2 columns/],
  [{ a: ['I had hoped that it would be good, and in the end it was not'] }, {}, /at least 2 columns/],
  [{ a: [], b: [] }, {}, /no rows/],
  [{ a: [1] }, { layout: 'long' }, /a second column/],
  [{ a: [1] }, { layout: 'lists' }, /a column of text/],
  [{ a: [1] }, { basket: 'a', item: 'a' }, /both the basket and the item/],
  [{ a: ['x'] }, { item: 'a', separator: '' }, /cannot be empty/],
  [{ a: [1], b: [1] }, { columns: ['a', 'c'] }, /no column "c"/],
  [{ bread: [1], milk: [1] }, { consequent: 'braed' }, /Did you mean "bread"/],
  [{ a: [1], b: [1] }, { minSupport: 0 }, /minSupport must be/],
  [always, { maxLength: 10 }, /Allow fewer items in a rule/],
  [always, { signal: AbortSignal.abort() }, /cancelled/],
])('bad input %# is refused by name', async (columns, options: object, message) => {
  expect((await refusal(associationRules(tableFrom(columns), options))).message).toMatch(message)
})
