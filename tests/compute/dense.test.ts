import fc from 'fast-check'
import { expect, test } from 'vitest'
import { doubleProducts, singleProducts } from '../../src/compute/data-products.ts'
import { doubleRow, uploadRows } from '../../src/compute/double-matrix.ts'
import { leadingEigenpairs } from '../../src/compute/eigen.ts'
import { Multiplier, transposed } from '../../src/compute/gemm.ts'
import { allocateMatrix } from '../../src/compute/matrix.ts'
import { multiplyRounded } from '../../src/compute/rounded-gemm.ts'
import { expectClose } from '../support/close.ts'
import {
  allPairs,
  dot,
  forAllKernelCases,
  matrixOf,
  randomRows,
  rowsOf,
  size,
  transpose,
} from '../support/kernels.ts'

const dotInFloat32 = (a, b) => a.reduce((sum, value, at) => Math.fround(sum + Math.fround(value * b[at])), 0)

test.each([
  ['small', 19, 19, 19],
  ['many blocks', 300, 30, 300],
  ['deep', 13, 5000, 21],
])('multiply gives the bits of a plain float32 loop, transposed or not: %s', (_, rows, depth, columns) =>
  forAllKernelCases(
    {
      rows: size(rows),
      depth: size(depth),
      columns: size(columns),
      flipLeft: fc.boolean(),
      flipRight: fc.boolean(),
    },
    async (space, { rows, depth, columns, flipLeft, flipRight }, random) => {
      const [left, right] = [randomRows(random, rows, depth), randomRows(random, depth, columns)]
      const operand = (items, flip) =>
        flip ? transposed(matrixOf(space, transpose(items))) : matrixOf(space, items)
      const out = allocateMatrix(space, rows, columns)
      const multiplier = new Multiplier(space)
      // Twice, since the second must overwrite the first.
      await multiplier.multiply(operand(left, !flipLeft), operand(right, !flipRight), out)
      await multiplier.multiply(operand(left, flipLeft), operand(right, flipRight), out)
      const wanted = allPairs(left, transpose(right), dotInFloat32)
      expect(JSON.stringify(rowsOf(out))).toBe(JSON.stringify(wanted))
      expect(out.values.items.filter(Boolean).length).toBe(wanted.flat().filter(Boolean).length)
    },
    30,
  ),
)

test.each([
  ['small', 19, 19, 19],
  ['many blocks', 150, 30, 150],
  ['deep', 13, 5000, 21],
])(
  'a product from 16-bit integers is as close as it says, whatever the units: %s',
  (_, rows, depth, columns) =>
    forAllKernelCases(
      {
        rows: size(rows),
        depth: size(depth),
        columns: size(columns),
        flipLeft: fc.boolean(),
        flipRight: fc.boolean(),
      },
      async (space, { rows, depth, columns, flipLeft, flipRight }, random) => {
        const vectors = (count) =>
          randomRows(random, count, depth).map((row, at) =>
            row.map((value) => value * [1, 2 ** 20, 0, 2 ** -20][at % 4]),
          )
        const [left, right] = [vectors(rows), vectors(columns)]
        // A short batch leaves rows of an earlier one behind it.
        const stored = (items) => ({
          ...matrixOf(space, [...items, items[0].map(() => 7)]),
          rows: items.length,
        })
        const out = allocateMatrix(space, rows, columns)
        await multiplyRounded(
          space,
          flipLeft ? transposed(stored(transpose(left))) : stored(left),
          flipRight ? transposed(matrixOf(space, right)) : stored(transpose(right)),
          out,
        )
        const found = rowsOf(out)
        const excesses = left.flatMap((a, row) =>
          right.map(
            (b, at) => Math.abs(found[row][at] - dot(a, b)) - 7e-5 * Math.sqrt(dot(a, a) * dot(b, b)),
          ),
        )
        expect(Math.max(...excesses)).toBeLessThanOrEqual(0)
      },
      30,
    ),
)

test.each([
  ['float32', 2500, 23, 2e-4],
  ['float32', 21, 300, 2e-5],
  ['float64', 2500, 23, 1e-12],
])(
  'the Gram matrix and projections in %s match plain sums, up to %d × %d',
  (precision, rows, columns, tolerance) =>
    forAllKernelCases(
      { rows: size(rows), columns: size(columns), count: size(9), flip: fc.boolean() },
      async (space, { rows, columns, count, flip }, random) => {
        const items = randomRows(random, rows, columns)
        const stored = flip ? transpose(items) : items
        const products =
          precision === 'float32'
            ? singleProducts(space, matrixOf(space, stored))
            : doubleProducts(space, uploadRows(space, stored))
        const data = flip ? products.transposed() : products
        const gram = await data.gram()
        const wanted = allPairs(transpose(items), transpose(items)).map((row, index) =>
          row.slice(0, index + 1),
        )
        expectClose(
          wanted.map((row, index) => doubleRow(gram, index).slice(0, row.length)),
          wanted,
          tolerance,
        )
        const vectors = randomRows(random, count, columns)
        expectClose(await data.times(vectors), allPairs(vectors, items), tolerance)
      },
      20,
    ),
)

test.each([
  [12, 150],
  [290, 6],
])('leadingEigenpairs recovers a known spectrum, with ties and zeros, up to size %d', (most, runs) =>
  forAllKernelCases(
    { order: size(most, most > 100 ? 130 : 1), count: size(19), levels: size(40), turns: size(4, 0) },
    async (space, { order, count, levels, turns }, random) => {
      const spectrum = Array.from({ length: order }, () => random.below(levels))
      let matrix = spectrum.map((value, row) => spectrum.map((_, column) => (row === column ? value : 0)))
      for (let turn = 0; turn < turns; turn++) {
        const [normal] = randomRows(random, 1, order)
        const reflect = (row) => {
          const along = (2 * dot(row, normal)) / dot(normal, normal)
          return row.map((value, index) => value - along * normal[index])
        }
        matrix = transpose(matrix.map(reflect)).map(reflect)
      }
      const lower = matrix.map((row, index) => row.map((value, column) => (column > index ? NaN : value)))
      const pairs = await leadingEigenpairs(space, uploadRows(space, lower), Math.min(count, order))
      const vectors = pairs.map(({ vector }) => vector)
      expectClose(
        pairs.map(({ value }) => value),
        spectrum.toSorted((a, b) => b - a).slice(0, count),
        1e-12,
      )
      expectClose(
        allPairs(vectors, vectors),
        allPairs(vectors, vectors, (a, b) => Number(a === b)),
        1e-12,
      )
      const stretched = pairs.map(({ value, vector }) => vector.map((item) => item * value))
      expectClose(allPairs(vectors, matrix), stretched, 1e-12)
    },
    runs,
  ),
)
