import { expect, test } from 'vitest'
import { exportNotebook, runStep } from '../../src/index.ts'
import { draw } from '../../src/notebook/pictures/draw.ts'
import { graphSteps } from '../../src/notebook/steps/graphs/declarations.ts'
import { plain, sample } from '../support/data.ts'
import { inlineCell, notebookOf, run, sampleCell, samples, settled, watch } from '../support/notebooks.ts'

const ops = graphSteps.map(({ declaration }) => declaration.op)
const on = (op, params = {}) => ({ id: 'it', op, params, inputs: { table: 'data' } })

test('node measures join with communities, and feed a model', async () => {
  const inputs = { table: await sample('karate') }
  const [measures, groups] = [
    await runStep('GraphMeasures', { inputs }),
    await runStep('Communities', { inputs }),
  ]
  const joined = await runStep('Join', {
    inputs: { table: measures.tables.table, other: groups.tables.table },
  })
  expect(plain(joined.tables.table).community).toEqual(plain(groups.tables.table).community)
  const tree = await runStep('DecisionTreeClassifier', { inputs: joined.tables, target: 'community' })
  expect(tree.model).toBeDefined()
  expect(measures.summary).toMatchObject({ nodes: 34, edges: 78, diameter: 5 })
})

test('Dijkstra offers the lengths that it is not using', async () => {
  const { it } = await run([sampleCell('karate'), on('GraphSearch', { method: 'dijkstra' })])
  expect(it.warnings.map(({ remedy }) => remedy.params)).toEqual([{ weight: 'weight' }])
})

test.each(ops)('the Python export names %s as left out', async (op) => {
  const { code } = await exportNotebook(notebookOf([sampleCell('karate'), on(op)]), 'python', { samples })
  expect(code).toContain(`Left out. pandas and scikit-learn have no ${op}.`)
})

// Each node leads to the next eight, so there are too many nodes and too many edges to draw.
const band = Array.from({ length: 16_000 }, (_, at) => `n${at >> 3},n${(at >> 3) + (at % 8) + 1}`)

test.each(ops)('the picture of %s keeps to the part of a large graph that it draws', async (op) => {
  const params = { GraphSearch: { goal: 'n2000' }, GraphMeasures: { paths: false, directed: true } }[op]
  const evaluator = await settled(watch([inlineCell(`source,target\n${band.join('\n')}`), on(op, params)]))
  const { graph, trace, caption } = (await draw(evaluator.runOf('it'), Infinity, {})).picture
  expect(caption).toContain('Drawn: 1,500 of 2,008 nodes')
  expect(graph.from.length).toBeLessThanOrEqual(6000)
  const marked = [...(graph.proposed?.to ?? []), ...(trace?.leads.map(({ node }) => node) ?? [])]
  expect([...graph.from, ...graph.to, ...marked].filter((node) => !(node in graph.names))).toEqual([])
  expect(trace && graph.names[trace.goal]).toBe(params?.goal)
})
