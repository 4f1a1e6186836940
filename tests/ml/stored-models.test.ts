// Files saved by earlier versions. scripts/model-fixtures.js adds to them; none is ever replaced.
import { readdirSync, readFileSync } from 'node:fs'
import { basename } from 'node:path'
import { expect, test } from 'vitest'
import * as library from '../../src/index.ts'
import { someResults } from '../support/small-models.js'

const FOLDER = 'tests/fixtures/stored/models'
const names = readdirSync(FOLDER, { recursive: true, encoding: 'utf8' }).flatMap(
  (path) => /^(.*)\.safetensors$/.exec(path)?.[1] ?? [],
)

// A faster kernel may round differently.
const nearly = (_, value) => (typeof value === 'number' ? expect.closeTo(value, 4) : value)

test('every algorithm has a stored file', () => {
  const stored = new Set(names.map((name) => basename(name)))
  expect(library.algorithms.map(({ name }) => name).filter((name) => !stored.has(name))).toEqual([])
})

test.each(names)('%s opens, and gives what it gave when it was saved', async (name) => {
  const model = await library.loadModel(readFileSync(`${FOLDER}/${name}.safetensors`))
  expect(await someResults(library, model)).toEqual(
    JSON.parse(readFileSync(`${FOLDER}/${name}.json`, 'utf8'), nearly),
  )
})
