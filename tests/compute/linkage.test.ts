import fc from 'fast-check'
import { expect, test } from 'vitest'
import { uploadPoints } from '../../src/compute/column-points.ts'
import { finishSearch } from '../../src/compute/neighbours.ts'
import { clustersByCentres, clustersByPairs } from '../../src/compute/open-clusters.ts'
import { addPathLengths } from '../../src/compute/path-lengths.ts'
import { uploadColumns } from '../../src/compute/ranked-features.ts'
import { spanningTree } from '../../src/compute/spanning-tree.ts'
import { chainLinks } from '../../src/ml/hierarchy/chain.ts'
import { NeighbourSearch } from '../../src/ml/neighbours/search.ts'
import { expectClose } from '../support/close.ts'
import { plainDistances, sourceOf } from '../support/distances.ts'
import { allPairs, forAllKernelCases, randomRows, size, transpose } from '../support/kernels.ts'

const metric = fc.constantFrom('euclidean', 'manhattan', 'chebyshev')
const wholeRows = (random, rows, columns, bound) =>
  Array.from({ length: rows }, () => Array.from({ length: columns }, () => random.below(bound)))
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length

test('groups within a radius are those of a flood fill', () =>
  forAllKernelCases(
    { rows: size(400), columns: size(5), leafSize: size(12), radius: size(9), enough: size(8), metric },
    async (space, values, random) => {
      const rows = wholeRows(random, values.rows, values.columns, 24)
      const near = allPairs(rows, rows, plainDistances[values.metric]).map((distances) =>
        [...rows.keys()].filter((row) => distances[row] <= values.radius),
      )
      const expected = rows.map(() => -1)
      function fill(row, group) {
        if (expected[row] >= 0 || near[row].length < values.enough) return false
        expected[row] = group
        for (const other of near[row]) fill(other, group)
        return true
      }
      rows.reduce((group, _, row) => group + Number(fill(row, group)), 0)
      const search = await NeighbourSearch.open(space, sourceOf(rows), { ...values, algorithm: 'kd_tree' })
      const found = await search.within(values.radius, undefined, values.enough)
      expect([...found.counts]).toEqual(near.map(({ length }) => Math.min(length, values.enough)))
      expect([...(await found.groups())]).toEqual(expected)
    },
  ))

test("the spanning tree is Prim's, ties and all, in one chunk or several", () =>
  forAllKernelCases(
    { rows: size(70, 2), columns: fc.constantFrom(1, 3, 2001), metric },
    async (space, values, random) => {
      const rows = wholeRows(random, values.rows, values.columns, 5)
      const floors = rows.map(() => random.below(3))
      const outside = new Map(rows.map((_, row) => [row, [-1, row, Infinity]]))
      const expected = []
      for (let joined = 0; outside.delete(joined) && outside.size > 0; joined = expected.at(-1)[1]) {
        for (const [row, link] of outside) {
          const reach = Math.max(
            plainDistances[values.metric](rows[joined], rows[row]),
            floors[joined],
            floors[row],
          )
          if (reach < link[2]) outside.set(row, [joined, row, reach])
        }
        expected.push([...outside.values()].reduce((best, link) => (link[2] < best[2] ? link : best)))
      }
      const points = await uploadPoints(space, sourceOf(rows), values.metric, 1)
      const { firsts, seconds, heights } = await finishSearch(spanningTree(space, points, floors))
      expect(transpose([[...firsts], [...seconds], [...heights]])).toEqual(expected)
    },
    24,
  ))

/** Merges the closest two groups again and again, by the definition of each linkage. */
function plainHeights(rows, linkage) {
  const distances = allPairs(rows, rows, plainDistances.euclidean)
  const among = (a, b) => a.flatMap((one) => b.map((other) => distances[one][other]))
  const scatter = (group) => (group.length * mean(among(group, group).map((distance) => distance ** 2))) / 2
  const heightOf = {
    complete: (a, b) => Math.max(...among(a, b)),
    average: (a, b) => mean(among(a, b)),
    ward: (a, b) => Math.sqrt(2 * (scatter([...a, ...b]) - scatter(a) - scatter(b))),
  }[linkage]
  let groups = rows.map((_, row) => [row])
  return rows.slice(1).map(() => {
    const pairs = groups.flatMap((a, at) =>
      groups.slice(0, at).map((b) => ({ a, b, height: heightOf(a, b) })),
    )
    const { a, b, height } = pairs.reduce((best, pair) => (pair.height < best.height ? pair : best))
    groups = [...groups.filter((group) => group !== a && group !== b), [...a, ...b]]
    return height
  })
}

test.each(['complete', 'average', 'ward', 'centres'] as const)(
  'the chain over %s merges at the heights of the greedy method',
  (kind) =>
    forAllKernelCases(
      { rows: size(27, 2), columns: fc.constantFrom(1, 2, 5, 5001) },
      async (space, values, random) => {
        const rows = randomRows(random, values.rows, values.columns)
        const points = await uploadPoints(space, sourceOf(rows), 'euclidean', 1)
        const open =
          kind === 'centres'
            ? clustersByCentres(space, points)
            : await finishSearch(clustersByPairs(space, points, kind))
        const { heights } = await finishSearch(chainLinks(open, rows.length, space.pacer))
        expectClose(heights.sort(), plainHeights(rows, kind === 'centres' ? 'ward' : kind), 1e-9)
      },
      12,
    ),
)

test('path lengths are those of a walk down each tree', () =>
  forAllKernelCases(
    { rows: size(50), columns: size(5), trees: size(4), depth: size(5) },
    async (space, values, random) => {
      const rows = wholeRows(random, values.rows, values.columns, 6)
      const length = 2 ** values.depth
      const trees = Array.from({ length: values.trees }, () => ({
        features: Int32Array.from({ length }, () => random.below(values.columns)),
        thresholds: Float64Array.from({ length }, () => random.below(6)),
        lengths: Float64Array.from({ length }, () => random.below(100)),
      }))
      const walk = (tree, row, node = 1) =>
        node >= length
          ? tree.lengths[node - length]
          : walk(tree, row, 2 * node + Number(row[tree.features[node]] > tree.thresholds[node]))
      const totals = space.allocate(Float64Array, rows.length)
      await addPathLengths(space, trees, await uploadColumns(space, sourceOf(rows)), totals)
      expect([...totals.items]).toEqual(
        rows.map((row) => trees.reduce((sum, tree) => sum + walk(tree, row), 0)),
      )
    },
  ))
