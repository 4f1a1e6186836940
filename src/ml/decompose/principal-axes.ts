// The principal axes of centred data X are the leading eigenvectors of XᵀX. With fewer rows than columns, XXᵀ is
// smaller and has the same eigenvalues, and each of its eigenvectors u gives an axis along Xᵀu.
import { Random } from '../../core/random.ts'
import { addMultiple, dot } from '../../core/vectors.ts'
import { singleProducts } from '../../compute/data-products.ts'
import type { DataProducts } from '../../compute/data-products.ts'
import { diagonalOf, leadingEigenpairs } from '../../compute/eigen.ts'
import type { Eigenpair } from '../../compute/eigen.ts'
import { krylovEigenpairs, krylovWidth } from '../../compute/krylov.ts'
import type { Matrix } from '../../compute/matrix.ts'
import type { Workspace } from '../../compute/workspace.ts'

// Below this clarity an eigenvalue is float64's rounding: the data has no spread along that axis.
export const ROUNDING_CLARITY = 1e-12

const VALUES_FOR_A_START = 2 ** 21
export const MOST_ALWAYS_EXACT = 1000
const RANDOMISED_STEPS = 8
const RANDOMISED_TOLERANCE = 1e-4
const THOROUGH_STEPS = 40
const THOROUGH_TOLERANCE = 1e-9

export interface Axis {
  /** Of length 1, with its largest item positive, as in scikit-learn. */
  readonly direction: Float64Array
  /** The sum of the rows' squared scores. */
  readonly squares: number
  /** `squares` relative to the terms that cancel to give it. Its relative error is the arithmetic's, over this. */
  readonly clarity: number
}

export function clarityOf({ value, vector }: Eigenpair, diagonal: Float64Array): number {
  const terms = vector.reduce((sum, weight, at) => sum + weight * weight * diagonal[at], 0)
  return terms > 0 ? value / terms : 0
}

/** Of length 1, with its largest item positive. */
export function normalised(vector: Float64Array): Float64Array {
  const largest = vector.reduce((most, value) => (Math.abs(value) > Math.abs(most) ? value : most), 0)
  const shrunk = vector.map((value) => value / largest)
  const length = Math.sqrt(dot(shrunk, shrunk))
  return shrunk.map((value) => value / length)
}

/** Any direction at right angles to the axes so far. */
async function spareDirection(
  space: Workspace,
  axes: readonly Axis[],
  length: number,
): Promise<Float64Array> {
  const random = new Random(axes.length)
  const vector = Float64Array.from({ length }, () => random.normal())
  // The second round removes the rounding of the first.
  for (const { direction } of [...axes, ...axes]) {
    addMultiple(vector, -dot(vector, direction), direction)
    await space.pacer.checkpoint()
  }
  return vector
}

/** How often the randomised method multiplies each value, at most. */
export const randomisedUses = (count: number) => 2 * RANDOMISED_STEPS * krylovWidth(count)

/** Whether a few products with the data would take less time than its Gram matrix and that one's eigenvectors. */
export function paysToRandomise(rows: number, columns: number, count: number): boolean {
  const [side, length] = [Math.min(rows, columns), Math.max(rows, columns)]
  const basis = RANDOMISED_STEPS * krylovWidth(count)
  return side > MOST_ALWAYS_EXACT && basis * (2 * length + 24 * basis) < side * (length / 2 + 4 * side)
}

async function exactPairs(space: Workspace, tall: DataProducts, count: number) {
  const gram = await tall.gram()
  const diagonal = diagonalOf(gram)
  return (await leadingEigenpairs(space, gram, count)).map((pair) => ({
    ...pair,
    clarity: clarityOf(pair, diagonal),
  }))
}

async function randomisedPairs(
  space: Workspace,
  tall: DataProducts,
  count: number,
  random: Random,
  isThorough: boolean,
) {
  const pairs = await krylovEigenpairs(space, {
    size: tall.columns,
    count,
    times: async (vectors) => tall.transposed().times(await tall.times(vectors)),
    tolerance: isThorough ? THOROUGH_TOLERANCE : RANDOMISED_TOLERANCE,
    mostSteps: isThorough ? THOROUGH_STEPS : RANDOMISED_STEPS,
    random,
  })
  // Every product rounds at the size of the largest eigenvalue, but only a part of that falls along any one axis.
  const terms = pairs[0].value / 10
  return pairs.map((pair) => ({ ...pair, clarity: terms > 0 ? pair.value / terms : 0 }))
}

/** `count` is at most the smaller side of the data. With `random`, the axes come from products with random vectors. */
export async function principalAxes(
  space: Workspace,
  data: DataProducts,
  count: number,
  random?: Random,
  isThorough = false,
): Promise<Axis[]> {
  const isWide = data.rows < data.columns
  const tall = isWide ? data.transposed() : data
  const pairs = await (random
    ? randomisedPairs(space, tall, count, random, isThorough)
    : exactPairs(space, tall, count))
  const vectors = pairs.map(({ vector }) => vector)
  const directions = isWide ? await tall.times(vectors) : vectors

  const axes: Axis[] = []
  for (const [index, { value, clarity }] of pairs.entries()) {
    const isFlat = clarity < ROUNDING_CLARITY || !directions[index].some(Boolean)
    const direction = isWide && isFlat ? await spareDirection(space, axes, data.columns) : directions[index]
    axes.push({ direction: normalised(direction), squares: isFlat ? 0 : value, clarity })
    await space.pacer.checkpoint()
  }
  return axes
}

/**
 * The rows' scores on the first `count` principal axes of a centred matrix, in its units: an array for each axis.
 * Axes that the data is too small to have score zero. Good enough to start from: a large matrix's axes come from
 * evenly spaced rows.
 */
export async function leadingScores(
  space: Workspace,
  centred: Matrix,
  count: number,
): Promise<Float64Array[]> {
  const data = singleProducts(space, centred)
  const step = Math.floor((centred.rows * centred.columns) / VALUES_FOR_A_START)
  const rows = 8 * Math.floor(centred.rows / step / 8)
  const some =
    step > 1 && rows > 0 ? singleProducts(space, { ...centred, rows, stride: step * centred.stride }) : data
  const random = paysToRandomise(some.rows, some.columns, count) ? new Random(0) : undefined
  const axes = await principalAxes(space, some, Math.min(count, some.rows, some.columns), random)
  const scores = await data.times(axes.map(({ direction }) => direction))
  return Array.from({ length: count }, (_, index) => scores[index] ?? new Float64Array(data.rows))
}
