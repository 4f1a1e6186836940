// Notebooks store only the settings that differ from the defaults, so a changed default would change a saved notebook.
// With COPPICE_RECORD=1, new names are added to the record. None is ever taken out.
import { readFileSync, writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import * as library from '../../src/index.ts'
import { steps } from '../../src/notebook/steps/registry.ts'

const RECORD = 'tests/fixtures/stored/public-names.txt'

function namesOf({ op, inputs, outputs, params }) {
  const settings = Object.entries(params).flatMap(([name, param]) => [
    `${name}=${JSON.stringify(param.default)}`,
    ...(param.options ?? param.keywords ?? []).map(({ value }) => `${name}:${JSON.stringify(value)}`),
  ])
  const ports = [...inputs.map(({ name }) => `<${name}`), ...outputs.map(({ name }) => `>${name}`)]
  return [op, ...[...ports, ...settings].map((name) => `${op} ${name}`)]
}

const present = new Set<string>([
  ...Object.keys(library).map((name) => `export ${name}`),
  ...steps.flatMap(({ declaration }) => namesOf(declaration)),
])
const read = () => new Set(readFileSync(RECORD, 'utf8').split('\n').filter(Boolean))
if (process.env.COPPICE_RECORD) {
  writeFileSync(RECORD, `${[...new Set([...read(), ...present])].toSorted().join('\n')}\n`)
}
const recorded = read()

test('every released export, step, port, default and option is still there', () => {
  expect([...recorded].filter((name) => !present.has(name))).toEqual([])
})

test('new ones are recorded', () => {
  expect([...present].filter((name) => !recorded.has(name))).toEqual([])
})
