import { expect, test } from 'vitest'
import { fuzzyUnion } from '../../src/compute/affinities.ts'
import { finishSearch } from '../../src/compute/neighbours.ts'
import { Workspace } from '../../src/compute/workspace.ts'
import { Random } from '../../src/core/random.ts'
import { fit, tableFrom, train, trustworthiness } from '../../src/index.ts'
import { fitCurve } from '../../src/ml/embed/umap-curve.ts'
import { searchApproximately } from '../../src/ml/neighbours/approximate.ts'
import { NeighbourSearch } from '../../src/ml/neighbours/search.ts'
import { Timeline } from '../../src/notebook/timeline.ts'
import { expectClose } from '../support/close.ts'
import { blobColumns, fixture, plain, sample, tableOfRows } from '../support/data.ts'
import { randomRows, squaredDistance } from '../support/kernels.ts'
import { denseLinks, pointsOf, sum } from '../support/tsne.ts'

const expected = fixture('umap')
const mean = (values) => sum(values) / values.length
const between = (first, end) => Array.from({ length: end - first }, (_, at) => first + at)
const mapOf = (table) => pointsOf(Object.values(plain(table)))

function sourceOf(table) {
  const names = table.columns.filter(({ role }) => role === 'feature').map(({ name }) => name)
  return {
    rowCount: table.rowCount,
    count: names.length,
    read: (at, into) => into.set(table.values(names[at])),
  }
}

const nearestOn = (map, count, queries?) =>
  Workspace.within({}, async (space) => {
    const search = await NeighbourSearch.open(space, sourceOf(map))
    const { rows, measures } = await search.nearest(count, queries && sourceOf(queries))
    return {
      rows: [...rows.items],
      distances: Array.from(measures.items, (measure) => search.distanceOf(measure)),
    }
  })

test.each(expected.curves)(
  "the curve for minDist $minDist and spread $spread is umap-learn's",
  async ({ minDist, spread, ab }) => {
    const { a, b } = await fitCurve(minDist, spread)
    expectClose([a, b], ab, 1e-4)
  },
)

test.each(expected.graphs)("the $metric graph is umap-learn's", ({ nNeighbors, metric, total, rows }) =>
  Workspace.within({}, async (space) => {
    const { output } = await fit('StandardScaler', await sample('wine', 'class'))
    const found = await (
      await NeighbourSearch.open(space, sourceOf(output), { metric })
    ).nearest(nNeighbors - 1)
    const graph = denseLinks(await fuzzyUnion(space, { ...found, areSquared: metric === 'euclidean' }))
    expectClose(sum(graph.flat()), total, 1e-5)
    for (const { row, others, weights } of rows)
      expectClose(
        others.map((other) => graph[row][other]),
        weights,
        1e-4,
      )
  }),
)

test.each(expected.digits)(
  'digits with $params are mapped, and new ones placed, as well as by umap-learn',
  async (peer) => {
    const digits = await sample('digits', 'digit')
    const [known, fresh] = [
      between(0, expected.trainingRows),
      between(expected.trainingRows, digits.rowCount),
    ].map((rows) => digits.take(rows))
    const model = await fit('UMAP', known, { params: peer.params })
    expectClose(await trustworthiness(known, model, { nNeighbors: 10 }), mean(peer.trustworthiness), 0.003)
    const fifths = (await nearestOn(model.output, 5)).distances
      .filter((_, at) => at % 5 === 4)
      .toSorted((a, b) => a - b)
    expectClose(fifths[fifths.length >> 1] / mean(peer.spacing), 1, 0.08)
    const { rows } = await nearestOn(model.output, 1, await model.transform(fresh))
    const accuracy = mean(
      rows.map((row, at) => Number(known.values('digit')[row] === fresh.values('digit')[at])),
    )
    expect(accuracy).toBeGreaterThan(mean(peer.newRowAccuracy) - 0.02)
    expect(plain(await model.transform(known.take([5, 900])))).toEqual(plain(model.output.take([5, 900])))
  },
)

test('the approximate search finds 97% of the true neighbours of MNIST, and says so', () =>
  Workspace.within({}, async (space) => {
    const { output } = await fit('PCA', await sample('mnist-10k', 'digit'), { params: { nComponents: 50 } })
    const search = await NeighbourSearch.open(space, sourceOf(output))
    for (const count of [14, 91]) {
      const [found, exact] = [
        await finishSearch(searchApproximately(space, search.points, count)),
        await search.nearest(count),
      ]
      const hits = found.measures.items.filter(
        (measure, at) => measure <= exact.measures.items[at - (at % count) + count - 1],
      )
      const recall = hits.length / found.measures.items.length
      expect(recall).toBeGreaterThan(0.97)
      expect(recall).toBeLessThan(1)
      expectClose(found.recall, recall, 0.01)
    }
  }))

test('a large table, half of it one row, is shown before the search and gives the same bits on any threads', async () => {
  const blobs = tableFrom(blobColumns(4500, 9, { classes: 7 }))
  const table = blobs.take(between(0, 9001).map((row) => (row % 2 ? 0 : Math.min(row / 2, 4499))))
  const features = between(1, 10).map((column) => `x${column}`)
  const outcomes = []
  for (const threads of [1, 3]) {
    const labels = []
    const options = {
      features,
      threads,
      params: { nEpochs: 12 },
      onProgress: ({ label }) => labels.push(label),
    }
    const model = await fit('UMAP', table, options)
    expect(labels.slice(0, 2)).toEqual(['first layout', 'finding neighbours'])
    expect(mapOf(model.output).flat().every(Number.isFinite)).toBe(true)
    outcomes.push(
      JSON.stringify([plain(model.output), plain(await model.transform(blobs.take(between(0, 600))))]),
    )
  }
  expect(outcomes[0] === outcomes[1]).toBe(true)
})

test('the first layout of a wide table shows every row, and places new rows by a sample of them', async () => {
  const table = tableFrom(blobColumns(2200, 500, { classes: 2 }))
  const features = between(1, 501).map((column) => `x${column}`)
  for await (const { model } of train('UMAP', table, { features })) {
    const shown = mapOf(model.output)
    expect(shown).toHaveLength(2200)
    const placed = mapOf(await model.transform(table.take(between(0, 100))))
    // Most rows are in the sample, and a copy of a kept row takes its place.
    expect(placed.filter((place, row) => squaredDistance(place, shown[row]) < 1e-9).length).toBeGreaterThan(
      85,
    )
    expect(placed.flat().every(Number.isFinite)).toBe(true)
    break
  }
})

test('a replay keeps its frames, though each holds the training rows', async () => {
  const timeline = new Timeline()
  const rows = { values: new Float32Array(2 ** 24) }
  for await (const { label, model } of train('UMAP', await sample('iris', 'species'), {
    params: { nEpochs: 8 },
  })) {
    const frame = {
      label,
      model: { data: { state: { ...model.data.state, rows }, output: model.data.output } },
    }
    timeline.add(frame)
    timeline.add(frame)
  }
  expect(timeline.frames.length).toBe(timeline.version)
})

test.each([2, 3, 5, 14])(
  '%i rows lower the neighbours, with both numbers and a remedy, and get a point each',
  async (rows) => {
    const table = tableFrom({ x: between(0, rows).map((row) => row * row) })
    const model = await fit('UMAP', table, { params: { nComponents: 3 } })
    expect(model.warnings).toMatchObject([
      { code: 'neighbours-lowered', message: expect.stringMatching(`^15 .* ${rows} rows`) },
    ])
    expect((await fit('UMAP', table, { params: model.warnings[0].remedy.params })).warnings).toEqual([])
    expect(new Set(mapOf(model.output).map(String)).size).toBe(rows)
    const placed = await model.transform(tableFrom({ x: [0.5, -1e140] }))
    expect([...mapOf(model.output), ...mapOf(placed)].flat().every(Number.isFinite)).toBe(true)
  },
)

test('hundreds of identical rows stay apart from the rest', async () => {
  const rows = [...between(0, 400).map(() => [0, 0, 0]), ...randomRows(new Random(1), 150, 3, 20)]
  const map = mapOf((await fit('UMAP', tableOfRows(rows), { params: { nEpochs: 100 } })).output)
  for (const [own, point] of map.entries()) {
    const gaps = map.map((other) => squaredDistance(point, other)).with(own, Infinity)
    expect(gaps.indexOf(Math.min(...gaps)) < 400).toBe(own < 400)
  }
})

test('refuses a gap beyond the spread, and rows that cosine cannot tell apart', async () => {
  const table = tableFrom({ x: [1, 2, 3, 7], y: [3, 6, 9, 21] })
  await expect(fit('UMAP', table, { params: { minDist: 2 } })).rejects.toThrow(
    'minDist must be at most spread, which is 1; got 2',
  )
  for (const name of ['UMAP', 'TSNE', 'ClassicalMDS'])
    await expect(fit(name, table, { params: { metric: 'cosine' } })).rejects.toThrow(
      /no variation: every row points the same way/,
    )
})
