import type { Block } from './block.ts'
import type { Matrix } from './matrix.ts'
import type { Batch } from './network-pass.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

const OPERATIONS_PER_EXPONENTIAL = 128

/** Gives the sum of a batch's losses, and writes the slope of their mean along the outputs to `deltas`. */
export type Loss = (batch: Batch, deltas: Matrix) => Promise<number>

function sumOfFirst({ items }: Block<Float64Array>, count: number): number {
  let sum = 0
  for (let index = 0; index < count; index++) sum += items[index]
  return sum
}

/** Makes a function from up to `capacity` rows of outputs to their probabilities, row after row, in one reused block. */
export function probabilityMaker(space: Workspace, classCount: number, capacity: number) {
  const probabilities = space.allocate(Float64Array, capacity * classCount)
  return async ({ values, rows, stride }: Matrix): Promise<Block<Float64Array>> => {
    const chunks = chunksOf(rows, classCount * OPERATIONS_PER_EXPONENTIAL)
    await space.spread('classProbabilities', chunks, { outputs: values, stride, classCount, probabilities })
    return probabilities
  }
}

export function crossEntropy(
  space: Workspace,
  classes: Int32Array,
  classCount: number,
  capacity: number,
): Loss {
  const codes = space.copyIn(Int32Array, classes)
  const losses = space.allocate(Float64Array, capacity)
  const probabilitiesOf = probabilityMaker(space, classCount, capacity)
  return async ({ rows, outputs }, deltas) => {
    await space.spread(
      'crossEntropyLoss',
      chunksOf(outputs.rows, 8 * classCount + OPERATIONS_PER_EXPONENTIAL),
      {
        probabilities: await probabilitiesOf(outputs),
        classCount,
        codes,
        rows,
        share: 1 / outputs.rows,
        losses,
        deltas: deltas.values,
        stride: deltas.stride,
      },
    )
    return sumOfFirst(losses, outputs.rows)
  }
}

export function halfSquaredError(space: Workspace, values: Float64Array, capacity: number): Loss {
  const targets = space.copyIn(Float64Array, values)
  const losses = space.allocate(Float64Array, capacity)
  return async ({ rows, outputs }, deltas) => {
    await space.spread('squaredLoss', chunksOf(outputs.rows, 16), {
      outputs: outputs.values,
      targets,
      rows,
      share: 1 / outputs.rows,
      losses,
      deltas: deltas.values,
      stride: deltas.stride,
    })
    return sumOfFirst(losses, outputs.rows)
  }
}
