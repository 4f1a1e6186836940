import { describe, expect, test } from 'vitest'
import { classScores } from '../../src/ml/metrics/classification.ts'
import { contingency } from '../../src/ml/metrics/contingency.ts'
import { calibration, logLoss } from '../../src/ml/metrics/probability.ts'
import { areasOf, countsAbove, sweepOf } from '../../src/ml/metrics/ranking.ts'
import { expectClose } from '../support/close.ts'
import { fixture } from '../support/data.ts'

const listed = ({ precision, recall, f1 }) => [precision, recall, f1]

describe.each(fixture('classification').cases)('$name', (expected) => {
  const { actual, predicted, counts, votes } = expected
  const probabilities = counts.map((column) => Float64Array.from(column, (count) => count / votes))

  test('scores of the predicted classes equal scikit-learn’s', () => {
    const scores = classScores(contingency(actual, counts.length, predicted, counts.length))
    for (const key of ['accuracy', 'balancedAccuracy', 'mcc']) expectClose(scores[key], expected[key], 1e-10)
    for (const key of ['macro', 'micro', 'weighted']) expectClose(listed(scores[key]), expected[key], 1e-10)
    expectClose(scores.perClass.map(listed), expected.perClass, 1e-10)
  })

  test('log loss, curves, areas and calibration equal scikit-learn’s', () => {
    expectClose(logLoss(actual, probabilities), expected.logLoss, 1e-10)
    const sweeps = probabilities.map((column, index) => sweepOf(actual, index, column))
    expect(sweeps.map((sweep) => areasOf(sweep) === undefined)).toEqual(
      expected.ranking.map((known) => known === null),
    )
    for (const [index, wanted] of expected.ranking.entries()) {
      if (!wanted) continue
      const sweep = sweeps[index]
      const bins = calibration(actual, index, probabilities[index])
      const found = {
        ...areasOf(sweep),
        falseRate: Array.from(sweep.falsePositives, (count) => count / sweep.negatives),
        trueRate: Array.from(sweep.truePositives, (count) => count / sweep.positives),
        observed: bins.map((bin) => bin.observed),
        predicted: bins.map((bin) => bin.predicted),
        aboveHalf: countsAbove(sweep, 0.5),
      }
      for (const key of Object.keys(wanted)) expectClose(found[key], wanted[key], 1e-10)
    }
  })
})

test('infinite scores and NaN are ranked, the NaN last', () => {
  expect(areasOf(sweepOf([1, 1, 0, 0], 1, Float64Array.of(Infinity, -3, -Infinity, NaN))).rocAuc).toBe(1)
})
