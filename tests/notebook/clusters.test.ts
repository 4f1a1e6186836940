import { expect, test } from 'vitest'
import { draw } from '../../src/notebook/pictures/draw.ts'
import { expectClose } from '../support/close.ts'
import { fixture } from '../support/data.ts'
import { inlineCell, run, sampleCell, settled, watch } from '../support/notebooks.ts'

const expected = fixture('clusters')
const scaled = { prepare: { scale: 'standard' } }
const modelCell = (op, params, extras = {}) => ({
  id: 'model',
  op,
  inputs: { table: 'data' },
  params,
  ...extras,
})
const kMeans = modelCell('KMeans', { nClusters: 3, nInit: 10 }, scaled)
const scoreCell = (table = 'data') => ({ id: 'score', op: 'Evaluate', inputs: { model: 'model', table } })
const sweepCell = (params) => ({ id: 'sweep', op: 'ChooseK', inputs: { model: 'model' }, params })
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length

async function pictureOf(cells, view = {}) {
  return (await draw((await settled(watch(cells))).runOf(cells.at(-1).id), Infinity, view)).picture
}

function isInside(polygon, x, y) {
  return polygon.every(([fromX, fromY], index) => {
    const [toX, toY] = polygon[(index + 1) % polygon.length]
    return (toX - fromX) * (y - fromY) >= (toY - fromY) * (x - fromX)
  })
}

test.each([[['alcohol', 'proline']], [['proline']]])(
  'on %j, scaled, every row lies in the Voronoi cell of its cluster',
  async (features) => {
    const { cloud, cells } = await pictureOf([
      sampleCell('wine'),
      { ...kMeans, features, params: { nClusters: 7 } },
    ])
    const owners = Array.from(cloud.x, (x, row) => cells.findIndex((cell) => isInside(cell, x, cloud.y[row])))
    expect(owners).toEqual([...cloud.colouring.codes])
  },
)

test('a side view of many features has no cells', async () => {
  expect((await pictureOf([sampleCell('wine'), kMeans], { x: 'hue' })).cells).toEqual([])
})

test.each([{}, { x: 'proline', y: 'hue' }])(
  'in the view %j, a centre moved along the axes starts where it was put',
  async (view) => {
    const { placing, trails } = await pictureOf([sampleCell('wine'), kMeans], view)
    const centres = placing.current.map((centre) =>
      Object.fromEntries(
        placing.features.map(({ name, across, up }, at) => [name, centre[at] + 2 * across - up / 2]),
      ),
    )
    const moved = await pictureOf(
      [sampleCell('wine'), { ...kMeans, params: { nClusters: 3, init: 'manual', centres } }],
      view,
    )
    expectClose(
      moved.trails.map(([first]) => first),
      trails.map((trail) => [trail.at(-1)[0] + 2, trail.at(-1)[1] - 0.5]),
      1e-5,
    )
  },
)

test.each([{}, { x: 'proline', y: 'alcohol' }])(
  'in the view %j, one component has the covariance of the points',
  async (view) => {
    const { cloud, ellipses } = await pictureOf(
      [sampleCell('wine'), modelCell('GaussianMixture', {}, scaled)],
      view,
    )
    const [
      {
        centre,
        shape: [width, shear, height],
      },
    ] = ellipses
    const [x, y] = [cloud.x, cloud.y].map((values) => values.map((value) => value - mean(values)))
    const products = [
      [x, x],
      [x, y],
      [y, y],
    ].map(([a, b]) => mean(a.map((value, row) => value * b[row])))
    expectClose(
      [centre, width * width, width * shear, shear * shear + height * height],
      [mean(cloud.x), mean(cloud.y), products],
      1e-5,
    )
  },
)

test("Evaluate and the silhouette plot give scikit-learn's scores", async () => {
  const { silhouette, daviesBouldin, calinskiHarabasz, adjustedRand, normalizedMutualInfo } =
    expected.wineScores
  const { summary } = (await run([sampleCell('wine'), kMeans, scoreCell()])).score
  for (const [name, value] of Object.entries({
    silhouette,
    daviesBouldin,
    calinskiHarabasz,
    adjustedRand,
    normalizedMutualInfo,
  }))
    expectClose(summary[name], value, 1e-6)
  const { blades } = (await pictureOf([sampleCell('wine'), kMeans], { pane: 'Silhouettes' })).silhouettes
  expectClose(mean(blades.flatMap(({ profile }) => profile)), silhouette, 1e-6)
})

test('noise is left out of the silhouette, and is paired with no class', async () => {
  const csv = 'x,kind\n0,a\n1,a\n10,b\n11,b\n50,c\n90,c\n'
  const cells = [
    inlineCell(csv, { target: 'kind' }),
    modelCell('DBSCAN', { eps: 2, minSamples: 2 }),
    scoreCell('model'),
  ]
  const { summary } = (await run(cells)).score
  expectClose(
    [summary.matched, summary.adjustedRand, summary.silhouette],
    [4, 1, 1 - (1 / 10.5 + 1 / 9.5) / 2],
    1e-6,
  )
  expect((await pictureOf(cells)).confusion).toMatchObject({
    predicted: ['cluster 0', 'cluster 1', 'noise'],
    pairs: 2,
  })
})

test('without classes the silhouette leads, and what cannot be scored says why', async () => {
  const data = inlineCell('x\n0\n1\n10\n11.5\n')
  expect((await pictureOf([data, modelCell('KMeans', { nClusters: 2 }), scoreCell()])).meaning).toMatch(
    /mean silhouette of 2 clusters/,
  )
  expect((await run([data, modelCell('KMeans', { nClusters: 1 }), scoreCell()])).score.error.message).toMatch(
    /nothing to score/,
  )
})

test('Choose k finds three wines by silhouette, and two components of iris by BIC', async () => {
  const { summary } = (await run([sampleCell('wine'), kMeans, sweepCell({ maxClusters: 6 })])).sweep
  expect([summary.best, summary.trials.length]).toEqual([3, 5])
  const [, { inertia, silhouette }] = expected.sweep
  expectClose([summary.trials[1].inertia, summary.trials[1].silhouette], [inertia, silhouette], 1e-6)
  const mixtures = (
    await run([
      sampleCell('iris'),
      modelCell('GaussianMixture', { nInit: 5 }),
      sweepCell({ minClusters: 1, maxClusters: 3 }),
    ])
  ).sweep
  expect(mixtures.summary.best).toBe(2)
  expectClose(
    mixtures.summary.trials.map(({ bic }) => bic),
    expected.mixtureBic,
    1e-4,
  )
})

test('Choose k stops at the number of rows, and refuses other models and a backward range', async () => {
  const sweep = async (model, params = {}) =>
    (await run([inlineCell('x\n0\n0\n10\n11.5\n'), model, sweepCell(params)])).sweep
  const { summary, warnings } = await sweep(kMeans)
  expect(summary.trials.map(({ k }) => k)).toEqual([2, 3, 4])
  expect(warnings).toMatchObject([{ message: expect.stringContaining('With k = 4, fewer clusters') }])
  expect((await sweep(modelCell('PCA', {}))).error.message).toMatch(/got PCA/)
  expect((await sweep(kMeans, { minClusters: 4, maxClusters: 3 })).error.message).toMatch(
    /minClusters must be at most/,
  )
})
