// The loss of a generalised linear model over all rows, with its gradient.
import { addMultiple } from '../core/vectors.ts'
import { roundUp } from './block.ts'
import type { DataProducts } from './data-products.ts'
import type { DoubleMatrix } from './double-matrix.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

// The same as in assembly/linear-loss.ts.
const BLOCK_ROWS = 256
const SCORE_STEP = BLOCK_ROWS + 8
const LIKELIHOODS = ['logit', 'softmax', 'poisson', 'negativeBinomial'] as const
// An exponential costs as much as this many products.
const PRODUCTS_PER_SCORE = 32
const MOST_SHARED_ITEMS = 2 ** 20

export interface Observations {
  /** As `uploadDoubles` gives it. */
  readonly data: DoubleMatrix
  readonly likelihood: (typeof LIKELIHOODS)[number]
  /** The number of classes for `softmax`, else 1. */
  readonly outputs: number
  /** Each row's class or count. */
  readonly targets: ArrayLike<number>
  readonly weights: Float64Array
}

export interface LinearLoss {
  /** The weighted sum over the rows. */
  readonly loss: number
  readonly gradient: Float64Array
  /** For the negative binomial, the slope along log `shape`. */
  readonly shapeSlope: number
}

/** The function's `coefficients` are those of each output in turn, and so is its gradient. */
export function linearLoss(space: Workspace, { data, likelihood, outputs, targets, weights }: Observations) {
  const { rows, columns } = data
  const [width, padded] = [roundUp(columns, 4), roundUp(outputs, 2)]
  const shareLength = 2 + padded * width
  const { grain } = chunksOf(rows, (padded * (width + PRODUCTS_PER_SCORE)) / 2, BLOCK_ROWS)
  const chunksPerPass = Math.min(
    Math.ceil(rows / grain),
    Math.max(16, Math.floor(MOST_SHARED_ITEMS / shareLength)),
  )
  const args = {
    grain,
    data: data.values,
    columnStep: data.columnStep,
    width,
    targets: space.copyIn(Float64Array, targets),
    weights: space.copyIn(Float64Array, weights),
    likelihood: LIKELIHOODS.indexOf(likelihood),
    coefficients: space.allocate(Float64Array, padded * width),
    outputs,
    scratch: space.scratch(2 * padded * SCORE_STEP),
    shares: space.allocate(Float64Array, chunksPerPass * shareLength),
  }

  return async (coefficients: Float64Array, shape = 1): Promise<LinearLoss> => {
    for (let output = 0; output < outputs; output++) {
      args.coefficients.items.set(
        coefficients.subarray(output * columns, (output + 1) * columns),
        output * width,
      )
    }
    const total = new Float64Array(shareLength)
    for (let firstRow = 0; firstRow < rows; firstRow += chunksPerPass * grain) {
      const count = Math.min(chunksPerPass * grain, rows - firstRow)
      await space.spread('linearLossShares', { count, grain }, { ...args, firstRow, shape })
      for (let chunk = 0; chunk * grain < count; chunk++)
        addMultiple(total, 1, args.shares.items.subarray(chunk * shareLength))
    }
    const gradient = new Float64Array(outputs * columns)
    for (let output = 0; output < outputs; output++) {
      gradient.set(total.subarray(2 + output * width, 2 + output * width + columns), output * columns)
    }
    return { loss: total[0], shapeSlope: total[1], gradient }
  }
}

/** The same for data that is known only by its products, as sparse data is. */
export function linearLossByProducts(
  space: Workspace,
  data: DataProducts,
  { likelihood, outputs, targets, weights }: Omit<Observations, 'data'>,
) {
  const { rows, columns } = data
  const chunks = chunksOf(rows, outputs * PRODUCTS_PER_SCORE)
  const scores = space.allocate(Float64Array, outputs * rows)
  const shares = space.allocate(Float64Array, 2 * Math.ceil(rows / chunks.grain))
  const observed = {
    targets: space.copyIn(Float64Array, targets),
    weights: space.copyIn(Float64Array, weights),
  }
  const args = {
    ...chunks,
    ...observed,
    scores,
    rows,
    outputs,
    shares,
    likelihood: LIKELIHOODS.indexOf(likelihood),
  }
  const parts = (whole: Float64Array, length: number) =>
    Array.from({ length: outputs }, (_, output) => whole.subarray(output * length, (output + 1) * length))

  return async (coefficients: Float64Array, shape = 1): Promise<LinearLoss> => {
    for (const [output, own] of (await data.times(parts(coefficients, columns))).entries())
      scores.items.set(own, output * rows)
    await space.spread('linearLossSlopes', chunks, { ...args, shape })
    const total = new Float64Array(2)
    for (let at = 0; at < shares.items.length; at++) total[at % 2] += shares.items[at]
    const gradient = new Float64Array(outputs * columns)
    for (const [output, own] of (await data.transposed().times(parts(scores.items, rows))).entries())
      gradient.set(own, output * columns)
    return { loss: total[0], shapeSlope: total[1], gradient }
  }
}
