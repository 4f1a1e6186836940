import fc from 'fast-check'
import { test } from 'vitest'
import { startCoordinateDescent } from '../../src/compute/coordinate-descent.ts'
import { doubleRow, uploadDoubles } from '../../src/compute/double-matrix.ts'
import { linearLoss, linearLossByProducts } from '../../src/compute/linear-loss.ts'
import { columnSquares, sparseProducts } from '../../src/compute/sparse-products.ts'
import { startSparseDescent } from '../../src/compute/sparse-solvers.ts'
import { uploadSparse } from '../../src/ml/text/sparse-design.ts'
import { expectClose } from '../support/close.ts'
import { allPairs, dot, forAllKernelCases, randomRows, size, transpose } from '../support/kernels.ts'

const sourceOf = (columns) => ({
  rowCount: columns[0].length,
  count: columns.length,
  read: (at, into) => into.set(columns[at]),
})

/** A weighted, centred design, and its columns written out. */
async function drawDesign(space, random, { rows, columns }) {
  const given = randomRows(random, columns, rows).map((column) =>
    column.map((value) => (value > 0.5 ? value : 0)),
  )
  const roots = Float64Array.from({ length: rows }, () => 0.5 + random.uniform())
  const weights = roots.map((root) => root * root)
  const offsets = Float64Array.from(given, (column) => dot(column, weights) / dot(roots, roots))
  const design = await uploadSparse(space, sourceOf(given), { offsets, roots })
  return {
    design,
    full: given.map((column, at) => column.map((value, row) => (value - offsets[at]) * roots[row])),
  }
}

const shape = { rows: size(70, 2), columns: size(30) }
const vectorsOf = (random, count, length) =>
  randomRows(random, count, length).map((row) => Float64Array.from(row))

test('products either way, squares and the Gram matrix', () =>
  forAllKernelCases({ ...shape, count: size(9) }, async (space, sizes, random) => {
    const { design, full } = await drawDesign(space, random, sizes)
    const products = sparseProducts(space, design)
    const [across, down] = [
      vectorsOf(random, sizes.count, sizes.columns),
      vectorsOf(random, sizes.count, sizes.rows),
    ]
    expectClose(await products.times(across), allPairs(across, transpose(full)), 1e-12)
    expectClose(await products.transposed().times(down), allPairs(down, full), 1e-12)
    expectClose(
      await columnSquares(space, design),
      full.map((column) => dot(column, column)),
      1e-12,
    )
    const gram = await products.gram()
    expectClose(
      full.map((_, row) => doubleRow(gram, row)),
      allPairs(full, full),
      1e-12,
    )
  }))

test('coordinate descent moves as it does on full columns', () =>
  forAllKernelCases({ ...shape, positive: fc.boolean() }, async (space, sizes, random) => {
    const { design, full } = await drawDesign(space, random, sizes)
    const { roots } = design
    const [given] = vectorsOf(random, 1, sizes.rows)
    const target = given.map((value, row) => value - (roots[row] * dot(roots, given)) / dot(roots, roots))
    const penalty = { l1: 0.3, l2: 0.1, positive: sizes.positive }
    const after = async (descent) => [
      await descent.sweep(penalty),
      await descent.sweep(penalty),
      descent.coefficients(),
      await descent.pulls(),
    ]
    const dense = await startCoordinateDescent(space, await uploadDoubles(space, sourceOf(full)), target)
    expectClose(await after(await startSparseDescent(space, design, target)), await after(dense), 1e-10)
  }))

test('every likelihood has the loss and slopes that it has on full columns', () =>
  forAllKernelCases(
    { ...shape, likelihood: fc.constantFrom('logit', 'softmax', 'poisson', 'negativeBinomial') },
    async (space, { likelihood, ...sizes }, random) => {
      const { design, full } = await drawDesign(space, random, sizes)
      const outputs = likelihood === 'softmax' ? 5 : 1
      const observed = {
        likelihood,
        outputs,
        targets: full[0].map(() => random.below(5)),
        weights: design.roots,
      }
      const point = vectorsOf(random, 1, outputs * sizes.columns)[0].map((value) => value / 5)
      const dense = linearLoss(space, { ...observed, data: await uploadDoubles(space, sourceOf(full)) })
      const sparse = linearLossByProducts(space, sparseProducts(space, design), observed)
      expectClose(Object.values(await sparse(point, 2)), Object.values(await dense(point, 2)), 1e-10)
    },
  ))
