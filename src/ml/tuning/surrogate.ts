// A Gaussian process of the loss over the cube (Rasmussen and Williams, 2006, chapters 2 and 5). Its Matérn 5/2 kernel
// has a length for each parameter, and any two choices are equally far apart.
import { dot } from '../../core/vectors.ts'
import { factorCholesky, invertCholesky, logDeterminant, solveLower } from '../../compute/cholesky.ts'
import { allocateDoubles, doubleRow } from '../../compute/double-matrix.ts'
import type { DoubleMatrix } from '../../compute/double-matrix.ts'
import type { Workspace } from '../../compute/workspace.ts'
import { total } from '../metrics/contingency.ts'
import { lbfgs } from '../optimise/lbfgs.ts'
import type { Evaluation } from '../optimise/lbfgs.ts'
import type { Cube } from './space.ts'
import { medianOf } from './trial.ts'
import type { Observation } from './trial.ts'

const MOST_POINTS = 150
const LEAST_NOISE = 1e-6
const EARLY_TRIALS = 10
const FENCE = 10

/** Normal priors on the logarithms of each length, of the signal's variance and of the noise's. */
const PRIORS = { length: [-0.5, 1], signal: [0, 1.5], noise: [-6, 3] } as const

interface Kernel {
  /** One over each length squared. */
  readonly rates: Float64Array
  readonly signal: number
  readonly noise: number
}

/** Of a long study, the best trials and an even share of the others, since the work grows with the cube of their number. */
function thinned(observations: readonly Observation[]): readonly Observation[] {
  if (observations.length <= MOST_POINTS) return observations
  const half = MOST_POINTS / 2
  const best = new Set(observations.toSorted((a, b) => a.loss - b.loss).slice(0, half))
  const others = observations.filter((observation) => !best.has(observation))
  return [
    ...best,
    ...Array.from({ length: half }, (_, index) => others[Math.floor((index * others.length) / half)]),
  ]
}

/** One diverged trial would flatten all others, so losses are capped far beyond the typical early one. */
function ceilingOf(observations: readonly Observation[]): number {
  const losses = observations.map(({ loss }) => loss)
  const lowest = Math.min(...losses)
  const reach = medianOf(losses.slice(0, EARLY_TRIALS)) - lowest
  return reach > 0 ? lowest + FENCE * reach : Infinity
}

export class Surrogate {
  readonly #cube: Cube
  readonly #points: readonly Float64Array[]
  /** Standardised. */
  readonly #losses: Float64Array
  readonly #centre: number
  readonly #scale: number
  readonly #isChoice: readonly boolean[]
  #kernel!: Kernel
  #coefficients!: Float64Array

  private constructor(cube: Cube, observations: readonly Observation[]) {
    const kept = thinned(observations)
    const ceiling = ceilingOf(observations)
    const losses = kept.map(({ loss }) => Math.min(loss, ceiling))
    this.#cube = cube
    this.#isChoice = cube.axes.map(({ choices }) => choices > 0)
    this.#points = kept.map(({ point }) => point)
    this.#centre = total(losses.map((loss) => loss / losses.length))
    const gaps = losses.map((loss) => loss - this.#centre)
    const widest = Math.max(...gaps.map(Math.abs))
    const isLevel = losses.every((loss) => loss === losses[0])
    const meanSquare = total(gaps.map((gap) => (gap / widest) * (gap / widest))) / gaps.length
    this.#scale = isLevel ? 1 : widest * Math.sqrt(meanSquare)
    this.#losses = Float64Array.from(gaps, (gap) => (isLevel ? 0 : gap / this.#scale))
  }

  /** Chooses the kernel of the highest posterior density. */
  static async fit(space: Workspace, cube: Cube, observations: readonly Observation[]): Promise<Surrogate> {
    const surrogate = new Surrogate(cube, observations)
    const priors = [...cube.axes.map(() => PRIORS.length), PRIORS.signal, PRIORS.noise]
    async function objective(logs: Float64Array): Promise<Evaluation> {
      const { value, gradient } = await surrogate.misfit(space, logs)
      const strays = logs.map((item, at) => (item - priors[at][0]) / priors[at][1])
      return {
        value: value + dot(strays, strays) / 2,
        gradient: gradient.map((item, at) => item + strays[at] / priors[at][1]),
      }
    }
    let logs: Float64Array = Float64Array.from(priors, ([mean]) => mean)
    for await (const { point } of lbfgs(objective, logs, { maxIter: 25, tol: 0.05 })) logs = point
    await surrogate.misfit(space, logs)
    return surrogate
  }

  #squaredGap(a: Float64Array, b: Float64Array, axis: number): number {
    const gap = a[axis] - b[axis]
    return this.#kernel.rates[axis] * (this.#isChoice[axis] ? Number(gap !== 0) : gap * gap)
  }

  #distance(a: Float64Array, b: Float64Array): number {
    let squares = 0
    for (let axis = 0; axis < a.length; axis++) squares += this.#squaredGap(a, b, axis)
    return Math.sqrt(5 * squares)
  }

  #covariance(a: Float64Array, b: Float64Array): number {
    const distance = this.#distance(a, b)
    return this.#kernel.signal * (1 + distance + (distance * distance) / 3) * this.#cube.maths.exp(-distance)
  }

  async #factor(space: Workspace): Promise<DoubleMatrix | undefined> {
    const points = this.#points
    const matrix = allocateDoubles(space, points.length, points.length)
    for (const [row, point] of points.entries()) {
      const items = doubleRow(matrix, row)
      for (let other = 0; other <= row; other++) items[other] = this.#covariance(point, points[other])
      items[row] += this.#kernel.noise + LEAST_NOISE
    }
    return (await factorCholesky(space, matrix)) ? matrix : undefined
  }

  /** Takes up the kernel with these logarithms, and gives minus its log marginal likelihood, less a constant. */
  async misfit(space: Workspace, logs: Float64Array): Promise<Evaluation> {
    const { exp } = this.#cube.maths
    const points = this.#points
    const axisCount = logs.length - 2
    const [signal, noise] = [exp(logs[axisCount]), exp(logs[axisCount + 1])]
    this.#kernel = { rates: logs.slice(0, axisCount).map((item) => exp(-2 * item)), signal, noise }
    const gradient = new Float64Array(logs.length)
    const factor = await this.#factor(space)
    if (!factor) return { value: Infinity, gradient }
    const inverse = await invertCholesky(space, factor)
    const coefficients = this.#losses.map((_, row) => dot(doubleRow(inverse, row), this.#losses))
    for (const [row, point] of points.entries()) {
      const items = doubleRow(inverse, row)
      for (let other = 0; other < row; other++) {
        const distance = this.#distance(point, points[other])
        const pull = (items[other] - coefficients[row] * coefficients[other]) * signal * exp(-distance)
        const slope = (5 / 3) * (1 + distance) * pull
        for (let axis = 0; axis < axisCount; axis++)
          gradient[axis] += slope * this.#squaredGap(point, points[other], axis)
        gradient[axisCount] += pull * (1 + distance + (distance * distance) / 3)
      }
      const own = (items[row] - coefficients[row] * coefficients[row]) / 2
      gradient[axisCount] += own * signal
      gradient[axisCount + 1] += own * noise
    }
    this.#coefficients = coefficients
    const value = (dot(coefficients, this.#losses) + (await logDeterminant(factor))) / 2
    space.release(factor.values, inverse.values)
    return { value, gradient }
  }

  meanAt(point: Float64Array): number {
    let sum = 0
    for (let row = 0; row < this.#points.length; row++)
      sum += this.#coefficients[row] * this.#covariance(point, this.#points[row])
    return this.#centre + this.#scale * sum
  }

  /** Gives the mean and standard deviation of the loss at any points, while the workspace is open. */
  async forecaster(space: Workspace) {
    const factor = (await this.#factor(space))!
    return async (points: readonly Float64Array[]) => {
      const links = allocateDoubles(space, points.length, this.#points.length)
      const means = points.map((point, row) => {
        const items = doubleRow(links, row)
        for (let other = 0; other < items.length; other++)
          items[other] = this.#covariance(point, this.#points[other])
        return this.#centre + this.#scale * dot(items, this.#coefficients)
      })
      await solveLower(space, factor, links)
      const forecasts = means.map((mean, row) => {
        const variance = this.#kernel.signal - dot(doubleRow(links, row), doubleRow(links, row))
        return { mean, std: this.#scale * Math.sqrt(Math.max(variance, 1e-12)) }
      })
      space.release(links.values)
      return forecasts
    }
  }
}
