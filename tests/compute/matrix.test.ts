import { expect, test } from 'vitest'
import { centredFrame, uploadMatrix } from '../../src/compute/matrix.ts'
import { forAllKernelCases, randomRows, rowsOf, size } from '../support/kernels.ts'

test('uploadMatrix centres in float64, rounds once, and leaves the padding zero', () =>
  forAllKernelCases({ rowCount: size(3000), count: size(37) }, async (space, { rowCount, count }, random) => {
    const rows = randomRows(random, rowCount, count).map((row) => row.map((value) => value + 1e9))
    const frame = { offsets: new Float64Array(count).fill(1e9), scale: 0.25 }
    const read = (column, into) => into.set(rows.map((row) => row[column]))
    const matrix = await uploadMatrix(space, { rowCount, count, read }, frame)
    const expected = rows.map((row) => row.map((value) => Math.fround((value - 1e9) * 0.25)))
    expect(JSON.stringify(rowsOf(matrix))).toBe(JSON.stringify(expected))
    expect(matrix.values.items.filter(Boolean).length).toBe(expected.flat().filter(Boolean).length)
  }))

test.each([1e-100, 1e-7, 1, 3, 1e100])(
  'centredFrame brings a reach of %d to between a half and one',
  (reach) => {
    const { scale } = centredFrame([{ mean: 0, min: -reach, max: reach / 2 }])
    expect(reach * scale).toBeGreaterThanOrEqual(0.5)
    expect(reach * scale).toBeLessThanOrEqual(1)
    expect(Number.isInteger(Math.log2(scale))).toBe(true)
  },
)
