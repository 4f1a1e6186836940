// Fits a generalised linear model: the mean loss of the rows + l1 ‖w‖₁ + ½ l2 ‖w‖², with a free intercept.
import { addMultiple, sumOf } from '../../core/vectors.ts'
import { linearLoss, linearLossByProducts } from '../../compute/linear-loss.ts'
import type { Observations } from '../../compute/linear-loss.ts'
import { loadMaths } from '../../compute/scalar-maths.ts'
import { columnSquares, sparseProducts } from '../../compute/sparse-products.ts'
import type { Warn } from '../../core/warnings.ts'
import type { Learned, TrainingStep } from '../algorithm.ts'
import { lbfgs } from '../optimise/lbfgs.ts'
import type { Iterate } from '../optimise/lbfgs.ts'
import { scaledCoordinates, whitenedCoordinates } from './coordinates.ts'
import { footingOf, sparseDesignOf, uploadDesign } from './design.ts'
import type { Rows } from './design.ts'
import { notConverged } from './linear-model.ts'
import type { LinearState } from './linear-model.ts'

const MEMORY = 20
// Each step remembered takes two arrays as long as all the coefficients.
const MOST_REMEMBERED_TERMS = 2 ** 23
const LINKS = { logit: 'logit', softmax: 'softmax', poisson: 'log', negativeBinomial: 'log' } as const

export interface Family extends Pick<Observations, 'likelihood' | 'targets'> {
  /** For each output, the best score for a model that sees no features. */
  readonly levels: readonly number[]
  /** The loss's typical second derivative along a score. */
  readonly curvature: number
  /** The negative binomial's: as it is, or where its search starts. */
  readonly shape?: { readonly value: number; readonly isFree: boolean }
}

export interface Settings {
  readonly l1: number
  readonly l2: number
  readonly maxIter: number
  readonly tol: number
}

export interface GeneralisedState extends LinearState {
  readonly shape: number
}

export type Problem = Awaited<ReturnType<typeof poseProblem>>

/** With `isSparse`, terms stay as they are, and `data` only tells the columns' sizes. */
export async function poseProblem(
  rows: Rows,
  family: Family,
  fitIntercept: boolean,
  isSparse = Boolean(rows.features.texts),
) {
  const { features, space } = rows
  const { likelihood, targets, levels } = family
  const footing = await footingOf(rows, fitIntercept)
  const weights = rows.weights ?? new Float64Array(features.rowCount).fill(1)
  const totalWeight = sumOf(weights)
  const outputs = levels.length
  const observed = { likelihood, outputs, targets, weights: weights.map((weight) => weight / totalWeight) }

  async function inFull() {
    const data = await uploadDesign(space, features, {
      offsets: footing.offsets,
      withOnes: fitIntercept,
      adjust: (values, column) => fitIntercept && footing.spreads[column] === 0 && values.fill(0),
    })
    return { data, lossAt: linearLoss(space, { ...observed, data }) }
  }
  async function asSparse() {
    const design = await sparseDesignOf(rows, footing, fitIntercept, {
      constant: fitIntercept ? 1 : undefined,
    })
    const data = {
      rows: features.rowCount,
      columns: design.offsets.length,
      squares: await columnSquares(space, design),
    }
    return { data, lossAt: linearLossByProducts(space, sparseProducts(space, design), observed) }
  }
  const { data, lossAt } = await (isSparse ? asSparse() : inFull())
  const isIntercept = (at: number) => at % data.columns === features.count
  // Every search measures from here: no coefficients, and the best intercepts for that.
  const origin = Float64Array.from({ length: outputs * data.columns }, (_, at) =>
    isIntercept(at) ? levels[Math.floor(at / data.columns)] : 0,
  )
  /** `value` at each coefficient, and zero at the intercepts. */
  const exceptIntercepts = (value: number) => origin.map((_, at) => (isIntercept(at) ? 0 : value))

  function unpack(packed: Float64Array) {
    const parts = levels.map((_, output) =>
      packed.subarray(output * data.columns, (output + 1) * data.columns),
    )
    return {
      ...footing,
      link: LINKS[likelihood],
      coefficients: parts.map((part) => part.slice(0, features.count)),
      levels: parts.map((part) => (fitIntercept ? part[features.count] : 0)),
    }
  }
  return { space, family, data, outputs, weights, totalWeight, lossAt, origin, exceptIntercepts, unpack }
}

/** Prepares searches for penalties like `typical`. Each can start from a point that an earlier one reached. */
export async function searchOf(problem: Problem, typical: Pick<Settings, 'l1' | 'l2'>) {
  const { space, family, data, outputs, lossAt, origin, exceptIntercepts, unpack } = problem
  const { exp } = await loadMaths()
  const bowl = { data, outputs, curvature: family.curvature, penalties: exceptIntercepts(typical.l2) }
  const coordinates = await (typical.l1 > 0 ? scaledCoordinates : whitenedCoordinates)(space, bowl)
  const size = origin.length
  const memory =
    'squares' in data ? Math.max(Math.min(MEMORY / 2, Math.floor(MOST_REMEMBERED_TERMS / size)), 4) : MEMORY
  const { value: firstShape, isFree } = family.shape ?? { value: 1, isFree: false }

  async function decode(point: Float64Array) {
    const packed = await coordinates.coefficientsAt(point.subarray(0, size))
    addMultiple(packed, 1, origin)
    return { packed, shape: isFree ? firstShape * exp(point[size]) : firstShape }
  }

  async function* run(
    { l1, l2, maxIter, tol }: Settings,
    start: Float64Array = new Float64Array(size + Number(isFree)),
  ) {
    const penalties = exceptIntercepts(l2)
    async function objective(point: Float64Array) {
      const { packed, shape } = await decode(point)
      const { loss, gradient, shapeSlope } = await lossAt(packed, shape)
      let value = loss
      for (let at = 0; at < size; at++) {
        gradient[at] += penalties[at] * packed[at]
        value += (penalties[at] * packed[at] * packed[at]) / 2
      }
      const whole = new Float64Array(point.length).fill(shapeSlope, size)
      whole.set(await coordinates.gradientFrom(gradient))
      return { value, gradient: whole }
    }
    const charges = l1 > 0 ? await coordinates.gradientFrom(exceptIntercepts(l1)) : undefined
    yield* lbfgs(objective, start, { maxIter, tol, memory, l1: charges, pacer: space.pacer })
  }

  async function stateAt({ point }: Iterate): Promise<GeneralisedState> {
    const { packed, shape } = await decode(point)
    return { ...unpack(packed), shape }
  }
  return { run, stateAt }
}

/** Yields a step for each iteration, with progress up to `share`. */
export async function* fitGeneralised(
  problem: Problem,
  settings: Settings,
  warn: Warn,
  share = 1,
): AsyncGenerator<TrainingStep<GeneralisedState>, Learned<GeneralisedState>, void> {
  const { run, stateAt } = await searchOf(problem, settings)
  const losses: number[] = []
  let latest: Iterate
  const snapshot = async () => ({ state: { ...(await stateAt(latest)), losses: [...losses] } })
  for await (latest of run(settings)) {
    const { iteration, value, end } = latest
    losses.push(value)
    if (end === 'out of iterations') warn(notConverged(settings.maxIter))
    if (!end)
      yield { progress: (share * iteration) / settings.maxIter, label: `iteration ${iteration}`, snapshot }
  }
  return snapshot()
}
