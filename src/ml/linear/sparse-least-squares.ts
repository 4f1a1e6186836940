// Least squares and ridge regression on terms, by conjugate gradients on the normal equations (CGLS).
import { addMultiple, dot } from '../../core/vectors.ts'
import { formatCount } from '../../core/words.ts'
import type { Warn } from '../../core/warnings.ts'
import type { DataProducts } from '../../compute/data-products.ts'
import type { Features } from '../prepare/preparation.ts'
import { multiplyBy } from './design.ts'

const MOST_STEPS = 2000
const TOLERANCE = 1e-9

/** `squares` are those of each column. From zero, it reaches the shortest of equally good solutions. */
export function conjugateSolver(
  data: DataProducts,
  squares: Float64Array,
  { texts = [] }: Features,
  warn: Warn,
) {
  const turned = data.transposed()
  let hasWarned = false
  return async (target: Float64Array, alpha: number): Promise<{ coefficients: Float64Array }> => {
    // Terms share a unit. Any other column is brought to theirs.
    const easing = squares.map((sum) => (sum > 0 ? 1 / (sum + alpha) : 0))
    for (const { first, values } of texts) easing.fill(1 / (1 + alpha), first, first + values.columnCount)
    const coefficients = new Float64Array(data.columns)
    const residuals = target.slice()
    let search = new Float64Array(data.columns)
    let [enough, before] = [0, Infinity]
    for (let step = 0; step < MOST_STEPS; step++) {
      const [pull] = await turned.times([residuals])
      addMultiple(pull, -alpha, coefficients)
      const eased = pull.slice()
      multiplyBy(eased, easing)
      const size = dot(pull, eased)
      if (step === 0) enough = size * TOLERANCE * TOLERANCE
      if (!(size > enough)) return { coefficients }
      addMultiple(eased, size / before, search)
      ;[search, before] = [eased, size]
      const [moved] = await data.times([search])
      const length = size / (dot(moved, moved) + alpha * dot(search, search))
      if (!Number.isFinite(length)) return { coefficients }
      addMultiple(coefficients, length, search)
      addMultiple(residuals, -length, moved)
    }
    if (!hasWarned) {
      const message = `The coefficients were still moving after ${formatCount(MOST_STEPS)} steps. A stronger penalty, as in ridge regression, settles them.`
      warn({ code: 'not-converged', message })
    }
    hasWarned = true
    return { coefficients }
  }
}
