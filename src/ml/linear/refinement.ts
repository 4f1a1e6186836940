// Solves min ‖y − Xw‖² + α‖w‖² through XᵀX or XXᵀ. Forming either squares the condition number, and each further solve
// for what the last left over wins back digits.
import { addMultiple } from '../../core/vectors.ts'
import type { DataProducts } from '../../compute/data-products.ts'

const ROUNDS = 3

export interface Solution {
  readonly coefficients: Float64Array
  /** Of the data, if α is zero. */
  readonly rank: number
}

/** Of several equally good solutions, it gives the shortest. */
export type RidgeSolver = (target: Float64Array, alpha: number) => Promise<Solution>

export async function residualsOf(
  data: DataProducts,
  target: Float64Array,
  coefficients: Float64Array,
): Promise<Float64Array> {
  const left = target.slice()
  addMultiple(left, -1, (await data.times([coefficients]))[0])
  return left
}

/** `divide` applies the inverse of XᵀX + αI, or with `byRows` of XXᵀ + αI. */
export async function solveInRounds(
  data: DataProducts,
  target: Float64Array,
  { alpha, byRows }: { alpha: number; byRows: boolean },
  divide: (values: Float64Array) => Promise<Float64Array>,
): Promise<Float64Array> {
  const turned = data.transposed()
  const unknowns = new Float64Array(byRows ? data.rows : data.columns)
  let coefficients: Float64Array = unknowns
  for (let round = 0; round < ROUNDS; round++) {
    const left = round === 0 ? target.slice() : await residualsOf(data, target, coefficients)
    const pull = byRows ? left : (await turned.times([left]))[0]
    addMultiple(pull, -alpha, unknowns)
    addMultiple(unknowns, 1, await divide(pull))
    if (byRows) coefficients = (await turned.times([unknowns]))[0]
  }
  return coefficients
}
