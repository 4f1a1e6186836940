import { expect, test } from 'vitest'
import { Random } from '../../src/core/random.ts'
import { Workspace } from '../../src/compute/workspace.ts'
import { fit, tableFrom } from '../../src/index.ts'
import { runTraining } from '../../src/ml/training.ts'
import { expectClose } from '../support/close.ts'
import { fixture, plain, sample, tableOfRows } from '../support/data.ts'
import { randomRows } from '../support/kernels.ts'
import {
  denseLinks,
  kernelAffinities,
  plainAffinities,
  plainDivergence,
  pointsOf,
  sum,
  trustworthiness,
} from '../support/tsne.ts'

const expected = fixture('tsne')
const mean = (values) => sum(values) / values.length
const mapOf = (model) => pointsOf(Object.values(plain(model.output)))

async function sampleRows(name, target) {
  const { [target]: labels, ...columns } = plain(await sample(name))
  return labels.map((_, row) => Object.values(columns).map((values) => values[row]))
}

async function standardisedWine() {
  const rows = await sampleRows('wine', 'class')
  const means = rows[0].map((_, column) => mean(rows.map((row) => row[column])))
  const deviations = means.map((middle, column) =>
    Math.sqrt(mean(rows.map((row) => (row[column] - middle) ** 2))),
  )
  return rows.map((row) => row.map((value, column) => (value - means[column]) / deviations[column]))
}

test.each(expected.wine)(
  "joint probabilities at perplexity $perplexity are scikit-learn's",
  ({ perplexity, linkCount, rows }) =>
    Workspace.within({}, async (space) => {
      const joint = denseLinks(await kernelAffinities(space, await standardisedWine(), perplexity))
      expect(joint.flat().filter(Boolean).length).toBe(linkCount)
      for (const { row, others, weights } of rows) {
        expectClose(
          others.map((other, at) => joint[row][other] / weights[at]),
          others.map(() => 1),
          1e-3,
        )
      }
    }),
)

test.each([
  ['iris', 'species', 'pca', 0.06],
  ['iris', 'species', 'random', 0.06],
  ['digits', 'digit', 'pca', 0.02],
  ['digits', 'digit', 'random', 0.02],
])(
  '%s (without %s) from a %s start is mapped as well as by scikit-learn',
  async (name, target, init, noise) => {
    const rows = await sampleRows(name, target)
    const peer = expected[name][init]
    const models = await Promise.all(
      peer.kl.map((_, seed) => fit('TSNE', tableOfRows(rows), { params: { init }, seed })),
    )
    expectClose(mean(models.map((model) => model.attributes.klDivergence)) / mean(peer.kl), 1, noise)
    expectClose(trustworthiness(rows, mapOf(models[0]), 10), mean(peer.trustworthiness), 0.003)
  },
)

test('every iteration has a snapshot, and the curve is the true divergence of the map, exaggerated or not', async () => {
  const rows = await standardisedWine()
  const joint = plainAffinities(rows, 30)
  const labels = []
  let model
  for await (const { label, capture } of runTraining('TSNE', tableOfRows(rows), {
    params: { maxIter: 415, angle: 0 },
  })) {
    labels.push(label)
    expect(capture === undefined).toBe(label === 'finding neighbours')
    if (!capture) continue
    model = await capture()
    const { iteration, kl } = model.attributes.klCurve.at(-1) ?? {}
    if (label === `iteration ${iteration}`) expectClose(kl, plainDivergence(joint, mapOf(model)), 1e-4)
  }
  expect(labels).toEqual([
    'first layout',
    'finding neighbours',
    ...Array.from({ length: 416 }, (_, at) => `iteration ${at}`),
  ])
  const { klCurve, klDivergence, nIter, learningRate } = model.attributes
  expect(klCurve.map(({ iteration }) => iteration)).toEqual([
    ...Array.from({ length: 42 }, (_, at) => 10 * at),
    415,
  ])
  expect([klDivergence, nIter, learningRate]).toEqual([klCurve.at(-1).kl, 415, 50])
  expect(model.data.state.exaggeratedUntil).toBe(250)
})

test('the first layout is the principal components, shrunk', async () => {
  const table = tableOfRows(await standardisedWine())
  const scores = mapOf(await fit('PCA', table, { params: { nComponents: 2 } }))
  const deviation = Math.sqrt(mean(scores.map(([x]) => x * x)))
  let first
  for await (const { capture } of runTraining('TSNE', table, {})) if ((first = await capture?.())) break
  expectClose(
    mapOf(first)
      .flat()
      .map((value) => value * 1e4 * deviation),
    scores,
    1e-4,
  )
})

test('stops once the gradient is small, or the divergence no longer falls', async () => {
  const table = tableOfRows(await standardisedWine())
  const loose = await fit('TSNE', table, { params: { minGradNorm: 1000 } })
  expect(loose.data.state).toMatchObject({ exaggeratedUntil: 50, nIter: 100 })
  const { attributes } = await fit('TSNE', table, {
    params: { nIterWithoutProgress: 0, minGradNorm: 0, maxIter: 20_000 },
  })
  const checked = attributes.klCurve
    .filter(({ iteration }) => iteration > 250 && iteration % 50 === 0)
    .map(({ kl }) => kl)
  expect(checked.findIndex((kl, at) => kl >= checked[at - 1])).toBe(checked.length - 1)
})

test('rows with no groups, which exaggeration shrinks to a speck, still unfold', async () => {
  const table = tableOfRows(randomRows(new Random(1), 3000, 60))
  const { attributes } = await fit('TSNE', table, {
    params: { perplexity: 100, maxIter: 400, earlyExaggeration: 4 },
  })
  expect(attributes.nIter).toBe(400)
  expect(attributes.klDivergence).toBeLessThan(attributes.klCurve[0].kl - 0.1)
})

test('too few rows for the perplexity lowers it, with both numbers and a remedy', async () => {
  const table = tableOfRows(randomRows(new Random(1), 20, 3))
  const model = await fit('TSNE', table)
  expect(model.warnings).toMatchObject([
    {
      code: 'perplexity-lowered',
      message: expect.stringMatching(/of 30 .* 20 rows, so 6 /),
      remedy: { params: { perplexity: 6 } },
    },
  ])
  const mended = await fit('TSNE', table, { params: model.warnings[0].remedy.params })
  expect(mended.warnings).toEqual([])
  expect(mapOf(mended)).toEqual(mapOf(model))
})

test.each([2, 3, 5])('%i rows of one column get a point each', async (rows) => {
  const map = mapOf(await fit('TSNE', tableFrom({ x: Array.from({ length: rows }, (_, row) => row * row) })))
  expect(map.flat().every(Number.isFinite)).toBe(true)
  expect(new Set(map.map(String)).size).toBe(rows)
})

test('hundreds of identical rows stay apart from the rest', async () => {
  const rows = [...Array.from({ length: 700 }, () => [0, 0, 0]), ...randomRows(new Random(1), 150, 3, 20)]
  const map = mapOf(await fit('TSNE', tableOfRows(rows)))
  const isCopy = (row) => row < 700
  const gapsFrom = ([x, y]) => map.map((other) => Math.hypot(other[0] - x, other[1] - y))
  for (const [own, point] of map.entries()) {
    const gaps = gapsFrom(point).with(own, Infinity)
    expect(isCopy(gaps.indexOf(Math.min(...gaps)))).toBe(isCopy(own))
  }
  expect(map.flat().every(Number.isFinite)).toBe(true)
})

test('rows that are all alike are refused', async () => {
  await expect(fit('TSNE', tableFrom({ x: [14.62, 14.62, 14.62] }))).rejects.toThrow('no variation')
})
