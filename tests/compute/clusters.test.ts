import fc from 'fast-check'
import { expect, test } from 'vitest'
import { gaussianLinks, slowestModes } from '../../src/compute/graph-modes.ts'
import { MixtureRows } from '../../src/compute/mixture-rows.ts'
import { findNeighbours, finishSearch } from '../../src/compute/neighbours.ts'
import { silhouettesOf } from '../../src/compute/silhouettes.ts'
import { partitionOf } from '../../src/ml/metrics/separation.ts'
import { expectClose } from '../support/close.ts'
import { dot, forAllKernelCases, matrixOf, randomRows, size, squaredDistance } from '../support/kernels.ts'

const sum = (values) => values.reduce((total, value) => total + value, 0)

test('shares and moments of a mixture equal plain sums', () =>
  forAllKernelCases(
    { rowCount: size(700), columns: size(7), count: size(5), isFull: fc.boolean() },
    async (space, { rowCount, columns, count, isFull }, random) => {
      const rows = randomRows(random, rowCount, columns)
      const source = {
        rowCount,
        count: columns,
        read: (column, into) => into.set(rows.map((row) => row[column])),
      }
      const mixture = await MixtureRows.open(space, source, count, isFull)
      const means = randomRows(random, count, columns)
      const factors = randomRows(random, count, isFull ? columns * columns : columns)
      const [heights] = randomRows(random, 1, count)
      const gapsOf = (row, index) => row.map((value, column) => value - means[index][column])
      const whiten = (gaps, factor) =>
        gaps.map((gap, line) =>
          isFull ? dot(gaps.slice(0, line + 1), factor.slice(line * columns)) : gap * factor[line],
        )
      const densities = rows.map((row) =>
        factors.map((factor, index) =>
          Math.exp(heights[index] - sum(whiten(gapsOf(row, index), factor).map((gap) => gap * gap)) / 2),
        ),
      )
      await mixture.share({ means, factors, heights })
      expectClose(
        mixture.logDensities,
        densities.map((own) => Math.log(sum(own))),
        1e-10,
      )
      for (const [index, { mass, sums, products }] of (await mixture.moments(means)).entries()) {
        const shares = densities.map((own) => own[index] / sum(own))
        const weighed = (term) =>
          dot(
            shares,
            rows.map((row) => term(gapsOf(row, index))),
          )
        const productOf = (line, column) => (column > line ? 0 : weighed((gaps) => gaps[line] * gaps[column]))
        const lines = [...means[0].keys()]
        expectClose(mixture.sharesIn(index), shares, 1e-10)
        expectClose([mass, sums], [sum(shares), lines.map((line) => weighed((gaps) => gaps[line]))], 1e-9)
        expectClose(
          products,
          lines.map((line) => (isFull ? lines : [line]).map((column) => productOf(line, column))),
          1e-9,
        )
      }
    },
    25,
  ))

test('silhouettes equal their definition, with noise and empty clusters', () =>
  forAllKernelCases(
    { rowCount: size(200, 3), columns: size(9), count: size(6, 2) },
    async (space, { rowCount, columns, count }, random) => {
      const rows = randomRows(random, rowCount, columns)
      const codes = Int32Array.from(rows, (_, row) =>
        row < 2 ? 2 * row : Math.max(2 * random.below(count + 1) - 2, -1),
      )
      const partition = partitionOf(codes)
      const asked = [...partition.members].filter((row) => row % 3 === 0)
      const plain = asked.map((row) => {
        const totalTo = (code) =>
          sum(
            rows
              .filter((_, other) => codes[other] === code)
              .map((other) => Math.sqrt(squaredDistance(rows[row], other))),
          )
        const within = totalTo(codes[row]) / (partition.sizes[codes[row]] - 1)
        const rival = Math.min(
          ...[...partition.filled]
            .filter((code) => code !== codes[row])
            .map((code) => totalTo(code) / partition.sizes[code]),
        )
        return (rival - within) / Math.max(rival, within) || 0
      })
      expectClose(await silhouettesOf(space, matrixOf(space, rows), partition, asked), plain, 1e-5)
    },
    30,
  ))

test('the modes of Gaussian links are eigenvectors of the plain walk, at right angles', () =>
  forAllKernelCases(
    { rowCount: size(220, 2), columns: size(6, 2), wanted: size(14) },
    async (space, { rowCount, columns, wanted }, random) => {
      const rows = randomRows(random, rowCount, columns)
      const points = matrixOf(space, rows)
      const { squaredDistances } = await findNeighbours(space, { targets: points, count: 1 })
      const links = await gaussianLinks(space, points, 0.4, squaredDistances)
      const { values, vectors, converged } = await finishSearch(
        slowestModes(space, links, Math.min(wanted, rowCount), random),
      )
      const weights = rows.map((row) =>
        rows.map((other) => (row === other ? 0 : Math.exp(-0.4 * squaredDistance(row, other)))),
      )
      const degrees = weights.map(sum)
      expect(converged).toBe(true)
      expectClose(values[0], 1, 1e-9)
      vectors.forEach((vector, mode) => {
        const weighed = degrees.map((degree, row) => degree * vector[row])
        expectClose(
          weights.map((own) => dot(own, vector)),
          weighed.map((value) => values[mode] * value),
          1e-4,
        )
        expectClose(
          vectors.map((other) => dot(weighed, other)),
          vectors.map((other) => Number(other === vector)),
          1e-4,
        )
      })
    },
    25,
  ))
