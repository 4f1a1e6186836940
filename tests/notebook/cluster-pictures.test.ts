import { variance } from 'd3-array'
import { expect, test } from 'vitest'
import { clustersOfLeaves } from '../../src/charts/dendrogram.tsx'
import { Random } from '../../src/core/random.ts'
import { draw } from '../../src/notebook/pictures/draw.ts'
import { inlineCell, run, sampleCell, settled, watch } from '../support/notebooks.ts'

async function pictureOf(data, op, params = {}, view = {}) {
  const model = { id: 'model', op, params, inputs: { table: 'data' }, prepare: { scale: 'standard' } }
  const evaluator = await settled(watch([data, model]))
  return (await draw(evaluator.runOf('model'), Infinity, view)).picture
}

test('a cut made on the page gives the clusters that a refit does', async () => {
  const cutAt = (nClusters) => pictureOf(sampleCell('wine'), 'AgglomerativeClustering', { nClusters })
  const { leaves, leafOfRow } = await cutAt(2)
  for (const count of [1, 7, leaves.length]) {
    const clusters = clustersOfLeaves(leaves, count)
    expect(leafOfRow.map((leaf) => clusters[leaf])).toEqual((await cutAt(count)).cloud.colouring.codes)
  }
})

test('the rows under the line of the k-distance plot are the core rows', async () => {
  const { distances, counts } = await pictureOf(sampleCell('wine'), 'DBSCAN', { eps: 2.2 })
  expect(counts.core).toBeGreaterThan(20)
  expect(distances.filter((distance) => distance <= 2.2)).toHaveLength(counts.core)
})

test("outlier scores are lowest where the rows are, in the columns' own units", async () => {
  const clump = Array.from({ length: 25 }, (_, row) => `${1000 + (row % 5)},${Math.floor(row / 5)}`)
  const csv = ['x,y', ...clump, '1050,-60'].join('\n')
  const { surface } = await pictureOf(inlineCell(csv), 'LocalOutlierFactor', { nNeighbors: 5 })
  const lowest = surface.scores.indexOf(Math.min(...surface.scores))
  expect(Math.max(lowest % surface.side, lowest / surface.side)).toBeLessThan(surface.side / 6)
})

const AWKWARD = [
  'x,y\n0,0\n0,0\n0,0',
  'x\n1\n2',
  'a,b,c\n1,1,1\n1,1,1\n1,1,1',
  `kind,x\n${'oak,1\nelm,1\nash,\n'.repeat(30)}`,
]

test.each(['DBSCAN', 'HDBSCAN', 'AgglomerativeClustering', 'IsolationForest', 'LocalOutlierFactor'])(
  '%s draws copies, two rows and categories without a NaN',
  async (op) => {
    for (const csv of AWKWARD) {
      const faults = []
      JSON.stringify(await pictureOf(inlineCell(csv), op), (key, value) => {
        if (Number.isNaN(value) || String(typeof value === 'string' && value).includes('NaN'))
          faults.push(key)
        return value
      })
      expect(faults, csv).toEqual([])
    }
  },
)

test.each([
  [1, 3],
  [0.01, 0],
])('Evaluate pairs no class with noise, at a radius of %d', async (eps, matched) => {
  const cells = await run([
    inlineCell('x,kind\n0,oak\n0.1,oak\n0.2,oak\n10,elm\n20,elm', { target: 'kind' }),
    { id: 'model', op: 'DBSCAN', inputs: { table: 'data' }, params: { eps, minSamples: 3 } },
    { id: 'score', op: 'Evaluate', inputs: { model: 'model', table: 'data' } },
  ])
  expect(cells.score.summary.matched).toBe(matched)
})

test('a large table is drawn on a plane that holds the variance of its two main causes', async () => {
  const random = new Random(1)
  // Two hidden causes, each behind half of the columns.
  const causes = [3, 2].map((spread) => Array.from({ length: 3000 }, () => spread * random.normal()))
  const columns = Array.from({ length: 400 }, (_, at) =>
    causes[at % 2].map((cause) => 5 + cause + random.normal()),
  )
  const lines = causes[0].map((_, row) => columns.map((values) => values[row].toFixed(1)).join())
  const csv = [columns.map((_, at) => `x${at}`).join(), ...lines].join('\n')
  const cell = { id: 'model', op: 'KMeans', inputs: { table: 'data' }, params: { nClusters: 2 } }
  const evaluator = await settled(watch([inlineCell(csv), cell]))
  const { cloud } = (await draw(evaluator.runOf('model'), Infinity, {})).picture
  for (const [axis, places] of [cloud.x, cloud.y].entries()) {
    expect(places).toHaveLength(3000)
    expect(variance(places) / (200 * variance(causes[axis]) + 1)).toBeCloseTo(1, 1)
  }
})
