import fc from 'fast-check'
import { expect, test } from 'vitest'
import { findNeighbours, searchNeighbours } from '../../src/compute/neighbours.ts'
import { Workspace } from '../../src/compute/workspace.ts'
import { forAllKernelCases, matrixOf, randomRows, size, squaredDistance } from '../support/kernels.ts'

const cases = {
  rows: size(700, 2),
  columns: size(70),
  wanted: size(60),
  queryCount: fc.option(size(70), { freq: 2 }),
}

/** Each query's neighbours as [row, squared distance], from the kernel and from sorting every target. */
async function searchBothWays(space, { rows, wanted, queryCount }, draw) {
  const targets = draw(rows)
  const queries = queryCount ? draw(queryCount) : undefined
  const count = Math.min(wanted, queries ? rows : rows - 1)
  const request = { targets: matrixOf(space, targets), queries: queries && matrixOf(space, queries), count }
  const result = await findNeighbours(space, request)
  return (queries ?? targets).map((query, own) => {
    const all = targets.map((target, row) => [row, squaredDistance(query, target)])
    const sorted = all.filter(([row]) => queries || row !== own).toSorted((a, b) => a[1] - b[1])
    const expected = sorted.slice(0, count)
    const found = expected.map((_, rank) =>
      [result.rows, result.squaredDistances].map(({ items }) => items[own * count + rank]),
    )
    return { all, expected, found }
  })
}

test.each([
  ['near the centre', [0]],
  ['in tight clusters far from the centre', [-30_000, 10_000, 20_000]],
  ['among a few far outliers', [50, 50, 1e9, ...new Float64Array(700)]],
])('finds the nearest rows %s', (_, offsets) =>
  forAllKernelCases(
    cases,
    async (space, values, random) => {
      const draw = (rows) =>
        Array.from(
          { length: rows },
          (_item, row) => randomRows(random, 1, values.columns, offsets[row % offsets.length])[0],
        )
      const agree = (a, b) => Math.abs(a - b) <= 2e-6 * b
      for (const { all, expected, found } of await searchBothWays(space, values, draw)) {
        // Rows whose distances agree to float32's precision may come in either order.
        const wrong = found.filter(
          ([row, distance], rank) => !agree(distance, expected[rank][1]) || !agree(distance, all[row][1]),
        )
        expect(wrong).toEqual([])
        expect(new Set(found.map(([row]) => row)).size).toBe(found.length)
      }
    },
    30,
  ),
)

test('gives a tie to the earlier row, even among copies of the query', () =>
  forAllKernelCases(
    { ...cases, rows: size(1100, 2), columns: size(5), offset: fc.constantFrom(0, 5000) },
    async (space, values, random) => {
      const draw = (rows) =>
        Array.from({ length: rows }, () =>
          Array.from({ length: values.columns }, () => values.offset + random.below(3)),
        )
      for (const { expected, found } of await searchBothWays(space, values, draw))
        expect(found.join()).toBe(expected.join())
    },
    30,
  ))

test('reports progress, and answers every query of a long search', () =>
  Workspace.within({}, async (space) => {
    const line = Array.from({ length: 5003 }, (_, row) => [row])
    const search = searchNeighbours(space, { targets: matrixOf(space, line), count: 1 })
    const shares = []
    let step = await search.next()
    for (; !step.done; step = await search.next()) shares.push(step.value)
    expect(shares.length).toBeGreaterThan(1)
    expect(shares).toEqual(shares.toSorted((a, b) => a - b))
    expect([...step.value.rows.items]).toEqual(line.map(([row]) => Math.abs(row - 1)))
  }))

test('refuses more neighbours than there are rows, naming both numbers', () =>
  Workspace.within({}, async (space) => {
    const targets = matrixOf(space, [[0], [1], [2]])
    await expect(findNeighbours(space, { targets, count: 3 })).rejects.toThrow('3 neighbours among 2 rows')
  }))
