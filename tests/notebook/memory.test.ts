import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { expect, test } from 'vitest'
import { getEngine } from '../../src/compute/engine.ts'
import { Workspace } from '../../src/compute/workspace.ts'
import { toCoppiceError } from '../../src/core/errors.ts'
import { draw } from '../../src/notebook/pictures/draw.ts'
import { notebookOf, sampleCell, settled, watch } from '../support/notebooks.ts'

setFlagsFromString('--expose-gc')
const collectGarbage = runInNewContext('gc')

const model = (op, params, id = 'model') => ({ id, op, inputs: { table: 'data' }, params })

async function heldBytes() {
  // Buffers are freed a little after the objects that own them.
  for (let round = 0; round < 3; round++) {
    collectGarbage()
    await new Promise((resolve) => setTimeout(resolve, 10))
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage()
  return heapUsed + arrayBuffers
}

test.each([
  ['DecisionTreeClassifier', (refit) => ({ maxDepth: 20 + refit })],
  ['KMeans', (refit) => ({ nClusters: 5, nInit: 1, maxIter: 300 + refit })],
])('200 refits of %s, each drawn and one in four cut short, leave memory flat', async (op, paramsAt) => {
  const { heap, memory } = await getEngine()
  const evaluator = watch([])
  const runs = []
  async function refit(times) {
    for (let time = 0; time < times; time++) {
      evaluator.update(notebookOf([sampleCell('penguins'), model(op, paramsAt(runs.length))]))
      runs.push(new WeakRef(evaluator.runOf('model')))
      if (time % 4 === 2) await new Promise(setImmediate)
      else expect(await draw((await settled(evaluator)).runOf('model'), Infinity, {})).toBeDefined()
    }
    return { held: await heldBytes(), wasm: memory.buffer.byteLength }
  }
  // Enough to fill the store of results that is kept for undo.
  const before = await refit(60)
  const after = await refit(200)
  expect(heap.bytesInUse).toBe(0)
  expect(after.wasm).toBe(before.wasm)
  expect(runs.filter((run) => run.deref()).length).toBeLessThanOrEqual(33)
  expect(after.held - before.held).toBeLessThan(2 ** 21)
})

test('a job that cannot fit fails in its own cell, and the others and the next go on', async () => {
  const { heap } = await getEngine()
  const cells = [
    sampleCell('digits'),
    model('MLPClassifier', { hiddenLayerSizes: [1000, 1000], maxIter: 1 }),
    model('DecisionTreeClassifier', { maxDepth: 3 }, 'tree'),
  ]
  // Memory that is borrowed and never touched costs nothing.
  const evaluator = await Workspace.within({}, async (space) => {
    space.borrow(Float64Array, (2 ** 32 - 12 * 2 ** 20) / 8)
    return settled(watch(cells))
  })
  expect(evaluator.runOf('model').error).toMatchObject({
    code: 'out-of-memory',
    message: expect.stringMatching(/needs \d+ MB on top of the 4,0\d\d MB in use/),
  })
  expect(evaluator.runOf('tree').status).toBe('done')
  expect(heap.bytesInUse).toBe(0)

  evaluator.update(notebookOf(cells.with(1, model('MLPClassifier', { maxIter: 1 }))))
  expect((await settled(evaluator)).runOf('model').status).toBe('done')
})

test('an array that the system refuses counts as running out of memory', async () => {
  const thrown = await Promise.resolve(2 ** 50)
    .then((bytes) => new ArrayBuffer(bytes))
    .catch(toCoppiceError)
  expect(thrown).toMatchObject({ code: 'out-of-memory' })
})
