// The data as a linear solver wants it: in float64, centred, and weighted.
import { CoppiceError } from '../../core/errors.ts'
import { sumOf } from '../../core/vectors.ts'
import { formatCount } from '../../core/words.ts'
import { doubleRow, uploadDoubles } from '../../compute/double-matrix.ts'
import type { DoubleMatrix } from '../../compute/double-matrix.ts'
import type { SparseDesign } from '../../compute/sparse-products.ts'
import type { Workspace } from '../../compute/workspace.ts'
import { isConstant } from '../../table/summary.ts'
import type { Features, TrainingFeatures } from '../prepare/preparation.ts'
import { uploadSparse } from '../text/sparse-design.ts'

export interface Rows {
  readonly features: TrainingFeatures
  readonly space: Workspace
  readonly weights?: Float64Array
}

export interface Layout {
  /** What is taken from each column. */
  readonly offsets: Float64Array
  /** Adds a last column of ones. */
  readonly withOnes?: boolean
  /** Changes a column in place, once the offset is taken. */
  readonly adjust?: (values: Float64Array, column: number) => void
}

/** Measured from the first value, so that a constant's mean is exactly itself. */
export function meanOf(values: Float64Array, weights?: Float64Array): number {
  let [sum, total] = [0, 0]
  for (let row = 0; row < values.length; row++) {
    const weight = weights ? weights[row] : 1
    sum += weight * (values[row] - values[0])
    total += weight
  }
  return values[0] + sum / total
}

export function multiplyBy(values: Float64Array, factors: Float64Array): void {
  for (let row = 0; row < values.length; row++) values[row] *= factors[row]
}

export function uploadDesign(
  space: Workspace,
  features: Features,
  { offsets, withOnes = false, adjust }: Layout,
): Promise<DoubleMatrix> {
  const count = features.count + Number(withOnes)
  function read(column: number, into: Float64Array): void {
    if (column < features.count) {
      const offset = offsets[column]
      features.read(column, into)
      for (let row = 0; row < into.length; row++) into[row] -= offset
    } else into.fill(1)
    adjust?.(into, column)
  }
  return uploadDoubles(space, { rowCount: features.rowCount, count, read })
}

/** The features' means, or zeros for a model without an intercept. */
export async function offsetsOf(
  { features, space, weights }: Rows,
  fitIntercept: boolean,
): Promise<Float64Array> {
  const offsets = Float64Array.from(features.summaries, ({ mean }) => (fitIntercept ? mean : 0))
  if (!weights || !fitIntercept) return offsets
  if (features.texts) {
    const { rows } = await uploadSparse(space, features)
    const [sums] = await (await rows.transposed()).times([weights])
    const total = sumOf(weights)
    rows.release()
    return sums.map((sum) => sum / total)
  }
  const values = new Float64Array(features.rowCount)
  for (let column = 0; column < features.count; column++) {
    features.read(column, values)
    offsets[column] = meanOf(values, weights)
    await space.pacer.checkpoint()
  }
  return offsets
}

/** What every linear state records of its features. */
export async function footingOf(rows: Rows, fitIntercept: boolean) {
  const { summaries } = rows.features
  const spreads = Float64Array.from(summaries, (summary) =>
    isConstant(summary) ? 0 : Math.sqrt(summary.variance),
  )
  return { offsets: await offsetsOf(rows, fitIntercept), spreads }
}

type Footing = Awaited<ReturnType<typeof footingOf>>

/** With an intercept, constant features become zeros. */
export function sparseDesignOf(
  { space, features }: Rows,
  { offsets, spreads }: Footing,
  fitIntercept: boolean,
  more: { roots?: Float64Array; constant?: number },
): Promise<SparseDesign> {
  const scaleOf = (feature: number) => Number(!fitIntercept || spreads[feature] > 0)
  return uploadSparse(space, features, { offsets, scaleOf, ...more })
}

type Regression = Rows & { readonly target: Float64Array }

async function withoutData(rows: Regression, fitIntercept: boolean) {
  const { features, target, weights } = rows
  const footing = await footingOf(rows, fitIntercept)
  const roots = weights?.map(Math.sqrt)
  const level = fitIntercept ? meanOf(target, weights) : 0
  const centred = target.map((value) => value - level)
  if (roots) multiplyBy(centred, roots)
  const totalWeight = weights ? sumOf(weights) : features.rowCount
  return { roots, centred, totalWeight, fixed: { ...footing, link: 'identity', levels: [level] } as const }
}

/** The problem min ‖y − Xw‖² without an intercept or weights that has the same coefficients. */
export async function plainLeastSquares(rows: Regression, fitIntercept: boolean) {
  const { roots, ...problem } = await withoutData(rows, fitIntercept)
  const { offsets, spreads } = problem.fixed
  const data = await uploadDesign(rows.space, rows.features, {
    offsets,
    adjust(values, column) {
      // What centring leaves of a constant is rounding, which must not be fitted.
      if (fitIntercept && spreads[column] === 0) values.fill(0)
      if (roots) multiplyBy(values, roots)
    },
  })
  return { ...problem, data }
}

/** The same with terms among the features. */
export async function sparseLeastSquares(rows: Regression, fitIntercept: boolean) {
  const { roots, ...problem } = await withoutData(rows, fitIntercept)
  return { ...problem, design: await sparseDesignOf(rows, problem.fixed, fitIntercept, { roots }) }
}

/** Copies of the rows of a row-major matrix, which is freed. */
export function takeRows(space: Workspace, matrix: DoubleMatrix): Float64Array[] {
  const rows = Array.from({ length: matrix.rows }, (_, row) => doubleRow(matrix, row).slice())
  space.release(matrix.values)
  return rows
}

/** For a method that keeps a square matrix with a side of `size`. */
export function checkSide(method: string, size: number, most: number, what: string, instead: string): void {
  if (size <= most) return
  throw new CoppiceError(
    'limit-exceeded',
    `${method} takes up to ${formatCount(most)} ${what}, and here there are ${formatCount(size)}. Reduce the columns with PCA first, or use ${instead}.`,
  )
}
