import fc from 'fast-check'
import { expect, test } from 'vitest'
import { wasmCentreAssigner } from '../../src/compute/centre-assigner.ts'
import { seedingTrials } from '../../src/compute/seeding-trials.ts'
import { expectClose } from '../support/close.ts'
import { forAllKernelCases, matrixOf, randomRows, size, squaredDistance } from '../support/kernels.ts'

const nearest = (point, centres) => Math.min(...centres.map((centre) => squaredDistance(point, centre)))

// Far from the origin, the dot-product form of a distance loses all its digits.
const cases = {
  rows: size(900),
  columns: size(19),
  count: fc.oneof(size(21), size(150)),
  offset: fc.constantFrom(0, 3000),
}

test('the assigner agrees with brute force while the centres drift', () =>
  forAllKernelCases(cases, async (space, { rows, columns, count, offset }, random) => {
    const points = randomRows(random, rows, columns, offset)
    let centres = randomRows(random, count, columns, offset)
    const assigner = wasmCentreAssigner(space, matrixOf(space, points), count)
    let before = new Int32Array(rows).fill(-1)
    for (const drift of [0.3, 0.05, 0.3, 0.05, 0.01, 0]) {
      const { changed, counts, sums } = await assigner.assign(centres)
      const labels = await assigner.labels()
      const least = points.map((point) => nearest(point, centres))
      expectClose(
        points.map((point, row) => squaredDistance(point, centres[labels[row]])),
        least,
        1e-6,
      )
      expectClose(await assigner.distances(), least, 1e-5)
      expect(changed).toBe(labels.filter((label, row) => label !== before[row]).length)
      centres.forEach((centre, index) => {
        const members = points.filter((_, row) => labels[row] === index)
        expect(counts[index]).toBe(members.length)
        expectClose(
          sums[index],
          centre.map((_, column) => members.reduce((sum, point) => sum + point[column], 0)),
          1e-9,
        )
      })
      before = labels
      centres = centres.map((centre) => centre.map((value) => Math.fround(value + drift * random.normal())))
    }
  }))

test('seeding adopts the candidate that brute force does, and draws rows by their distance', () =>
  forAllKernelCases(
    { rows: size(6000, 9), columns: size(19), width: size(9) },
    async (space, { rows, columns, width }, random) => {
      const points = randomRows(random, rows, columns)
      const trials = seedingTrials(space, matrixOf(space, points), width)
      const chosen = []
      const distancesWith = (centres) => points.map((point) => nearest(point, centres))
      const total = (values) => values.reduce((sum, value) => sum + value, 0)
      for (let round = 0; round < 3; round++) {
        const candidates = Array.from({ length: width }, () => random.below(rows))
        const least = Math.min(...candidates.map((row) => total(distancesWith([...chosen, points[row]]))))
        chosen.push(points[await trials.adoptBest(candidates)])
        const distances = distancesWith(chosen)
        expectClose(total(distances), least, 1e-6)
        const share = random.uniform()
        const row = trials.rowAt(share)
        expect(total(distances.slice(0, row)) / least).toBeLessThanOrEqual(share + 1e-6)
        expect(total(distances.slice(0, row + 1)) / least).toBeGreaterThanOrEqual(share - 1e-6)
      }
    },
    30,
  ))

test('a tie goes to the first centre, whichever group it is in', () =>
  forAllKernelCases({ count: size(70, 2), columns: size(9) }, async (space, { count, columns }, random) => {
    const onGrid = (rows) =>
      Array.from({ length: rows }, () => Array.from({ length: columns }, () => random.below(3)))
    const points = onGrid(300)
    const assigner = wasmCentreAssigner(space, matrixOf(space, points), count)
    const centres = onGrid(count)
    for (let round = 0; round < 6; round++) {
      await assigner.assign(centres)
      const firstNearest = (point) => {
        const distances = centres.map((centre) => squaredDistance(point, centre))
        return distances.indexOf(Math.min(...distances))
      }
      expect([...(await assigner.labels())]).toEqual(points.map(firstNearest))
      centres[random.below(count)] = onGrid(1)[0]
    }
  }))
