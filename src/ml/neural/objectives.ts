// All that differs between a classifier and a regressor.
import type { Warn } from '../../core/warnings.ts'
import { crossEntropy, halfSquaredError } from '../../compute/network-losses.ts'
import type { Loss } from '../../compute/network-losses.ts'
import type { Batch } from '../../compute/network-pass.ts'
import type { Workspace } from '../../compute/workspace.ts'
import { summarise } from '../../table/summary.ts'
import type { ClassTarget } from '../algorithm.ts'
import type { Scaling } from '../prepare/scaling.ts'
import { likeliestClass } from './network.ts'
import { AS_GIVEN, targetScaling } from './reach.ts'

export interface Objective {
  readonly outputCount: number
  /** Zero for a regressor. */
  readonly classCount: number
  readonly targetScaling: Scaling
  /** Groups whose shares the held-out rows should keep. */
  readonly strata?: Int32Array
  loss(space: Workspace, capacity: number): Loss
  /** How far a batch is from perfect, in a form that adds up: wrong rows, or squared errors. */
  faults(batch: Batch): number
  /** The score of some rows, from the sum of their faults. */
  score(faults: number, rows: Int32Array): number
}

export function classObjective({ codes, classCount }: ClassTarget): Objective {
  return {
    outputCount: classCount === 2 ? 1 : classCount,
    classCount,
    targetScaling: AS_GIVEN,
    strata: codes,
    loss: (space, capacity) => crossEntropy(space, codes, classCount, capacity),
    faults: (batch) =>
      batch.rows.items.reduce(
        (sum, row, index) => sum + Number(likeliestClass(batch, index, classCount) !== codes[row]),
        0,
      ),
    score: (faults, rows) => (rows.length - faults) / rows.length,
  }
}

export function numberObjective(given: Float64Array, warn: Warn): Objective {
  const scaling = targetScaling(summarise(given), warn)
  const targets = given.map((value) => (value - scaling.offset) / scaling.divisor)
  return {
    outputCount: 1,
    classCount: 0,
    targetScaling: scaling,
    loss: (space, capacity) => halfSquaredError(space, targets, capacity),
    faults: ({ rows, outputs }) =>
      rows.items.reduce((sum, row, index) => {
        const error = outputs.values.items[index * outputs.stride] - targets[row]
        return sum + error * error
      }, 0),
    score(faults, rows) {
      const { variance } = summarise(new Float64Array(rows).map((row) => targets[row]))
      // R² of a constant is 1 or 0, as in scikit-learn.
      return variance > 0 ? 1 - faults / rows.length / variance : Number(faults === 0)
    },
  }
}
