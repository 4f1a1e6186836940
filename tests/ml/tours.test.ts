import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { Pacer } from '../../src/core/pacer.ts'
import { Random, sequence } from '../../src/core/random.ts'
import { findTour, tableFrom } from '../../src/index.ts'
import { planePoints } from '../../src/ml/plane/points.ts'
import { atlasOf } from '../../src/ml/tours/atlas.ts'
import { cross } from '../../src/ml/tours/genetic.ts'
import { untangle } from '../../src/ml/tours/loop.ts'
import { fixture } from '../support/data.ts'
import { refusal } from '../support/refusals.ts'

const proved = fixture('tours')
const METHODS = ['antColony', 'tabu', 'genetic']

const tableOf = (points) => tableFrom({ x: points.map(([x]) => x), y: points.map(([, y]) => y) })
const between = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1])
const legsOf = (points, order) =>
  Array.from(order, (row, stop) => between(points[order.at(stop - 1)], points[row]))
const total = (legs) => legs.reduce((sum, leg) => sum + leg, 0)
const sorted = (rows) => [...rows].sort((a, b) => a - b)
const scattered = (count, random) => Array.from({ length: count }, () => [random.uniform(), random.uniform()])

function bruteForce([home, ...others]) {
  const onward = (here, left) =>
    left.length === 0
      ? between(here, home)
      : Math.min(...left.map((next, at) => between(here, next) + onward(next, left.toSpliced(at, 1))))
  return onward(home, others)
}

describe.each(METHODS)('%s', (method) => {
  test('finds what brute force does, with ties, repeats and points in line', async () => {
    const place = fc.tuple(fc.nat(6), fc.nat(6))
    const sets = fc
      .array(place, { minLength: 3, maxLength: 8 })
      .filter((points) => new Set(points.map(String)).size >= 3)
    const property = fc.asyncProperty(sets, fc.boolean(), async (points, polish) => {
      const tour = await findTour(tableOf(points), { method, polish })
      expect(sorted(tour.rows)).toEqual([...points.keys()])
      expect(tour.length).toBeCloseTo(bruteForce(points), 9)
      legsOf(points, tour.rows).forEach((leg, stop) => expect(tour.legs[stop]).toBeCloseTo(leg, 9))
      expect(total(tour.legs)).toBeCloseTo(tour.length, 9)
    })
    await fc.assert(property, { numRuns: 60, seed: 1 })
  })

  test('goes round a shuffled circle, and proves it', async () => {
    const turns = [...new Random(1).permutation(60)].map((step) => (2 * Math.PI * step) / 60)
    const tour = await findTour(tableOf(turns.map((turn) => [Math.cos(turn), Math.sin(turn)])), { method })
    expect(tour.length).toBeCloseTo(120 * Math.sin(Math.PI / 60), 9)
    expect(tour.isProvedShortest).toBe(true)
  })

  test('covers a grid of 6 by 6 in unit steps', async () => {
    const grid = [...sequence(36)].map((at) => [at % 6, Math.floor(at / 6)])
    expect((await findTour(tableOf(grid), { method })).length).toBeCloseTo(36, 9)
  })

  test.each([
    ['scattered30', 0],
    ['globe40', 0],
    ['clumps60', 0.02],
    ['scattered100', 0.02],
    ['iris', 0.02],
  ])('on %s is within %d of the tour that integer programming proves shortest', async (name, slack) => {
    const { x, y, distance, shortest } = proved[name]
    const tour = await findTour(tableFrom({ x, y }), { method, distance })
    expect(sorted(tour.rows)).toEqual([...x.keys()])
    expect(tour.length / shortest).toBeGreaterThan(1 - 1e-9)
    expect(tour.length / shortest).toBeLessThan(1 + 1e-9 + slack)
    expect(tour.lowerBound / shortest).toBeLessThan(1 + 1e-9)
    expect(tour.lowerBound / shortest).toBeGreaterThan(0.9)
  })

  test('follows its seed, and not the unit', async () => {
    const points = scattered(40, new Random(2))
    const rowsOf = async (seed, unit) => {
      const table = tableOf(points.map(([x, y]) => [x * unit, y * unit]))
      return (await findTour(table, { method, seed, rounds: 5, polish: false })).rows
    }
    const first = await rowsOf(1, 1)
    for (const unit of [1, 2 ** 400, 2 ** -400]) expect(await rowsOf(1, unit)).toEqual(first)
    expect(await rowsOf(2, 1)).not.toEqual(first)
  })

  test('can be cancelled', async () => {
    const { x, y } = proved.scattered100
    const search = findTour(tableFrom({ x, y }), { method, rounds: 1e6, signal: AbortSignal.timeout(150) })
    expect((await refusal(search)).code).toBe('cancelled')
  })
})

test.each(['antColony', 'genetic'])(
  '%s comes within a tenth of the shortest without 2-opt',
  async (method) => {
    const { x, y, shortest } = proved.scattered30
    const lengthAfter = async (rounds) =>
      (await findTour(tableFrom({ x, y }), { method, polish: false, rounds })).length
    expect(await lengthAfter(1)).toBeGreaterThan(1.1 * shortest)
    expect(await lengthAfter(null)).toBeLessThan(1.1 * shortest)
  },
)

test('an untangled tour is shortened by turning no stretch round', async () => {
  const random = new Random(3)
  for (let count = 4; count < 40; count++) {
    const points = scattered(count, random)
    const atlas = await atlasOf(planePoints('', tableOf(points), { x: null, y: null }), 'plane', new Pacer())
    const order = random.permutation(count)
    untangle(atlas, order)
    expect(sorted(order)).toEqual([...points.keys()])
    const turned = [...points.keys()].flatMap((to) =>
      [...sequence(to)].map((from) => {
        const other = order.slice()
        other.subarray(from, to + 1).reverse()
        return total(legsOf(points, other))
      }),
    )
    expect(Math.min(...turned)).toBeGreaterThan(total(legsOf(points, order)) - 1e-9)
  }
})

test("order crossover keeps a stretch of one parent, and the other's order", () => {
  const cuts = [2, 4]
  const child = cross(Int32Array.of(0, 1, 2, 3, 4, 5, 6), Int32Array.of(3, 6, 0, 4, 5, 2, 1), {
    below: () => cuts.pop(),
  })
  expect([...child]).toEqual([2, 3, 4, 5, 1, 6, 0])
})

test('finds the longitude and latitude by name, and leaves out rows without them', async () => {
  const table = tableFrom({ people: [1, 2, 3, 4, 5], lat: [0, 90, null, 0, 90], lon: [0, 0, 5, 90, 70] })
  const { rows, length, warnings } = await findTour(table, { distance: 'globe' })
  expect(sorted(rows)).toEqual([0, 1, 3, 4])
  expect(length).toBeCloseTo(1.5 * Math.PI * 6371.0088, 6)
  expect(warnings.map(({ message }) => message)).toEqual(['Left out 1 row without "lon" or "lat".'])
})

test('warns of lopsided columns and of a tour worse than the baseline', async () => {
  const { x, y } = proved.scattered100
  const table = tableFrom({ x, y: y.map((value) => value * 100) })
  const { warnings } = await findTour(table, { method: 'genetic', polish: false, rounds: 2 })
  expect(warnings.map(({ code }) => code)).toEqual(['unscaled', 'poor-tour'])
})

test.each([
  [{ x: [1, 2, 3], name: ['a', 'b', 'c'] }, {}, /two number columns.*has 1/],
  [{ x: [1, 2, 3], y: [1, 2, 3], name: ['a', 'b', 'c'] }, { y: 'name' }, /needs numbers, but "name"/],
  [{ x: [1, 2, 3], y: [1, 2, 3] }, { x: 'z' }, /no column "z"/],
  [{ x: [0, 0, 0, 1], y: [0, 0, 0, 1] }, {}, /at least 3 different places.*give 2/],
  [{ x: [1, NaN], y: [NaN, 1] }, {}, /No row has both/],
  [{ x: [1, 2, 3], y: [1, 2, 91] }, { distance: 'globe' }, /latitude is from -90 to 90/],
  [{ x: [1, 2, 1e200], y: [1, 2, 3] }, {}, /Scale it first/],
  [{ x: [...sequence(1001)], y: [...sequence(1001)] }, {}, /at most 1,000 rows; the table has 1,001/],
  [{ x: [1, 2, 3], y: [1, 2, 3] }, { method: 'bees' }, /method must be/],
  [{ x: [1, 2, 3], y: [1, 2, 3] }, { ants: 3 }, /no parameter "ants"/],
])('refuses bad input %#', async (columns, options, message) => {
  expect((await refusal(findTour(tableFrom(columns), options))).message).toMatch(message)
})
