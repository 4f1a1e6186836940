// All that differs between a classifier and a regressor.
import { ABSOLUTE, HALF_SQUARED } from '../../compute/network-losses.ts'
import type { NetworkTarget } from '../../compute/network-trainer.ts'
import { summarise } from '../../table/summary.ts'
import type { ClassTarget, Job } from '../algorithm.ts'
import type { Scaling } from '../prepare/scaling.ts'
import type { mlpRegressor } from './declarations.ts'
import { AS_GIVEN, targetScaling } from './reach.ts'

export interface Objective {
  readonly target: NetworkTarget
  readonly outputCount: number
  /** Zero for a regressor. */
  readonly classCount: number
  readonly targetScaling: Scaling
  /** Groups whose shares the held-out rows should keep. */
  readonly strata?: Int32Array
  inTargetUnits(this: void, loss: number): number
  /** Makes a function from the sum of these rows' faults to their accuracy or R². */
  scorer(rows: Int32Array): (faults: number) => number
}

export function classObjective({ codes, classCount }: ClassTarget): Objective {
  return {
    target: { codes, classCount },
    outputCount: classCount === 2 ? 1 : classCount,
    classCount,
    targetScaling: AS_GIVEN,
    strata: codes,
    inTargetUnits: (loss) => loss,
    scorer: (rows) => (faults) => (rows.length - faults) / rows.length,
  }
}

export function numberObjective({ target: given, params, warn }: Job<typeof mlpRegressor>): Objective {
  const scaling = targetScaling(summarise(given), warn)
  const { offset, divisor } = scaling
  const amounts = given.map((value) => (value - offset) / divisor)
  const shapes = {
    squared_error: HALF_SQUARED,
    absolute_error: ABSOLUTE,
    huber: { bend: params.huberDelta / divisor, gain: 1 },
  }
  return {
    target: { amounts, shape: shapes[params.loss] },
    outputCount: 1,
    classCount: 0,
    targetScaling: scaling,
    inTargetUnits: (loss) => loss * divisor * (params.loss === 'absolute_error' ? 1 : divisor),
    scorer(rows) {
      const { variance } = summarise(new Float64Array(rows).map((row) => amounts[row]))
      // R² of a constant is 1 or 0, as in scikit-learn.
      return (faults) => (variance > 0 ? 1 - faults / rows.length / variance : Number(faults === 0))
    },
  }
}
