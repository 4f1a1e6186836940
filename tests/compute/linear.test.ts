import fc from 'fast-check'
import { expect, test } from 'vitest'
import { factorCholesky, invertCholesky, logDeterminant, solveCholesky } from '../../src/compute/cholesky.ts'
import { startCoordinateDescent } from '../../src/compute/coordinate-descent.ts'
import { doubleRow, uploadDoubles, uploadRows } from '../../src/compute/double-matrix.ts'
import { linearLoss } from '../../src/compute/linear-loss.ts'
import { expectClose } from '../support/close.ts'
import { allPairs, dot, forAllKernelCases, randomRows, size, transpose } from '../support/kernels.ts'

const sum = (values) => values.reduce((total, value) => total + value, 0)
const listsOf = (matrix) => Array.from({ length: matrix.rows }, (_, row) => [...doubleRow(matrix, row)])

function designOf(space, rows) {
  const read = (column, into) => into.set(rows.map((row) => row[column]))
  return uploadDoubles(space, { rowCount: rows.length, count: rows[0].length, read })
}

function plainCholesky(matrix) {
  const factor = []
  for (const items of matrix) {
    const row = []
    for (const earlier of factor) row.push((items[row.length] - dot(row, earlier)) / earlier.at(-1))
    factor.push([...row, Math.sqrt(items[row.length] - dot(row, row))])
  }
  return factor
}

test('Cholesky matches the plain factor, and its solves undo the matrix', () =>
  forAllKernelCases(
    { side: size(75), count: size(6) },
    async (space, { side, count }, random) => {
      const roots = randomRows(random, side, side + 5)
      const matrix = allPairs(roots, roots)
      const lowerOnly = matrix.map((items, row) => items.map((item, column) => (column > row ? NaN : item)))
      const factor = uploadRows(space, lowerOnly)
      expect(await factorCholesky(space, factor)).toBe(true)
      const wanted = plainCholesky(matrix)
      expectClose(
        listsOf(factor).map((items, row) => items.slice(0, row + 1)),
        wanted,
        1e-10,
      )
      expectClose(await logDeterminant(factor), 2 * sum(wanted.map((row) => Math.log(row.at(-1)))), 1e-10)

      const unknowns = randomRows(random, count, side)
      const vectors = uploadRows(space, allPairs(unknowns, matrix))
      await solveCholesky(space, factor, vectors)
      expectClose(listsOf(vectors), unknowns, 1e-9)
      const identity = matrix.map((items, row) => items.map((_, column) => Number(row === column)))
      expectClose(allPairs(listsOf(await invertCholesky(space, factor)), matrix), identity, 1e-9)
    },
    25,
  ))

test('Cholesky refuses a matrix with a row that follows from others', () =>
  forAllKernelCases(
    { side: size(70, 2) },
    async (space, { side }, random) => {
      const roots = randomRows(random, side, side + 5)
      const tripled = roots[0].map((item) => 3 * item)
      const dependent = roots.with(-1, tripled)
      expect(await factorCholesky(space, uploadRows(space, allPairs(dependent, dependent)))).toBe(false)
    },
    10,
  ))

test('sweeps of coordinate descent match plain ones, on tall and wide data', () =>
  forAllKernelCases(
    { rows: size(40), columns: size(40), l1: size(4, 0), l2: size(2, 0), positive: fc.boolean() },
    async (space, { rows, columns, ...penalty }, random) => {
      const [target, ...byColumn] = randomRows(random, columns + 1, rows)
      if (columns > 2) byColumn[1].fill(0)
      const data = await designOf(space, transpose(byColumn))
      const descent = await startCoordinateDescent(space, data, Float64Array.from(target))
      const coefficients = byColumn.map(() => 0)
      const residuals = () => transpose(byColumn).map((row, at) => target[at] - dot(row, coefficients))
      for (let sweep = 0; sweep < 3; sweep++) {
        const before = [...coefficients]
        for (const [index, column] of byColumn.entries()) {
          coefficients[index] = 0
          const pull = dot(column, residuals())
          const excess = (penalty.positive ? pull : Math.abs(pull)) - penalty.l1
          if (excess > 0)
            coefficients[index] = (Math.sign(pull) * excess) / (dot(column, column) + penalty.l2)
        }
        const largestMove = Math.max(...coefficients.map((value, at) => Math.abs(value - before[at])))
        expectClose(await descent.sweep(penalty), largestMove, 1e-9)
      }
      expectClose(descent.coefficients(), coefficients, 1e-9)
      expectClose(await descent.pulls(), allPairs([residuals()], byColumn), 1e-9)
    },
    30,
  ))

/** Each gives a row's loss, and its slope along each score. */
const plainLikelihoods = {
  logit([score], truth) {
    const chance = 1 / (1 + Math.exp(-score))
    return { loss: Math.log1p(Math.exp(truth ? -score : score)), slopes: [chance - truth] }
  },
  softmax(scores, truth) {
    const total = sum(scores.map(Math.exp))
    const slopes = scores.map((score, index) => Math.exp(score) / total - Number(index === truth))
    return { loss: Math.log(total) - scores[truth], slopes }
  },
  poisson([score], count) {
    const mean = Math.exp(score)
    return { loss: mean - count + (count && count * Math.log(count / mean)), slopes: [mean - count] }
  },
  negativeBinomial([score], count, shape) {
    const mean = Math.exp(score)
    const ways = sum(Array.from({ length: count }, (_, index) => Math.log((shape + index) / (index + 1))))
    const loss = -ways - shape * Math.log(shape / (shape + mean)) - count * Math.log(mean / (shape + mean))
    return { loss, slopes: [(shape * (mean - count)) / (shape + mean)] }
  },
}

test.each(Object.keys(plainLikelihoods))('the %s loss and its slopes match plain sums', (likelihood) =>
  forAllKernelCases(
    {
      rows: fc.oneof(size(9), size(1500)),
      columns: size(13),
      classes: size(11, 3),
      shape: fc.constantFrom(0.05, 1, 7.5, 300),
    },
    async (space, { rows, columns, classes, shape }, random) => {
      const outputs = likelihood === 'softmax' ? classes : 1
      const items = randomRows(random, rows, columns)
      const coefficients = randomRows(random, outputs, columns).map((row) => row.map((item) => item / 2))
      const targetCount = { logit: 2, softmax: classes }[likelihood] ?? 20
      const targets = items.map(() => random.below(targetCount))
      const weights = Float64Array.from(items, () => random.below(4) / rows)
      const scores = allPairs(items, coefficients)
      const plainAt = (own) => scores.map((row, at) => plainLikelihoods[likelihood](row, targets[at], own))
      const totalAt = (own) => sum(plainAt(own).map(({ loss }, row) => loss * weights[row]))

      const data = await designOf(space, items)
      const lossAt = linearLoss(space, { data, likelihood, outputs, targets, weights })
      // Twice, since the second must not add to the first.
      await lossAt(new Float64Array(outputs * columns).fill(1), shape)
      const { loss, gradient, shapeSlope } = await lossAt(Float64Array.from(coefficients.flat()), shape)
      const slopes = plainAt(shape).map((row, at) => row.slopes.map((slope) => slope * weights[at]))
      expectClose(loss, totalAt(shape), 1e-11)
      expectClose(gradient, allPairs(transpose(slopes), transpose(items)), 1e-11)
      const nudge = 1e-4
      const rise = totalAt(shape * Math.exp(nudge)) - totalAt(shape * Math.exp(-nudge))
      expectClose(shapeSlope, rise / (2 * nudge), 1e-7)
    },
    20,
  ),
)
