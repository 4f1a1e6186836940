import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Workspace } from '../../src/compute/workspace.ts'
import { NeighbourSearch } from '../../src/ml/neighbours/search.ts'
import { plainDistances, sourceOf } from '../support/distances.ts'
import { forAllKernelCases, size } from '../support/kernels.ts'

const cases = {
  rows: size(150, 2),
  columns: size(9),
  wanted: size(20),
  queryCount: fc.option(size(30), { freq: 2 }),
  leafSize: size(12),
  metric: fc.constantFrom(...Object.keys(plainDistances)),
  p: fc.constantFrom(1.5, 3, 20),
}
const exactCases = { ...cases, metric: fc.constantFrom('euclidean', 'manhattan', 'chebyshev') }

/** The rows and queries of a case, and the distance from each query to each row. */
function drawCase({ rows, columns, queryCount, metric, p }, drawValue) {
  const draw = (length) => Array.from({ length }, () => Array.from({ length: columns }, drawValue))
  const targets = draw(rows)
  const queries = queryCount ? draw(queryCount) : undefined
  const distances = (queries ?? targets).map((query) =>
    targets.map((target) => plainDistances[metric](query, target, p)),
  )
  return { targets: sourceOf(targets), queries: queries && sourceOf(queries), distances }
}

async function nearestBothWays(space, values, drawValue) {
  const { targets, queries, distances } = drawCase(values, drawValue)
  const count = Math.min(values.wanted, queries ? values.rows : values.rows - 1)
  const found = []
  for (const algorithm of ['kd_tree', 'brute'] as const) {
    const search = await NeighbourSearch.open(space, targets, { ...values, algorithm })
    const { rows, measures } = await search.nearest(count, queries)
    found.push(Array.from(rows.items, (row, at) => [row, search.distanceOf(measures.items[at])]))
  }
  expect(found[0].join()).toBe(found[1].join())
  const expected = distances.flatMap((all, own) =>
    [...all.entries()]
      .filter(([row]) => queries || row !== own)
      .toSorted((a, b) => a[1] - b[1])
      .slice(0, count),
  )
  return { found: found[0], expected, distanceAt: (at, row) => distances[Math.floor(at / count)][row] }
}

test('the tree and brute force find the nearest rows, with the same bits', () =>
  forAllKernelCases(cases, async (space, values, random) => {
    const { found, expected, distanceAt } = await nearestBothWays(space, values, () => 1 + random.normal())
    const wrong = found.filter(
      ([row, distance], at) =>
        !(Math.abs(distance - expected[at][1]) + Math.abs(distance - distanceAt(at, row)) < 1e-5),
    )
    expect(wrong).toEqual([])
  }))

test('a tie between whole numbers goes to the earlier row', () =>
  forAllKernelCases(exactCases, async (space, values, random) => {
    const { found, expected } = await nearestBothWays(space, values, () => 5000 + random.below(4))
    expect(found.map(([row]) => row).join()).toBe(expected.map(([row]) => row).join())
  }))

async function listed({ counts, batches }) {
  const lists = Array.from(counts, () => [])
  for await (const { queries, starts, rows } of batches()) {
    queries.forEach(
      (query, at) =>
        (lists[query] = [...rows.subarray(starts[at], starts[at + 1])].toSorted((a, b) => a - b)),
    )
  }
  expect(lists.map(({ length }) => length)).toEqual([...counts])
  return lists
}

test.each([
  ['at random', cases, (random) => random.normal()],
  ['on a grid of tenths, many at the very edge', exactCases, (random) => random.below(12) / 10],
  ['beside far outliers', exactCases, (random) => (random.below(99) ? random.normal() : 1e12)],
])('finds the rows within a radius, %s', (_, arbitraries, drawValue) =>
  forAllKernelCases(
    {
      ...arbitraries,
      radius: fc.constantFrom(0.05, 0.5, 1.5),
      algorithm: fc.constantFrom('kd_tree', 'brute'),
    },
    async (space, values, random) => {
      const { targets, queries, distances } = drawCase(values, () => drawValue(random))
      const search = await NeighbourSearch.open(space, targets, values)
      const found = await listed(await search.within(values.radius, queries))
      // Rounding can put a root on one side of the radius and its square on the other.
      const isEdge = (distance) => values.metric === 'euclidean' && distance === values.radius
      const wrong = distances.flatMap((all, query) =>
        all.filter(
          (distance, row) => !isEdge(distance) && distance <= values.radius !== found[query].includes(row),
        ),
      )
      expect(wrong).toEqual([])
    },
    30,
  ),
)

test('lists more pairs than one batch holds', () =>
  Workspace.within({}, async (space) => {
    const line = Array.from({ length: 1500 }, (_, row) => [row])
    const search = await NeighbourSearch.open(space, sourceOf(line))
    const ends = (await listed(await search.within(400))).map((rows) => [rows[0], rows.at(-1), rows.length])
    const expected = line.map(([row]) => [Math.max(row - 400, 0), Math.min(row + 400, 1499)])
    expect(ends).toEqual(expected.map(([first, last]) => [first, last, last - first + 1]))
  }))

test('searches 200,000 identical rows without comparing every pair', () =>
  Workspace.within({}, async (space) => {
    const search = await NeighbourSearch.open(space, {
      rowCount: 200_000,
      count: 2,
      read: (_, into) => into.fill(7),
    })
    expect([...(await search.nearest(3)).rows.items.subarray(-3)]).toEqual([0, 1, 2])
  }))

test('by cosine, a row of zeros is 1 away from any other', () =>
  Workspace.within({}, async (space) => {
    const search = await NeighbourSearch.open(
      space,
      sourceOf([
        [3, 4],
        [-1, 2],
      ]),
      { metric: 'cosine' },
    )
    const { measures } = await search.nearest(2, sourceOf([[0, 0]]))
    for (const measure of measures.items) expect(search.distanceOf(measure)).toBeCloseTo(1, 6)
  }))
