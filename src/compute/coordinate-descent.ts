// Sweeps of coordinate descent on ½‖y − Xw‖² + l1 ‖w‖₁ + ½ l2 ‖w‖².
import { dot } from '../core/vectors.ts'
import { doubleProducts } from './data-products.ts'
import { doubleRow, multiplyDoubles, transposedDoubles } from './double-matrix.ts'
import type { DoubleMatrix } from './double-matrix.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

// With XᵀX at hand a sweep never touches the rows, but beyond this it costs more to make than it saves.
const MOST_GRAM_COLUMNS = 2048

export interface Penalty {
  readonly l1: number
  readonly l2: number
  /** Keeps every coefficient at zero or above. */
  readonly positive: boolean
}

export interface CoordinateDescent {
  /** Xᵀy. */
  readonly correlations: Float64Array
  /** Where the descent is now. It starts at zero. */
  coefficients(): Float64Array
  /** Xᵀ × the residuals. */
  pulls(): Promise<Float64Array>
  /** Moves each coefficient once, and returns the largest move. */
  sweep(penalty: Penalty): Promise<number>
}

/** `data` is as `uploadDoubles` gives it. */
export async function startCoordinateDescent(
  space: Workspace,
  data: DoubleMatrix,
  target: Float64Array,
): Promise<CoordinateDescent> {
  const { rows, columns } = data
  const byColumn = transposedDoubles(data)
  const correlate = async (values: Float64Array) => (await doubleProducts(space, byColumn).times([values]))[0]
  const correlations = await correlate(target)
  const isGram = columns < rows && columns <= MOST_GRAM_COLUMNS
  const vectors = isGram ? await multiplyDoubles(space, byColumn, data, { lowerOnly: true }) : byColumn
  const squares = space.allocate(Float64Array, columns)
  for (let column = 0; column < columns; column++) {
    const vector = doubleRow(vectors, column)
    squares.items[column] = isGram ? vector[column] : dot(vector, vector)
    if (isGram)
      for (let other = 0; other < column; other++)
        vectors.values.items[other * vectors.rowStep + column] = vector[other]
    await space.pacer.checkpoint()
  }
  const left = space.copyIn(Float64Array, isGram ? correlations : target)
  const coefficients = space.allocate(Float64Array, columns)
  const args = {
    vectors: vectors.values,
    stride: vectors.rowStep,
    length: vectors.columns,
    isGram: Number(isGram),
    left,
    squares,
    coefficients,
  }
  return {
    correlations,
    coefficients: () => coefficients.items.slice(),
    pulls: async () => (isGram ? left.items.slice() : correlate(left.items)),
    sweep: sweeper(space, columns, vectors.columns, (range) =>
      space.run('descendCoordinates', { ...args, ...range }),
    ),
  }
}

/** Sweeps over `count` coefficients, of about `operations` steps each, a slice at a time. */
export function sweeper(
  { pacer }: Workspace,
  count: number,
  operations: number,
  descend: (range: Record<'first' | 'end' | keyof Penalty, number>) => number,
): CoordinateDescent['sweep'] {
  const { grain } = chunksOf(count, operations)
  return async ({ l1, l2, positive }) => {
    let largest = 0
    for (let first = 0; first < count; first += grain) {
      const end = Math.min(first + grain, count)
      largest = Math.max(largest, descend({ first, end, l1, l2, positive: Number(positive) }))
      await pacer.checkpoint()
    }
    return largest
  }
}
