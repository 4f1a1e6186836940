// Files with a valid checksum and nonsense inside. Each must be refused, or else give a model that answers.
import { expect, test } from 'vitest'
import * as library from '../../src/index.ts'
import { forged } from '../support/model-files.ts'
import { smallModel, someResults } from '../support/small-models.js'

const { algorithms, CoppiceError, loadModel, saveModel } = library

/** The way to each value, following only the first item of a list. */
function waysIn(value, way = []) {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return [way]
  const keys = Array.isArray(value) ? Object.keys(value).slice(0, 1) : Object.keys(value)
  return [way, ...keys.flatMap((key) => waysIn(value[key], [...way, key]))]
}

function nonsenseFor(value) {
  if (typeof value === 'number') return [2 ** 31 - 1, -(2 ** 31), 0, Infinity, NaN]
  if (ArrayBuffer.isView(value))
    return [value.slice(0, 0), value.map(() => 0), value.map(() => 2 ** 30), value.map(() => NaN)]
  return Array.isArray(value) ? [[], { length: 2 ** 31 }] : ['nonsense']
}

const valueAt = (root, way) => way.reduce((value, key) => value[key], root)

test.each(algorithms)('$name', async (declaration) => {
  const model = await smallModel(library, declaration)
  const bytes = await saveModel(model)
  const { state, preparation } = model.data
  const parts = declaration.transforms ? { preparation } : { state }
  let refused = 0
  for (const way of waysIn(parts).slice(1)) {
    for (const nonsense of nonsenseFor(valueAt(parts, way))) {
      const file = await forged(
        bytes,
        ({ contents }) => void (valueAt(contents, way.slice(0, -1))[way.at(-1)] = nonsense),
      )
      const outcome = await loadModel(file).catch((error) => error)
      if (outcome instanceof Error) {
        expect(outcome, way.join('.')).toBeInstanceOf(CoppiceError)
        expect(outcome.message).toContain(`The model file does not hold a sound ${declaration.name}`)
        refused++
      } else {
        await someResults(library, outcome).catch((error) =>
          expect(error, way.join('.')).toBeInstanceOf(CoppiceError),
        )
      }
    }
  }
  expect(refused).toBeGreaterThan(0)
})

async function damagedModel(name, edit) {
  const model = await smallModel(
    library,
    algorithms.find((declaration) => declaration.name === name),
  )
  return loadModel(await forged(await saveModel(model), ({ contents }) => void edit(contents)))
}

const unsound = { code: 'unreadable-file', message: expect.stringContaining('does not hold a sound') }

test.each([
  ['ExtraTreesRegressor', ({ preparation }) => delete preparation.recipes[0].offset],
  ['OrdinalEncoder', ({ preparation }) => (preparation.recipes[0].missingSlot = { toString: 1 })],
  ['CategoricalNB', ({ state }) => (state.features[0].edges[0] = { toString: 1 })],
  ['SVC', ({ state }) => delete state.frame.offsets],
  ['BayesianRidge', ({ state }) => state.covariance.pop()],
])('%s with a faulty part is refused at once', async (name, edit) => {
  await expect(damagedModel(name, edit)).rejects.toMatchObject(unsound)
})

test.each([
  ['DecisionTreeClassifier', 'dot', ({ state }) => delete state.rows],
  ['PCA', 'onnx', ({ state }) => (state.directions = [])],
])('damage to %s that only its export as %s meets is put down to the file', async (name, format, edit) => {
  await expect(library.exportModel(await damagedModel(name, edit), format)).rejects.toMatchObject(unsound)
})
