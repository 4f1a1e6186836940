// Independent component analysis by A. Hyvärinen's fixed-point method (1999): whiten the rows, then turn the axes until
// each component is as far from normal as it can be. Unlike in scikit-learn, the sources come in order of their variance.
import { addMultiple, dot } from '../../core/vectors.ts'
import { formatCount, plural } from '../../core/words.ts'
import { multiplyDoubles, doubleRow, transposedDoubles, uploadRows } from '../../compute/double-matrix.ts'
import type { DoubleMatrix } from '../../compute/double-matrix.ts'
import { leadingEigenpairs } from '../../compute/eigen.ts'
import { icaStep } from '../../compute/ica-step.ts'
import { centredFrame } from '../../compute/matrix.ts'
import type { Workspace } from '../../compute/workspace.ts'
import type { Job, Learned, Learner, Training } from '../algorithm.ts'
import type { fastIca } from './declarations.ts'
import { normalised } from './principal-axes.ts'
import {
  componentCount,
  describeShares,
  findAxes,
  multiplyBy,
  project,
  projecting,
  totalVarianceOf,
} from './projection.ts'
import type { Projection } from './projection.ts'

const WHITENING_SHARE = 0.2
// Below this share of the largest, an eigenvalue of W Wᵀ is rounding, and its root would not give a rotation.
const LEAST_EIGENVALUE = 1e-14
const ROUNDING_TURN = 1e-14
// An axis that settles fast hides, for a step or two, another that is only starting to move.
const CALM_ITERATIONS = 3

type Vectors = readonly Float64Array[]

export interface IcaState extends Projection {
  readonly mixing: Vectors
  /** The variance that each source puts into the columns. */
  readonly explainedVariance: readonly number[]
  readonly totalVariance: number
  readonly nIter: number
}

/** Each row of `shares` mixes `vectors` into one. */
async function mixed(space: Workspace, shares: Vectors, vectors: Vectors): Promise<Float64Array[]> {
  const [left, right] = [uploadRows(space, shares), uploadRows(space, vectors)]
  const product = await multiplyDoubles(space, left, right)
  const rows = shares.map((_, row) => doubleRow(product, row).slice())
  space.release(left.values, right.values, product.values)
  return rows
}

/** The nearest rotation, (W Wᵀ)^−½ W, or nothing if W is singular. */
async function decorrelated(space: Workspace, weights: Vectors): Promise<Vectors | undefined> {
  const matrix = uploadRows(space, weights)
  const gram = await multiplyDoubles(space, matrix, transposedDoubles(matrix), { lowerOnly: true })
  space.release(matrix.values)
  const pairs = await leadingEigenpairs(space, gram, weights.length)
  if (!(pairs[pairs.length - 1].value > LEAST_EIGENVALUE * pairs[0].value)) return undefined
  const shares = weights.map((_, row) =>
    Float64Array.from(pairs, ({ value, vector }) => vector[row] / Math.sqrt(value)),
  )
  return mixed(
    space,
    shares,
    await mixed(
      space,
      pairs.map(({ vector }) => vector),
      weights,
    ),
  )
}

/** Gram and Schmidt's way to a rotation, which leaves the first `settled` rows as they are. */
async function inTurn(
  space: Workspace,
  weights: Vectors,
  settled: number,
  end = weights.length,
): Promise<Vectors> {
  const rows = weights.slice(0, settled)
  for (const given of weights.slice(settled, end)) {
    const row = given.slice()
    for (const other of rows) addMultiple(row, -dot(row, other), other)
    multiplyBy(row, 1 / Math.sqrt(dot(row, row)))
    rows.push(row)
    await space.pacer.checkpoint()
  }
  return [...rows, ...weights.slice(end)]
}

const turnBetween = (a: Float64Array, b: Float64Array) => Math.abs(Math.abs(dot(a, b)) - 1)

/**
 * One small turn, which is all that scikit-learn asks, can be a slow start from a saddle. So this also wants the turns
 * to shrink, and all that are still to come to add up to less than the tolerance. A turn goes as its angle squared.
 */
function looksSettled(before: number, turn: number, tol: number): boolean {
  return turn <= ROUNDING_TURN || (turn < before && Math.sqrt(turn / tol) < 1 - Math.sqrt(turn / before))
}

interface Turning {
  /** Only the rows before `end` are at right angles. */
  readonly weights: Vectors
  readonly end: number
  readonly nIter: number
  readonly share: number
}

/** Yields each iteration, and returns whether they settled. */
async function* turnAxes(
  { params, space, random }: Job<typeof fastIca>,
  white: DoubleMatrix,
): AsyncGenerator<Turning, boolean, void> {
  const { maxIter, tol, fun } = params
  const count = white.rows
  const drawn = Array.from({ length: count }, () =>
    Float64Array.from({ length: count }, () => random.normal()),
  )
  let weights = await inTurn(space, drawn, 0)
  const width = params.algorithm === 'parallel' ? count : 1
  let [nIter, allSettled] = [0, true]
  for (let first = 0, end = width; first < count; first = end, end += width) {
    weights = await inTurn(space, weights, first, end)
    let [turn, calm] = [Infinity, 0]
    for (let iteration = 1; iteration <= maxIter && calm < CALM_ITERATIONS; iteration++) {
      const before = weights.slice(first, end)
      const stepped = await icaStep(space, white, before, fun)
      const next =
        width > 1
          ? await decorrelated(space, stepped)
          : await inTurn(space, weights.with(first, stepped[0]), first, end)
      // A step that vanishes has no direction to give.
      if (!next?.[first].every(Number.isFinite)) break
      const turnBefore = turn
      turn = before.reduce((most, row, index) => Math.max(most, turnBetween(row, next[first + index])), 0)
      calm = looksSettled(turnBefore, turn, tol) ? calm + 1 : 0
      weights = next
      nIter = Math.max(nIter, iteration)
      yield { weights, end, nIter, share: (first + (width * iteration) / maxIter) / count }
    }
    allSettled &&= turn < tol
    yield { weights, end, nIter, share: end / count }
  }
  return allSettled
}

async function* train(job: Job<typeof fastIca>): Training<IcaState> {
  const { params, features, space, warn } = job
  const totalVariance = totalVarianceOf('FastICA', features)
  const count = componentCount('FastICA', params.nComponents, features)
  const frame = centredFrame(features.summaries)
  const {
    axes: all,
    data,
    precision,
  } = yield* findAxes(job, { frame, count, solver: 'auto', share: WHITENING_SHARE })
  const axes = all.filter(({ squares }) => squares > 0)
  if (axes.length < (params.nComponents ?? 0)) {
    warn({
      code: 'fewer-components',
      message: `The rows vary in only ${plural(axes.length, 'direction')}, so there are that many sources, not ${formatCount(count)}.`,
      remedy: { label: `Set it to ${axes.length}`, params: { nComponents: axes.length } },
    })
  }
  // In the frame's units.
  const spreads = axes.map(({ squares }) => Math.sqrt(squares / features.rowCount))
  const directions = axes.map(({ direction }) => direction)
  const white = uploadRows(
    space,
    await project(
      { frame, directions, divisors: spreads.map((spread) => spread / frame.scale) },
      data,
      space,
    ),
  )

  async function learned({ weights, end, nIter }: Turning): Promise<Learned<IcaState>> {
    const rotation = await inTurn(space, weights, end)
    const unmixing = await mixed(
      space,
      rotation.map((row) => row.map((weight, at) => weight / spreads[at])),
      directions,
    )
    const effects = await mixed(
      space,
      rotation.map((row) => row.map((weight, at) => weight * spreads[at])),
      directions,
    )
    const sources = unmixing
      .map((row, index) => {
        const direction = normalised(row)
        // Negative if the direction was turned round.
        const length = dot(row, direction)
        const variance = dot(effects[index], effects[index]) / frame.scale / frame.scale
        const divisor = 1 / (Math.abs(length) * frame.scale)
        return { direction, divisor, variance, effect: effects[index].map((value) => value * length) }
      })
      .toSorted((a, b) => b.variance - a.variance)
    const state: IcaState = {
      frame,
      precision,
      directions: sources.map(({ direction }) => direction),
      divisors: sources.map(({ divisor }) => divisor),
      mixing: sources.map(({ effect }) => effect),
      explainedVariance: sources.map(({ variance }) => variance),
      totalVariance,
      nIter,
    }
    return { state, output: { components: await project(state, data, space) } }
  }

  const turnings = turnAxes(job, white)
  let latest: Turning | undefined
  let step = await turnings.next()
  for (; !step.done; step = await turnings.next()) {
    const turning = (latest = step.value)
    const label = params.algorithm === 'parallel' ? `iteration ${turning.nIter}` : `source ${turning.end}`
    yield {
      progress: WHITENING_SHARE + (1 - WHITENING_SHARE) * turning.share,
      label,
      snapshot: () => learned(turning),
    }
  }
  if (!step.value) {
    warn({
      code: 'not-converged',
      message:
        `The sources had not settled after ${plural(latest!.nIter, 'iteration')}. ` +
        `Those that are close to normal never do: ask for fewer components, or allow more iterations.`,
    })
  }
  return learned(latest!)
}

export const learner = {
  train,
  ...projecting,

  describe: ({ explainedVariance, totalVariance }) =>
    describeShares(explainedVariance, totalVariance, 'source'),

  attributes: ({ directions, divisors, mixing, frame, nIter, explainedVariance, totalVariance }) => ({
    components: directions.map((direction, index) =>
      Array.from(direction, (value) => value / divisors[index]),
    ),
    mixing: Array.from(frame.offsets, (_, column) =>
      mixing.map((effect, index) => effect[column] * divisors[index]),
    ),
    mean: Array.from(frame.offsets),
    explainedVarianceRatio: explainedVariance.map((variance) => variance / totalVariance),
    nIter,
  }),
} satisfies Learner<typeof fastIca, IcaState>
