// The sparse twins of what the linear solvers ask of their data.
import { dot } from '../core/vectors.ts'
import type { CoordinateDescent } from './coordinate-descent.ts'
import { sweeper } from './coordinate-descent.ts'
import type { ChosenRows } from './row-sums.ts'
import { columnSquares, sparseProducts, SparseRows } from './sparse-products.ts'
import type { SparseDesign } from './sparse-products.ts'
import type { Workspace } from './workspace.ts'

// The diagonal only preconditions. In full it would spread out the many eigenvalues that rare terms leave near 1
// (Hsia, Chiang and Lin, 2018).
const DIAGONAL_SHARE = 0.01

/** The offsets are zeros, or else the columns' weighted means, and then the target is centred too. */
export async function startSparseDescent(
  space: Workspace,
  design: SparseDesign,
  target: Float64Array,
): Promise<CoordinateDescent> {
  const byColumn = await design.rows.transposed()
  const turned = sparseProducts(space, design).transposed()
  const correlate = async (values: Float64Array) => (await turned.times([values]))[0]
  const { rowCount: count, values } = byColumn.matrix
  const args = {
    ...byColumn.blocks,
    offsets: space.copyIn(Float64Array, design.offsets),
    totalWeight: dot(design.roots, design.roots),
    shift: space.allocate(Float64Array, 1),
    left: space.copyIn(Float64Array, target),
    squares: space.copyIn(Float64Array, await columnSquares(space, design)),
    coefficients: space.allocate(Float64Array, count),
  }
  return {
    correlations: await correlate(target),
    coefficients: () => args.coefficients.items.slice(),
    // Centred columns do not see the constant that `left` lacks.
    pulls: () => correlate(args.left.items),
    sweep: sweeper(space, count, (4 * values.length) / count, (range) =>
      space.run('descendSparseCoordinates', { ...args, ...range }),
    ),
  }
}

/** Its `squared` sums are a small share of the true ones. */
export async function sparseRowSums(space: Workspace, data: SparseRows): Promise<ChosenRows> {
  const byColumn = await data.transposed()
  const { matrix } = byColumn
  const squared = await SparseRows.upload(space, {
    ...matrix,
    values: matrix.values.map((value) => DIAGONAL_SHARE * value * value),
  })
  const chosen = new Float64Array(data.matrix.rowCount)
  return {
    columns: data.matrix.columnCount,
    async products(rows, vector) {
      const [all] = await data.times([vector])
      return new Float64Array(rows).map((row) => all[row])
    },
    choose(rows, factors) {
      chosen.fill(0)
      for (let at = 0; at < rows.length; at++) chosen[rows[at]] += factors[at]
    },
    async sum(mode, vector) {
      if (mode !== 'projected') return (await (mode === 'plain' ? byColumn : squared).times([chosen]))[0]
      const [pulls] = await data.times([vector!])
      for (let row = 0; row < pulls.length; row++) pulls[row] *= chosen[row]
      return (await byColumn.times([pulls]))[0]
    },
  }
}
