import { runInNewContext } from 'node:vm'
import { expect, test } from 'vitest'
import { exportModel, fit, tableFrom } from '../../src/index.ts'
import { awkwardTree, deepTree, rows, treeCases } from '../support/awkward-trees.ts'
import { refusal } from '../support/refusals.ts'

const functionOf = async (model) =>
  runInNewContext(`${String(await exportModel(model, 'javascript'))}; predict`)

test.each(treeCases)('the JavaScript predicts as the tree does: $algorithm, $prepare', async (given) => {
  const { model, predictions } = await awkwardTree(given)
  expect(rows.map(await functionOf(model))).toEqual(predictions)
  expect(await exportModel(model, 'javascript')).not.toContain('</script')
})

test('the JavaScript of a very deep tree is flat', async () => {
  const { model, x, y } = await deepTree()
  expect(model.attributes.depth).toBeGreaterThan(300)
  expect(x.map((value) => ({ x: value })).map(await functionOf(model))).toEqual(y)
  expect(await exportModel(model, 'javascript')).not.toMatch(/^ {8}/m)
})

test('rules merge the conditions on a column, in its own units, and quote what could be misread', async () => {
  const table = tableFrom({
    'age, years': [10, 10, 20, 20, 30, 30, 30, 30, null],
    pet: ['cat', 'cat', 'cat', 'cat', 'cat', 'cat', 'cat', 'or', 'cat'],
    group: ['young', 'young', 'mid', 'mid', 'old', 'old', 'old', 'two\nlines', 'old'],
  })
  const model = await fit('DecisionTreeClassifier', table, {
    target: 'group',
    prepare: { scale: 'standard', encode: 'ordinal', impute: 'most_frequent' },
  })
  expect((await exportModel(model, 'rules')).split('\n').slice(1)).toEqual([
    'If "age, years" ≤ 15 then young (2 rows, 100.0%)',
    'If "age, years" > 15 and ≤ 25 then mid (2 rows, 100.0%)',
    'If ("age, years" > 25 or missing) and pet is not "or" then old (4 rows, 100.0%)',
    'If ("age, years" > 25 or missing) and pet is "or" then "two\\nlines" (1 row, 100.0%)',
    '',
  ])
})

test('a tree of one leaf is still a program', async () => {
  const model = await fit('DecisionTreeRegressor', tableFrom({ x: [1, 2], y: [7, 7] }), { target: 'y' })
  expect((await functionOf(model))({})).toBe(7)
  expect(await exportModel(model, 'sql')).toContain('SELECT data.*, 7 AS prediction')
  expect(await exportModel(model, 'rules')).toContain('Always 7 (2 rows)')
})

test('TikZ leaves none of the characters in a name for TeX to act on', async () => {
  const table = tableFrom({ '\\input{x}%#$&_~^': [1, 2], y: ['[a]', 'b,c=d'] })
  const text = await exportModel(await fit('DecisionTreeClassifier', table, { target: 'y' }), 'tikz')
  expect(text).toContain(
    String.raw`{\textbackslash{}input\textbraceleft{}x\textbraceright{}\%\#\$\&\_\textasciitilde{}\textasciicircum{} `,
  )
  expect(text).toContain(String.raw`$\leq$ 1.5\\\textbf{{[}a]}\\`)
})

test('a tree that follows a scaler says so', async () => {
  const scaler = await fit('StandardScaler', tableFrom({ x: [1, 2], y: ['a', 'b'] }))
  const model = await fit('DecisionTreeClassifier', scaler.output, { target: 'y' })
  for (const format of ['rules', 'sql', 'javascript', 'dot', 'tikz'])
    expect(await exportModel(model, format)).toContain('It was trained after StandardScaler')
})

test('what cannot be exported is named', async () => {
  const why = async (model, format) => (await refusal(exportModel(model, format))).message
  const mixed = await awkwardTree({ ...treeCases[0], prepare: { polynomial: 2 } })
  expect(await why(mixed.model, 'sql')).toContain('prepare.polynomial')
  expect(await why((await deepTree()).model, 'tikz')).toContain('400 leaves; the limit for TikZ is 128')
  const table = tableFrom({ 'a\0b': [1, 2], y: [1, 2] })
  expect(await why(await fit('DecisionTreeRegressor', table, { target: 'y' }), 'sql')).toContain(
    'null character',
  )
  expect(await why(await fit('Ridge', table, { target: 'y' }), 'dot')).toMatch(
    /Ridge cannot be exported as "dot".*"safetensors"/,
  )
  expect(await why({}, 'dot')).toContain('takes a model')
})
