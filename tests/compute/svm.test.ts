import fc from 'fast-check'
import { expect, test } from 'vitest'
import { pairSolver } from '../../src/compute/dual-problem.ts'
import { KernelCache } from '../../src/compute/kernel-cache.ts'
import { kernelSums, KernelTargets, RADIAL } from '../../src/compute/kernel-rows.ts'
import { RowSums } from '../../src/compute/row-sums.ts'
import { sequence } from '../../src/core/random.ts'
import { expectClose } from '../support/close.ts'
import { forAllKernelCases, matrixOf, randomRows, size, squaredDistance } from '../support/kernels.ts'

const total = (values) => values.reduce((sum, value) => sum + value, 0)
const product = (a, b) => total(a.map((value, at) => value * b[at]))
const kernelValue = ({ degree, coef0 }, a, b) =>
  degree === RADIAL ? Math.exp(-squaredDistance(a, b)) : (product(a, b) + coef0) ** degree
const shape = fc.record({ degree: fc.constantFrom(RADIAL, RADIAL, 0, 1, 3), coef0: fc.constantFrom(0, 0.5) })
const nearRows = (random, rows, columns) =>
  randomRows(random, rows, columns).map((row) => row.map((value) => value / 4))

function drawTerms(random, rowCount) {
  const rows = random.permutation(rowCount).slice(0, random.below(rowCount + 1))
  return { rows, coefs: Float64Array.from(rows, () => random.normal()) }
}

const plainSum = (kind, data, { rows, coefs }, point) =>
  total(coefs.map((coef, at) => coef * kernelValue(kind, data[rows[at]], point)))

test('kernel sums match plain ones, for machines that share points', () =>
  forAllKernelCases(
    { kind: shape, rows: size(70), queries: size(300), columns: size(11), count: size(3) },
    async (space, { kind, rows, queries, columns, count }, random) => {
      const [data, asked] = [nearRows(random, rows, columns), nearRows(random, queries, columns)]
      const machines = Array.from({ length: count }, () => drawTerms(random, rows))
      const order = random.permutation(queries)
      const sums = await kernelSums(
        space,
        { shape: kind, matrix: matrixOf(space, data) },
        machines,
        order,
        matrixOf(space, asked),
      )
      expectClose(
        sums,
        machines.map((machine) => Array.from(order, (row) => plainSum(kind, data, machine, asked[row]))),
        2e-5,
      )
    },
    30,
  ))

test('a cache of any size adds the same rows', () =>
  forAllKernelCases(
    { kind: shape, rows: size(90), columns: size(7), bytes: size(30_000) },
    async (space, { kind, rows, columns, bytes }, random) => {
      const data = nearRows(random, rows, columns)
      const targets = await KernelTargets.of(
        space,
        { shape: kind, matrix: matrixOf(space, data) },
        sequence(rows),
      )
      const cache = new KernelCache(space, targets, bytes)
      for (let round = 0; round < 4; round++) {
        const terms = drawTerms(random, rows)
        const sums = space.allocate(Float64Array, targets.width)
        await cache.addTo(
          sums,
          Array.from(terms.rows, (point, at) => ({
            point,
            factor: terms.coefs[at],
            isLasting: point % 2 === 0,
          })),
        )
        expectClose(
          sums.items.subarray(0, rows),
          data.map((point) => plainSum(kind, data, terms, point)),
          2e-5,
        )
      }
    },
    30,
  ))

test('pair steps leave no feasible move that lowers the objective', () =>
  forAllKernelCases(
    { rows: size(25), columns: size(5), epsilon: fc.constantFrom(0, 0.3) },
    async (space, { rows, columns, epsilon }, random) => {
      const kind = { degree: RADIAL, coef0: 0 }
      const data = randomRows(random, rows, columns)
      const [targets, lows, highs] = [
        () => random.normal(),
        () => -random.below(3),
        () => random.below(3),
      ].map((draw) => Float64Array.from(data, draw))
      const problem = {
        rows: sequence(rows),
        lows,
        highs,
        epsilon,
        coefs: new Float64Array(rows),
        residuals: targets.slice(),
      }
      const solver = await pairSolver(space, { shape: kind, matrix: matrixOf(space, data) }, problem)
      expect(solver.step(1e-6, 1e6)).toBeLessThan(1e6)
      const { coefs } = problem
      const residuals = targets.map((target, row) => target - plainSum(kind, data, problem, data[row]))
      expectClose(problem.residuals, residuals, 1e-5)
      expectClose(total(coefs), 0, 1e-10)
      expect(coefs.every((coef, row) => coef >= lows[row] && coef <= highs[row])).toBe(true)
      const bestGain = (way) =>
        Math.max(
          ...coefs.map((coef, row) => {
            const moved = coef + way * 1e-9
            return moved < lows[row] || moved > highs[row]
              ? -Infinity
              : way * (residuals[row] - epsilon * Math.sign(moved))
          }),
        )
      expect(bestGain(1) + bestGain(-1)).toBeLessThan(2e-5)
    },
  ))

test('sums over chosen rows match plain ones', () =>
  forAllKernelCases(
    { rows: size(3000), columns: size(45) },
    async (space, { rows, columns }, random) => {
      const data = randomRows(random, rows, columns)
      const sums = await RowSums.upload(space, {
        rowCount: rows,
        count: columns,
        read: (column, into) => into.set(data.map((row) => row[column])),
      })
      const vector = Float64Array.from(data[0], () => random.normal())
      const chosen = drawTerms(random, rows)
      const factors = chosen.coefs.map((coef) => Math.max(coef, 0))
      const products = Array.from(chosen.rows, (row) => product(data[row], vector))
      expectClose(await sums.products(chosen.rows, vector), products, 1e-12)
      sums.choose(chosen.rows, factors)
      const terms = {
        plain: (value) => value,
        projected: (value, at) => value * products[at],
        squared: (value) => value * value,
      }
      for (const [mode, term] of Object.entries(terms)) {
        const wanted = vector.map((_, column) =>
          total(factors.map((factor, at) => factor * term(data[chosen.rows[at]][column], at))),
        )
        expectClose(await sums.sum(mode, vector), wanted, 1e-10)
      }
    },
    20,
  ))
