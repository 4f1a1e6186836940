// Partial least squares. It gives what NIPALS gives, but deflates only XᵀY (Dayal and MacGregor, 1997), so a component
// costs two passes over the rows.
import { CoppiceError } from '../../core/errors.ts'
import { addMultiple, dot, sumOf } from '../../core/vectors.ts'
import { formatCount, plural } from '../../core/words.ts'
import { doubleProducts } from '../../compute/data-products.ts'
import { isConstant, summarise } from '../../table/summary.ts'
import type { Job, Learner, Training } from '../algorithm.ts'
import { normalised } from '../decompose/principal-axes.ts'
import type { plsRegression } from './declarations.ts'
import { footingOf, uploadDesign } from './design.ts'
import { notConverged, outputAttributes, project, scoresOf } from './linear-model.ts'
import type { LinearState } from './linear-model.ts'

// What is left of XᵀY below this share of its squares is rounding.
const EXHAUSTED = 1e-26

interface Component {
  /** These three are in the scaled features' units. */
  readonly weights: Float64Array
  readonly rotation: Float64Array
  readonly loadings: Float64Array
  readonly targetLoadings: readonly number[]
}

export interface PlsState extends LinearState {
  readonly components: readonly Component[]
  readonly units: Float64Array
  /** The names of the targets after the first. */
  readonly otherTargets: readonly string[]
}

const squaresOf = (vectors: readonly Float64Array[]) => sumOf(vectors.map((vector) => dot(vector, vector)))

/** The leading left singular vector of XᵀY, given by its columns, by the power method. */
async function leadingWeights(shared: readonly Float64Array[], { params, space }: Job<typeof plsRegression>) {
  const least = EXHAUSTED * squaresOf(shared)
  let weights = normalised(shared.find((column) => dot(column, column) > least)!)
  if (shared.length === 1) return { weights, hasSettled: true }
  for (let iteration = 1; iteration < params.maxIter; iteration++) {
    const [earlier, blend] = [weights, new Float64Array(weights.length)]
    for (const column of shared) addMultiple(blend, dot(column, earlier), column)
    weights = normalised(blend)
    // The squared distance between two vectors of length 1, either way up.
    const side = Math.sign(dot(weights, earlier))
    const move = weights.map((item, at) => item - side * earlier[at])
    if (dot(move, move) < params.tol) return { weights, hasSettled: true }
    await space.pacer.checkpoint()
  }
  return { weights, hasSettled: false }
}

async function* train(job: Job<typeof plsRegression>): Training<PlsState> {
  const { params, features, space, otherTargets = new Map<string, Float64Array>(), warn } = job
  const { rowCount } = features
  if (rowCount < 2)
    throw new CoppiceError('invalid-data', 'PLSRegression needs at least 2 rows, and there is 1 row.')
  const unitOf = (spread: number) =>
    params.scale && spread > 0 ? spread * Math.sqrt(rowCount / (rowCount - 1)) : 1
  const footing = await footingOf(job, true)
  const units = footing.spreads.map(unitOf)
  function adjust(values: Float64Array, column: number): void {
    const factor = footing.spreads[column] > 0 ? 1 / units[column] : 0
    for (let row = 0; row < rowCount; row++) values[row] *= factor
  }
  const data = doubleProducts(
    space,
    await uploadDesign(space, features, { offsets: footing.offsets, adjust }),
  )
  const targets = [job.target, ...otherTargets.values()].map((values) => {
    const summary = summarise(values)
    const spread = isConstant(summary) ? 0 : Math.sqrt(summary.variance)
    const factor = spread > 0 ? 1 / unitOf(spread) : 0
    return {
      mean: summary.mean,
      unit: unitOf(spread),
      scaled: values.map((value) => (value - summary.mean) * factor),
    }
  })
  const shared = await data.transposed().times(targets.map(({ scaled }) => scaled))
  const least = EXHAUSTED * squaresOf(shared)
  const coefficients = targets.map(() => new Float64Array(features.count))
  const components: Component[] = []
  const fixed = {
    ...footing,
    link: 'identity',
    levels: targets.map(({ mean }) => mean),
    units,
    otherTargets: [...otherTargets.keys()],
  } as const
  const snapshot = () => ({
    state: { ...fixed, coefficients: coefficients.map((row) => row.slice()), components: [...components] },
  })

  const most = Math.min(params.nComponents, features.count, rowCount - 1)
  let isWhole = true
  while (components.length < most && squaresOf(shared) > least) {
    yield { progress: components.length / most, label: plural(components.length, 'component'), snapshot }
    const { weights, hasSettled } = await leadingWeights(shared, job)
    isWhole &&= hasSettled
    const rotation = weights.slice()
    for (const earlier of components) addMultiple(rotation, -dot(earlier.loadings, weights), earlier.rotation)
    const [scores] = await data.times([rotation])
    const squares = dot(scores, scores)
    const loadings = (await data.transposed().times([scores]))[0].map((item) => item / squares)
    const targetLoadings = shared.map((column) => dot(column, rotation) / squares)
    const perUnit = rotation.map((item, column) => item / units[column])
    for (const [index, loading] of targetLoadings.entries()) {
      addMultiple(shared[index], -loading * squares, loadings)
      addMultiple(coefficients[index], loading * targets[index].unit, perUnit)
    }
    components.push({ weights, rotation, loadings, targetLoadings })
  }
  if (!isWhole) warn(notConverged(params.maxIter, 'A component was'))
  if (components.length < params.nComponents) {
    warn({
      code: 'components-clamped',
      message: `The data has room for ${plural(components.length, 'component')}, not ${formatCount(params.nComponents)}.`,
    })
  }
  return snapshot()
}

/** A row for each item, and a column for each component. */
function byComponent({ components }: PlsState, count: number, part: keyof Component): number[][] {
  return Array.from({ length: count }, (_, item) => components.map((component) => component[part][item]))
}

export const learner = {
  train,

  attributes: (state) => ({
    ...outputAttributes(state),
    xWeights: byComponent(state, state.units.length, 'weights'),
    xLoadings: byComponent(state, state.units.length, 'loadings'),
    xRotations: byComponent(state, state.units.length, 'rotation'),
    yLoadings: byComponent(state, state.levels.length, 'targetLoadings'),
  }),

  describe: ({ components, levels }) =>
    plural(components.length, 'component') + (levels.length > 1 ? ` for ${levels.length} targets` : ''),

  async predict(state, features, space) {
    const [values, ...others] = await scoresOf(state, features, space)
    return {
      values,
      extras: Object.fromEntries(
        state.otherTargets.map((name, index) => [`prediction:${name}`, others[index]]),
      ),
    }
  },

  transform({ components, units, offsets }, features, space) {
    const rotations = components.map(({ rotation }) => rotation.map((item, column) => item / units[column]))
    return project(space, features, offsets, rotations.length > 0 ? rotations : [units.map(() => 0)])
  },
} satisfies Learner<typeof plsRegression, PlsState>
