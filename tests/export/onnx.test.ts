// What ONNX export refuses. tests/interop runs the files that it writes.
import { expect, test } from 'vitest'
import { onnxCaveat, toOnnx } from '../../src/export/onnx/to-onnx.ts'
import { fit, tableFrom } from '../../src/index.ts'
import { sample } from '../support/data.ts'

const iris = await sample('iris', 'species')

test('an algorithm with no graph is refused by name', async () => {
  const model = await fit('KNeighborsClassifier', iris)
  expect(() => toOnnx(model)).toThrow('KNeighborsClassifier cannot be exported as ONNX')
})

test('a text column is refused by name', async () => {
  const review = Array.from({ length: 60 }, (_, row) => `this is what was said of dish ${row} on the day`)
  const table = tableFrom({ review, stars: review.map((_, row) => row % 5) })
  const model = await fit('Ridge', table, { target: 'stars', prepare: { text: 'all' } })
  expect(() => toOnnx(model)).toThrow('ONNX cannot cut "review" into words')
})

test('steps that came before the model are named in the file', async () => {
  const model = await fit('LogisticRegression', (await fit('StandardScaler', iris)).output)
  expect(onnxCaveat(model)).toContain('to have been through StandardScaler')
  expect(new TextDecoder().decode(toOnnx(model))).toContain(onnxCaveat(model))
})
