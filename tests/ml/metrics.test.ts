import { expect, test } from 'vitest'
import { adjustedRandScore } from '../../src/index.ts'
import { bestPairing } from '../../src/ml/metrics/pairing.ts'
import { regressionScores } from '../../src/ml/metrics/regression.ts'
import { expectClose } from '../support/close.ts'
import { fixture } from '../support/data.ts'

test('regression scores equal the worked example', () => {
  const { r2, mse, mae } = regressionScores(new Float64Array([3, -0.5, 2, 7]), [2.5, 0, 2, 8])
  expectClose([r2, mse, mae], [0.9486, 0.375, 0.5], 1e-4)
})

test('R² of a constant truth is 1 or 0, never NaN', () => {
  const truth = new Float64Array(3).fill(0.1)
  expect([truth, [0, 0, 0]].map((predicted) => regressionScores(truth, predicted).r2)).toEqual([1, 0])
})

test.each(fixture('metrics').agreements)(
  'adjusted Rand and best pairing %# equal scikit-learn and SciPy',
  (expected) => {
    const pairs = expected.counts.flatMap((line, row) =>
      line.flatMap((count, column) => Array.from({ length: count }, () => [row, column])),
    )
    const [first, second] = [0, 1].map((side) => pairs.map((pair) => pair[side]))
    expectClose(adjustedRandScore(first, second), expected.adjustedRand, 1e-10)
    const partners = bestPairing(expected.counts)
    const paired = partners.filter((column) => column >= 0)
    expect(new Set(paired).size).toBe(Math.min(expected.counts.length, expected.counts[0].length))
    expect(partners.reduce((sum, column, row) => sum + (expected.counts[row][column] ?? 0), 0)).toBe(
      expected.matched,
    )
  },
)
