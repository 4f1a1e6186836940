// The tests share one engine, which starts as the page's worker does, and so they depend on their order.
import { expect, test } from 'vitest'
import { getEngine, startWithFirstKernels } from '../../src/compute/engine.ts'
import { fit, tableFrom } from '../../src/index.ts'
import { firstAlgorithms } from '../../src/ml/first-algorithms.ts'
import { runTraining } from '../../src/ml/training.ts'
import { draw } from '../../src/notebook/pictures/draw.ts'
import { engineApi } from '../../src/worker/engine-api.ts'
import { blobColumns } from '../support/data.ts'
import { penguinCells, settled, watch, withCell } from '../support/notebooks.ts'

startWithFirstKernels()

const hasAllKernels = async () => 'assignCentres' in (await getEngine()).kernels
const opsOf = ({ steps }) => steps.map(({ op }) => op)

test.each(Object.values(firstAlgorithms).map(({ declaration }) => declaration))(
  '$name trains, is scored and is drawn with the first kernels',
  async ({ name, task, params }) => {
    const changes = {
      op: name,
      target: task === 'regression' ? 'body_mass_g' : 'species',
      features: ['bill_length_mm', 'flipper_length_mm'],
      params: 'maxIter' in params ? { maxIter: 3 } : {},
    }
    const evaluator = await settled(watch(withCell(penguinCells, 'tree', changes)))
    for (const { id } of penguinCells) {
      expect(evaluator.runOf(id).error).toBeUndefined()
      expect(await draw(evaluator.runOf(id), Infinity, {})).toBeDefined()
    }
    expect(await hasAllKernels()).toBe(false)
  },
)

test('the rest is loaded for a notebook that needs it, even in the middle of a job', async () => {
  expect(opsOf(await engineApi.catalogue(['Sample', 'Split']))).not.toContain('KMeans')
  const table = tableFrom(blobColumns(4000, 40))
  const options = { target: 'label', params: { maxIter: 30 }, threads: 2 }
  const steps = runTraining('MLPClassifier', table, options)
  let step = await steps.next()
  expect(await hasAllKernels()).toBe(false)
  const asked = engineApi.catalogue(['Sample', 'KMeans'])
  // The job goes on while the rest loads, but may not finish before it.
  while (step.value.progress < 0.2) step = await steps.next()
  await asked
  expect([step.done, await hasAllKernels()]).toEqual([false, true])
  while (!step.done) step = await steps.next()
  const during = step.value
  expect(opsOf(await asked)).toContain('KMeans')
  expect(during.data.state).toEqual((await fit('MLPClassifier', table, options)).data.state)
})
