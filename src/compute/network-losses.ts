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
    const chunks = chunksOf(rows, 4 * classCount * OPERATIONS_PER_EXPONENTIAL)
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

/** Huber's loss times `gain`: half the squared error up to `bend`, and straight beyond. */
export interface ErrorShape {
  readonly bend: number
  readonly gain: number
}

export const HALF_SQUARED: ErrorShape = { bend: Infinity, gain: 1 }
// Its bend is too near zero to matter, and is a power of two, so that the slope is exactly ±1.
export const ABSOLUTE: ErrorShape = { bend: 1 / 0x1000_0000_0000_0000, gain: 0x1000_0000_0000_0000 }

export function errorLoss(space: Workspace, values: Float64Array, capacity: number, shape: ErrorShape): Loss {
  const targets = space.copyIn(Float64Array, values)
  const losses = space.allocate(Float64Array, capacity)
  return async ({ rows, outputs }, deltas) => {
    await space.spread('errorLoss', chunksOf(outputs.rows, 16), {
      outputs: outputs.values,
      targets,
      rows,
      bend: shape.bend,
      gain: shape.gain,
      share: 1 / outputs.rows,
      losses,
      deltas: deltas.values,
      stride: deltas.stride,
    })
    return sumOfFirst(losses, outputs.rows)
  }
}

/** The class with the highest output in one row of a batch. A tie goes to the first. */
export function likeliestClass({ outputs }: Pick<Batch, 'outputs'>, row: number, classCount: number): number {
  const { items } = outputs.values
  const start = row * outputs.stride
  if (classCount === 2) return Number(items[start] > 0)
  let best = 0
  for (let code = 1; code < classCount; code++) if (items[start + code] > items[start + best]) best = code
  return best
}
