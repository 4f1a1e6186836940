// The coordinates in which L-BFGS searches. In them the loss is roughly a round bowl, whatever the columns' units and
// correlations, so it takes few steps and one tolerance suits all data. The minimum is the same in any.
import { dot } from '../../core/vectors.ts'
import { factorCholesky, solveLower, solveUpper } from '../../compute/cholesky.ts'
import { doubleProducts } from '../../compute/data-products.ts'
import { allocateDoubles, doubleRow, transposedDoubles } from '../../compute/double-matrix.ts'
import type { DoubleMatrix } from '../../compute/double-matrix.ts'
import type { Workspace } from '../../compute/workspace.ts'

// XᵀX costs about as much as an iteration for every eight columns per output.
const MOST_WHITENED_COLUMNS = 1024
// Keeps columns that follow from others from making the matrix singular.
const SLACK = 1e-9

/** Each array holds the items of each output in turn. */
export interface Coordinates {
  coefficientsAt(point: Float64Array): Promise<Float64Array>
  /** The gradient along the coordinates, from that along the coefficients. */
  gradientFrom(gradient: Float64Array): Promise<Float64Array>
}

/** Of data that is not written out in full. */
export interface ColumnSizes {
  readonly rows: number
  readonly columns: number
  /** Each column's sum of squares. */
  readonly squares: Float64Array
}

export interface Bowl {
  readonly data: DoubleMatrix | ColumnSizes
  readonly outputs: number
  /** The loss's typical second derivative along a row's score. */
  readonly curvature: number
  /** The L2 penalty on each column. */
  readonly penalties: Float64Array
}

async function squaresOf({ pacer }: Workspace, data: DoubleMatrix): Promise<Float64Array> {
  const squares = new Float64Array(data.columns)
  for (let column = 0; column < data.columns; column++) {
    const values = doubleRow(transposedDoubles(data), column)
    squares[column] = dot(values, values)
    await pacer.checkpoint()
  }
  return squares
}

/** Scales each coefficient by itself, which leaves zero where it is, as an L1 penalty needs. */
export async function scaledCoordinates(
  space: Workspace,
  { data, curvature, penalties }: Bowl,
): Promise<Coordinates> {
  const squares = 'squares' in data ? data.squares : await squaresOf(space, data)
  const units = squares.map(
    (sum, column) => Math.sqrt((curvature * sum) / data.rows + penalties[column]) || 1,
  )
  function divide(values: Float64Array): Promise<Float64Array> {
    const divided = new Float64Array(values.length)
    for (let first = 0; first < values.length; first += units.length)
      for (let at = 0; at < units.length; at++) divided[first + at] = values[first + at] / units[at]
    return Promise.resolve(divided)
  }
  return { coefficientsAt: divide, gradientFrom: divide }
}

/** Also removes the columns' correlations, where that is cheap. */
export async function whitenedCoordinates(space: Workspace, bowl: Bowl): Promise<Coordinates> {
  const { data, outputs, curvature, penalties } = bowl
  const { rows, columns } = data
  if ('squares' in data || columns > MOST_WHITENED_COLUMNS) return scaledCoordinates(space, bowl)
  const factor = await doubleProducts(space, data).gram()
  for (let column = 0; column < columns; column++) {
    const items = doubleRow(factor, column)
    for (let other = 0; other <= column; other++) items[other] *= curvature / rows
    items[column] = items[column] * (1 + SLACK) + penalties[column] || 1
  }
  if (!(await factorCholesky(space, factor))) return scaledCoordinates(space, bowl)
  const vectors = allocateDoubles(space, outputs, columns)
  const through = (solve: typeof solveLower) => async (values: Float64Array) => {
    for (let output = 0; output < outputs; output++)
      doubleRow(vectors, output).set(values.subarray(output * columns, (output + 1) * columns))
    await solve(space, factor, vectors)
    const solved = new Float64Array(values.length)
    for (let output = 0; output < outputs; output++) solved.set(doubleRow(vectors, output), output * columns)
    return solved
  }
  return { coefficientsAt: through(solveUpper), gradientFrom: through(solveLower) }
}
