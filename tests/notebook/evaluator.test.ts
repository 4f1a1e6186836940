import { expect, test } from 'vitest'
import { getEngine } from '../../src/compute/engine.ts'
import { reportOn } from '../../src/notebook/cell-report.ts'
import { Timeline } from '../../src/notebook/timeline.ts'
import {
  notebookOf,
  penguinCells,
  run,
  sampleCell,
  settled,
  until,
  watch,
  withCell,
} from '../support/notebooks.ts'

const runIds = (evaluator) => [...evaluator.cells.values()].map(({ id }) => id)
const mapCells = [
  sampleCell('digits'),
  { id: 'map', op: 'TSNE', inputs: { table: 'data' }, params: { maxIter: 300 } },
]

test('an edit reruns only what depends on it, and undoing it reruns nothing', async () => {
  const evaluator = await settled(watch(penguinCells))
  const before = runIds(evaluator)
  evaluator.update(notebookOf(withCell(penguinCells, 'tree', { params: { maxDepth: 1 } })))
  expect(runIds(await settled(evaluator)).map((id, index) => id === before[index])).toEqual([
    true,
    true,
    false,
    false,
  ])
  evaluator.update(notebookOf(withCell(penguinCells, 'split', { params: {}, view: { folded: true } })))
  expect(runIds(evaluator)).toEqual(before)
  expect(evaluator.isBusy).toBe(false)
})

test('the newest edit wins, and leaves no memory behind', async () => {
  const evaluator = watch(mapCells)
  for (const perplexity of [5, 10, 20]) {
    evaluator.update(notebookOf(withCell(mapCells, 'map', { params: { perplexity } })))
    await until(() => evaluator.runOf('map').timeline.version > 0)
  }
  evaluator.update(notebookOf(mapCells))
  expect(reportOn((await settled(evaluator)).runOf('map'))).toEqual((await run(mapCells)).map)
  expect((await getEngine()).heap.bytesInUse).toBe(0)
})

test('pause holds, step goes on by one frame, and the result is the same', async () => {
  const evaluator = watch(mapCells)
  const map = evaluator.runOf('map')
  const rest = () => new Promise((resolve) => setTimeout(resolve, 150))
  await until(() => map.timeline.version > 2)
  map.pause()
  await rest()
  const iteration = () => map.timeline.frames.at(-1).model.attributes.nIter
  const pausedAt = iteration()
  await rest()
  expect([map.status, iteration()]).toEqual(['paused', pausedAt])
  map.step()
  map.step()
  await rest()
  expect([map.status, iteration()]).toEqual(['paused', pausedAt + 2])
  map.resume()
  await settled(evaluator)
  expect(reportOn(map)).toEqual((await run(mapCells)).map)
})

test('stop frees the memory and keeps the frames, and a retry starts afresh', async () => {
  const evaluator = watch(mapCells)
  const map = evaluator.runOf('map')
  await until(() => map.timeline.version > 2)
  map.pause()
  map.stop()
  const { heap } = await getEngine()
  await until(() => heap.bytesInUse === 0)
  expect([map.status, map.stopped, map.result]).toEqual(['paused', true, undefined])
  expect(map.timeline.frames.length).toBeGreaterThan(2)
  evaluator.retry('map')
  expect((await settled(evaluator)).runOf('map').status).toBe('done')
})

test('a long timeline stays bounded and evenly spaced, and keeps both ends', () => {
  const timeline = new Timeline()
  for (let index = 0; index <= 5001; index++) timeline.add({ label: index, model: { data: {} } })
  const labels = timeline.frames.map(({ label }) => label)
  expect(labels.length).toBeLessThanOrEqual(513)
  expect([labels[0], labels.at(-1)]).toEqual([0, 5001])
  expect(new Set(labels.slice(1, -1).map((label, index) => label - labels[index])).size).toBe(1)
})
