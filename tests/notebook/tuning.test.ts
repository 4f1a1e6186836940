import { expect, test } from 'vitest'
import { consentTo, guardFor } from '../../src/app/editor/consent.ts'
import { draw } from '../../src/notebook/pictures/draw.ts'
import { notebookOf, run, sampleCell, settled, until, watch } from '../support/notebooks.ts'

// Some penguins have no sex, so the model's rows are not its cell's input.
function cells(params, op = 'DecisionTreeClassifier', modelParams = {}) {
  const target = op === 'KMeans' ? {} : { target: 'sex' }
  return [
    sampleCell('penguins'),
    { id: 'model', op, inputs: { table: 'data' }, ...target, params: modelParams },
    { id: 'tune', op: 'Tune', inputs: { model: 'model' }, params: { folds: 3, ...params } },
  ]
}

const trialsOf = (evaluator) => {
  const { result, interim } = evaluator.runOf('tune')
  return (result ?? interim)?.detail.tuning.trials ?? []
}

async function after(evaluator, next) {
  evaluator.update(notebookOf(next))
  return (await settled(evaluator)).runOf('tune').result
}

test('Stop, other limits and applying the best keep the trials, and give what a fresh notebook does', async () => {
  const evaluator = watch(cells({ trials: 5000 }))
  await until(() => trialsOf(evaluator).length >= 12)
  evaluator.runOf('tune').stop()
  const kept = trialsOf(evaluator)
  expect((await draw(evaluator.runOf('tune'), 0, {})).picture.trials).toHaveLength(kept.length)

  for (const limits of [{ trials: kept.length + 3 }, { trials: 6 }, { patience: 2 }]) {
    const { summary } = await after(evaluator, cells(limits))
    expect(trialsOf(evaluator)[0]).toBe(kept[0])
    expect(summary).toEqual((await run(cells(limits))).tune.summary)
  }

  const before = (await after(evaluator, cells({ trials: 12 }))).summary
  const applied = await after(evaluator, cells({ trials: 12 }, undefined, before.bestParams))
  expect(trialsOf(evaluator)[11]).toBe(kept[11])
  expect(applied.summary).toEqual({ ...before, untunedScore: before.heldOutScore })
  expect(applied.outputs.trials.columns.map(({ name }) => name)).toEqual([
    'trial',
    'maxDepth',
    'minSamplesLeaf',
    'accuracy',
    'status',
    'seconds',
  ])

  await after(evaluator, cells({ trials: 12 }, undefined, { criterion: 'entropy' }))
  expect(trialsOf(evaluator)[0]).not.toBe(kept[0])
})

test('a gap counts when time order follows from the choice of a time column', async () => {
  const bestScore = async (more) =>
    (await run(cells({ trials: 2, time: 'bill_depth_mm', ...more }))).tune.summary.bestScore
  expect(await bestScore({ gap: 30 })).toBe(await bestScore({ gap: 30, method: 'time' }))
  expect(await bestScore({ gap: 30 })).not.toBe(await bestScore({}))
})

test('a clusterer is tuned by silhouette, and one parameter is pictured as a curve', async () => {
  const evaluator = await settled(watch(cells({ trials: 8 }, 'KMeans')))
  const { picture } = await draw(evaluator.runOf('tune'), 0, {})
  expect(picture.meaning).toMatch(/^silhouette .* on 69 rows that the search never saw/)
  expect([picture.slice.up, picture.slice.values.every(Number.isFinite)]).toEqual([undefined, true])
})

test.each([
  [{ trials: 5000 }, 'waiting'],
  [{ trials: 3, space: { nEstimators: { type: 'choice', values: [2, 10_000] } }, folds: 20 }, 'waiting'],
  [{ sampler: 'grid', gridSteps: 20 }, 'waiting'],
  [{ trials: 5000, seconds: 0.05 }, 'done'],
  [{ trials: 2, space: { maxDepth: 'deep', other: null } }, 'error'],
])("a stranger's search with %j ends up %s", async (params, status) => {
  const notebook = notebookOf(cells(params, 'RandomForestClassifier', { nEstimators: 20 }))
  const guard = guardFor(notebook, [])
  const evaluator = watch([])
  evaluator.update(notebook, guard)
  expect((await settled(evaluator)).runOf('tune').status).toBe(status)
  evaluator.update(notebook, consentTo(notebook.cells[2], guard))
  expect(evaluator.runOf('tune').status).toBe(status === 'waiting' ? 'running' : status)
  evaluator.update(notebookOf([]))
})
