// CMA-ES, with the constants of Hansen's tutorial (2016). A Cholesky factor stands in for the covariance's root
// (Krause, Arbonès and Igel, 2016).
import type { Random } from '../../core/random.ts'
import { addMultiple, dot, sumOf } from '../../core/vectors.ts'
import { factorCholesky } from '../../compute/cholesky.ts'
import { doubleRow, uploadRows } from '../../compute/double-matrix.ts'
import type { Workspace } from '../../compute/workspace.ts'
import type { Maths } from '../../table/formula/values.ts'
import { byLoss, Hunt, intoCube } from './hunt.ts'
import type { Member } from './hunt.ts'
import { minus } from './problem.ts'
import type { End, Means, Move, Problem } from './problem.ts'

const FIRST_SIGMA = 0.25

function constantsFor(size: number, population: number, { log }: Maths) {
  const raw = Array.from({ length: population >> 1 }, (_, rank) => log((population + 1) / 2) - log(rank + 1))
  const weights = raw.map((weight) => weight / sumOf(raw))
  const parents = 1 / dot(weights, weights)
  const sigmaRate = (parents + 2) / (size + parents + 5)
  const rankOneRate = 2 / ((size + 1.3) * (size + 1.3) + parents)
  const rankManyRate = (2 * (parents - 2 + 1 / parents)) / ((size + 2) * (size + 2) + parents)
  return {
    weights,
    /** How many equal parents the weighted ones are worth. */
    parents,
    sigmaRate,
    damping: 1 + 2 * Math.max(Math.sqrt((parents - 1) / (size + 1)) - 1, 0) + sigmaRate,
    pathRate: (4 + parents / size) / (size + 4 + (2 * parents) / size),
    rankOneRate,
    rankManyRate: Math.min(rankManyRate, 0.99 - rankOneRate),
    /** Of a standard normal vector. */
    usualLength: Math.sqrt(size) * (1 - 1 / (4 * size) + 1 / (21 * size * size)),
  }
}

/** A normal distribution in the unit cube, which learns from each generation where to draw the next. */
export class Strategy {
  readonly population: number
  readonly #maths: Maths
  readonly #constants: ReturnType<typeof constantsFor>
  readonly #mean: Float64Array
  #sigma = FIRST_SIGMA
  #covariance: Float64Array[]
  /** The rows of the Cholesky factor, each as far as the diagonal. */
  #factor: Float64Array[]
  #path: Float64Array
  #sigmaPath: Float64Array
  #generations = 0

  constructor(mean: Float64Array, maths: Maths, population?: number) {
    this.population = population ?? 4 + Math.floor(3 * maths.log(mean.length))
    this.#maths = maths
    this.#constants = constantsFor(mean.length, this.population, maths)
    this.#mean = mean.slice()
    this.#path = this.#sigmaPath = new Float64Array(mean.length)
    this.#covariance = Array.from(mean, (_, axis) => this.#path.with(axis, 1))
    this.#factor = this.#covariance.map((row, axis) => row.slice(0, axis + 1))
  }

  /** The largest standard deviation along an axis. */
  get spread(): number {
    return this.#sigma * Math.sqrt(Math.max(...this.#covariance.map((row, axis) => row[axis])))
  }

  draw(random: Random): Float64Array {
    const normal = this.#mean.map(() => random.normal())
    return intoCube(this.#mean.map((item, axis) => item + this.#sigma * dot(this.#factor[axis], normal)))
  }

  #whiten(step: Float64Array): Float64Array {
    const white = new Float64Array(step.length)
    for (const [axis, row] of this.#factor.entries())
      white[axis] = (step[axis] - dot(row, white, axis)) / row[axis]
    return white
  }

  /** A point that was moved after it was drawn may be very unlikely, so its step is cut short (Hansen, 2011). */
  #stepTo({ point }: Member): Float64Array {
    const step = minus(point, this.#mean).map((item) => item / this.#sigma)
    const white = this.#whiten(step)
    const longest = Math.sqrt(step.length) + (2 * step.length) / (step.length + 2)
    const share = Math.min(longest / Math.sqrt(dot(white, white)), 1)
    return step.map((item) => item * share)
  }

  /** False if the distribution has become too thin to go on with. */
  async learn(space: Workspace, generation: readonly Member[]): Promise<boolean> {
    const { weights, parents, sigmaRate, damping, pathRate, rankOneRate, rankManyRate, usualLength } =
      this.#constants
    const size = this.#mean.length
    const ranked = generation.toSorted(byLoss)
    const steps = weights.map((_, rank) => this.#stepTo(ranked[rank]))
    const shift = new Float64Array(size)
    for (const [rank, step] of steps.entries()) addMultiple(shift, weights[rank], step)
    addMultiple(this.#mean, this.#sigma, shift)

    const followed = (path: Float64Array, rate: number, step: Float64Array, gain = 1) =>
      path.map((item, axis) => (1 - rate) * item + gain * Math.sqrt(rate * (2 - rate) * parents) * step[axis])
    this.#sigmaPath = followed(this.#sigmaPath, sigmaRate, this.#whiten(shift))
    const stretch = Math.sqrt(dot(this.#sigmaPath, this.#sigmaPath)) / usualLength
    const filled = Math.sqrt(1 - this.#maths.pow(1 - sigmaRate, 2 * ++this.#generations))
    // While sigma is still catching up, the path would lengthen the covariance too fast.
    const isSteady = stretch / filled < 1.4 + 2 / (size + 1)
    this.#path = followed(this.#path, pathRate, shift, Number(isSteady))
    this.#sigma *= this.#maths.exp(Math.min((sigmaRate / damping) * (stretch - 1), 1))

    const kept = 1 - rankOneRate * (isSteady ? 1 : 1 - pathRate * (2 - pathRate)) - rankManyRate
    this.#covariance = this.#covariance.map((before, axis) => {
      const row = before.map((item) => kept * item)
      addMultiple(row, rankOneRate * this.#path[axis], this.#path)
      for (const [rank, step] of steps.entries())
        addMultiple(row, rankManyRate * weights[rank] * step[axis], step)
      return row
    })
    const matrix = uploadRows(space, this.#covariance)
    const isDefinite = await factorCholesky(space, matrix)
    if (isDefinite) this.#factor = this.#factor.map((_, axis) => doubleRow(matrix, axis).slice(0, axis + 1))
    space.release(matrix.values)
    return isDefinite && this.spread > Number.EPSILON
  }
}

export async function* cmaes(problem: Problem, means: Means): AsyncGenerator<Move, End> {
  const { space, random, maths, population, tol } = means
  const hunt = new Hunt(problem, means)
  const strategy = new Strategy(hunt.start.point, maths, population === 'auto' ? undefined : population)
  while (strategy.spread > tol) {
    const generation = Array.from({ length: strategy.population }, () => hunt.visit(strategy.draw(random)))
    yield hunt.move(generation)
    if (!(await strategy.learn(space, generation))) return 'stalled'
  }
  return 'converged'
}
