// What every naive Bayes model starts and ends with. A class's score is its log prior plus the log likelihood of each
// feature, and only the last step leaves log space.
import { CoppiceError } from '../../core/errors.ts'
import { formatNumber, plural } from '../../core/words.ts'
import { limits } from '../../core/limits.ts'
import { sumOf } from '../../core/vectors.ts'
import { loadMaths } from '../../compute/scalar-maths.ts'
import type { Workspace } from '../../compute/workspace.ts'
import type { ClassTarget, Prediction } from '../algorithm.ts'
import { classify } from '../linear/linear-model.ts'

/** An array for each class. */
export type ByClass = readonly Float64Array[]

export interface ClassState {
  /** The rows of each class, or their total weight. */
  readonly classCounts: Float64Array
  readonly priors: Float64Array
  readonly logPriors: Float64Array
}

/** The training rows' classes and weights. */
export interface Rows extends ClassTarget {
  readonly weights: Float64Array
}

export interface PriorParams {
  readonly fitPrior?: boolean
  readonly classPrior?: readonly number[]
  readonly priors?: readonly number[]
}

export function rowsOf({ target, weights }: { target: ClassTarget; weights?: Float64Array }): Rows {
  return { ...target, weights: weights ?? new Float64Array(target.codes.length).fill(1) }
}

export function zerosByClass(classCount: number, length: number): Float64Array[] {
  if (classCount * length > limits.tableCells) {
    throw new CoppiceError(
      'limit-exceeded',
      `${plural(classCount, 'class', 'classes')} times ${plural(length, 'feature')} is more than 100 million counts. Use fewer terms or classes.`,
    )
  }
  return Array.from({ length: classCount }, () => new Float64Array(length))
}

export function countClasses({ codes, classCount, weights }: Rows): Float64Array {
  const counts = new Float64Array(classCount)
  for (let row = 0; row < codes.length; row++) counts[codes[row]] += weights[row]
  return counts
}

function givenPriors(params: PriorParams, classCount: number): Float64Array | undefined {
  const name = params.priors ? 'priors' : 'classPrior'
  const given = Float64Array.from(params[name] ?? [])
  if (given.length === 0) return undefined
  if (given.length === classCount && Math.abs(sumOf(given) - 1) < 1e-5) return given
  throw new CoppiceError(
    'invalid-parameter',
    `${name} must be a share for each of the ${plural(classCount, 'class', 'classes')}, adding up to 1; ` +
      `got ${plural(given.length, 'share')} that add up to ${formatNumber(sumOf(given))}.`,
  )
}

export async function withPriors(classCounts: Float64Array, params: PriorParams): Promise<ClassState> {
  const { log } = await loadMaths()
  const total = sumOf(classCounts)
  const priors =
    givenPriors(params, classCounts.length) ??
    classCounts.map((count) => (params.fitPrior === false ? 1 / classCounts.length : count / total))
  return { classCounts, priors, logPriors: priors.map((share) => log(share)) }
}

/** For each class, the log of each count's share of them all, after adding `alpha` to each. */
export async function logShares(counts: ByClass, alpha: number): Promise<Float64Array[]> {
  const { log } = await loadMaths()
  return counts.map((own) => {
    const logTotal = log(sumOf(own) + alpha * own.length)
    return own.map((count) => log(count + alpha) - logTotal)
  })
}

/** For each class, a score for each row. */
export function startingScores(starts: ArrayLike<number>, rowCount: number): Float64Array[] {
  return Array.from(starts, (start) => new Float64Array(rowCount).fill(start))
}

/** The scores are the joint log likelihoods. */
export async function verdictOf(scores: ByClass, space: Workspace): Promise<Prediction> {
  return { ...(await classify(scores, space)), scores }
}

export function classAttributes({ classCounts, logPriors }: ClassState) {
  return { classCount: Array.from(classCounts), classLogPrior: Array.from(logPriors) }
}
