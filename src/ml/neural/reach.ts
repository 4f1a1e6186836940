// A network sees its data as given, as in scikit-learn, unless the numbers are out of its reach: float32 would lose
// their differences or overflow, or steps of the learning rate's size would never get there. Those it standardises.
import type { Warn } from '../../core/warnings.ts'
import { plural } from '../../core/words.ts'
import { uploadMatrix } from '../../compute/matrix.ts'
import type { Matrix } from '../../compute/matrix.ts'
import type { Workspace } from '../../compute/workspace.ts'
import { isConstant } from '../../table/summary.ts'
import type { Summary } from '../../table/summary.ts'
import type { Features } from '../prepare/preparation.ts'
import { standardScaling } from '../prepare/scaling.ts'
import type { Scaling } from '../prepare/scaling.ts'

const INPUT_REACH = 1e6
// An offset this many times the spread leaves float32 with three digits for the differences.
const LARGEST_OFFSET = 1e4
const TARGET_REACH = 1e3
const MOST_SIZE_OVER_RANGE = 300

export const AS_GIVEN: Scaling = { offset: 0, divisor: 1 }

export function isAsGiven({ offset, divisor }: Scaling): boolean {
  return offset === 0 && divisor === 1
}

function scalingWithin(reach: number, summary: Summary): Scaling {
  const size = Math.max(-summary.min, summary.max)
  const spread = Math.sqrt(summary.variance)
  const isFaint =
    !isConstant(summary) && (size < 1 / reach || Math.abs(summary.mean) > LARGEST_OFFSET * spread)
  return size > reach || isFaint ? standardScaling(summary) : AS_GIVEN
}

export function inputScalings(summaries: readonly Summary[], warn: Warn): Scaling[] {
  const scalings = summaries.map((summary) => scalingWithin(INPUT_REACH, summary))
  const count = scalings.filter((scaling) => !isAsGiven(scaling)).length
  if (count > 0) {
    warn({
      code: 'columns-rescaled',
      message: `Standardised ${plural(count, 'column')} whose values are too large, small or close together for a network.`,
      remedy: { label: 'Standardise all', prepare: { scale: 'standard' } },
    })
  }
  return scalings
}

/** Whether no column is so large as to drown another's differences when a row is rounded. */
export function areAlikeInSize(summaries: readonly Summary[], scalings: readonly Scaling[]): boolean {
  let [largest, narrowest] = [0, Infinity]
  for (const [column, { min, max }] of summaries.entries()) {
    const { offset, divisor } = scalings[column]
    largest = Math.max(largest, (max - offset) / divisor, (offset - min) / divisor)
    if (max > min) narrowest = Math.min(narrowest, (max - min) / divisor)
  }
  return largest <= MOST_SIZE_OVER_RANGE * narrowest
}

export function targetScaling(summary: Summary, warn: Warn): Scaling {
  const scaling = scalingWithin(TARGET_REACH, summary)
  if (!isAsGiven(scaling)) {
    warn({
      code: 'target-rescaled',
      message:
        'The target is too large or small for a network to reach, so it was standardised for training. ' +
        'Predictions and losses are in its own units.',
    })
  }
  return scaling
}

export function uploadInputs(
  space: Workspace,
  features: Features,
  scalings: readonly Scaling[],
): Promise<Matrix> {
  function read(column: number, into: Float64Array): void {
    features.read(column, into)
    if (isAsGiven(scalings[column])) return
    const { offset, divisor } = scalings[column]
    for (let row = 0; row < into.length; row++) into[row] = (into[row] - offset) / divisor
  }
  return uploadMatrix(
    space,
    scalings.every(isAsGiven) ? features : { rowCount: features.rowCount, count: features.count, read },
  )
}
