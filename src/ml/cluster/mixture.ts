// A mixture of Gaussians, fitted by expectation-maximisation (A. Dempster, N. Laird and D. Rubin, 1977).
import { CoppiceError } from '../../core/errors.ts'
import { portableLog } from '../../core/random.ts'
import { formatCount, formatNumber, plural } from '../../core/words.ts'
import { wasmCentreAssigner } from '../../compute/centre-assigner.ts'
import { MixtureRows } from '../../compute/mixture-rows.ts'
import type { Job, Learned, Learner, Training } from '../algorithm.ts'
import { checkEnoughRows, unframed, uploadPoints, warnIfFewer, warnOfRounds } from './centres.ts'
import type { gaussianMixture } from './declarations.ts'
import { centresAt, randomRows, spreadOutRows } from './first-centres.ts'
import { densitiesOf, estimateGaussians, freeParameters, hasSquares, plainCovariances } from './gaussians.ts'
import type { Gaussians } from './gaussians.ts'
import { lloydProblem, settleCentres } from './lloyd.ts'

const MOST_COVARIANCE_ITEMS = 20_000_000

type MixtureJob = Job<typeof gaussianMixture>

export interface MixtureState extends Gaussians {
  readonly rowCount: number
  /** The rows' mean log density at the start, and after each round. The last is that of these components. */
  readonly logLikelihoods: readonly number[]
  readonly converged: boolean
}

function checkSize({ params: { nComponents, covarianceType }, features }: MixtureJob): void {
  checkEnoughRows('GaussianMixture', features.rowCount, nComponents)
  const items = nComponents * features.count * features.count
  if (!hasSquares(covarianceType) || items <= MOST_COVARIANCE_ITEMS) return
  throw new CoppiceError(
    'limit-exceeded',
    `The covariances of ${plural(nComponents, 'component')} over ${plural(features.count, 'feature')} take ` +
      `${formatCount(items)} numbers; the limit is 20 million. Use covarianceType "diag", or reduce the features with PCA.`,
  )
}

/** Makes a function that gives the rows their first shares, and returns a point near each component's mean. */
async function starter(job: MixtureJob, rows: MixtureRows): Promise<() => Promise<Float64Array[]>> {
  const { params, features, space, random } = job
  const { nComponents, initParams } = params
  const framed = await uploadPoints(space, features)
  const { points, frame } = framed
  const problem = lloydProblem(framed, wasmCentreAssigner(space, points, nComponents))
  const shares = Array.from({ length: nComponents }, (_, component) => rows.sharesIn(component))
  return async () => {
    for (const own of shares) own.fill(0)
    if (initParams === 'random') {
      for (let row = 0; row < points.rows; row++) {
        let sum = 0
        for (const own of shares) sum += own[row] = 1 - random.uniform()
        for (const own of shares) own[row] /= sum
        if (row % 1024 === 0) await space.pacer.checkpoint()
      }
      return shares.map(() => frame.offsets)
    }
    const chosen =
      initParams === 'random_from_data'
        ? randomRows(points.rows, nComponents, random)
        : await spreadOutRows(space, points, nComponents, random)
    let centres = centresAt(points, chosen)
    if (initParams === 'kmeans') {
      centres = await settleCentres(problem, centres)
      ;(await problem.assigner.labels()).forEach((component, row) => (shares[component][row] = 1))
    } else chosen.forEach((row, component) => (shares[component][row] = 1))
    return centres.map((centre) => unframed(frame, centre))
  }
}

async function* train(job: MixtureJob): Training<MixtureState> {
  const { params, features, space, warn } = job
  const { nComponents, covarianceType, nInit, maxIter, tol } = params
  const { rowCount } = features
  checkSize(job)
  const rows = await MixtureRows.open(space, features, nComponents, hasSquares(covarianceType))
  const startAfresh = await starter(job, rows)

  let best: (Learned<MixtureState> & { output: { clusters: Int32Array } }) | undefined
  for (let attempt = 0; attempt < nInit; attempt++) {
    let means: readonly Float64Array[] = await startAfresh()
    const curve: number[] = []
    for (let round = 0; ; round++) {
      const gaussians = estimateGaussians(await rows.moments(means), means, params)
      means = gaussians.means
      // As in scikit-learn, one more round follows the one that gains too little.
      const converged = round > 1 && Math.abs(curve[round - 1] - curve[round - 2]) < tol
      curve.push(await rows.share(await densitiesOf(space, gaussians)))
      const snapshot = async () => ({
        state: { ...gaussians, rowCount, logLikelihoods: [...curve], converged },
        attempt,
        output: { clusters: await rows.labels() },
      })
      const label = nInit > 1 ? `start ${attempt + 1}, round ${round}` : `round ${round}`
      yield { progress: (attempt + round / (maxIter + 1)) / nInit, label, snapshot }
      if (!converged && round < maxIter) continue
      if (!best || curve[round] > best.state.logLikelihoods.at(-1)!) best = await snapshot()
      break
    }
  }
  warnIfFewer(warn, best!.output.clusters, { nComponents }, 'the others are the likeliest for no row')
  if (!best!.state.converged) warnOfRounds(warn, 'The likelihood was still rising', maxIter)
  return best!
}

/** The Bayesian and Akaike information criteria on the training rows. Lower is better. */
function criteria(state: MixtureState) {
  const deviance = -2 * state.rowCount * state.logLikelihoods.at(-1)!
  const free = freeParameters(state)
  return { bic: deviance + free * portableLog(state.rowCount), aic: deviance + 2 * free }
}

export const learner = {
  train,

  attributes: (state) => ({
    weights: [...state.weights],
    means: state.means.map((mean) => [...mean]),
    covariances: plainCovariances(state),
    ...criteria(state),
    logLikelihood: state.logLikelihoods.at(-1)!,
    lowerBound: state.logLikelihoods.at(-2) ?? state.logLikelihoods[0],
    lowerBounds: state.logLikelihoods.slice(0, -1),
    converged: state.converged,
    nIter: state.logLikelihoods.length - 1,
  }),

  describe: (state) =>
    `${plural(state.means.length, 'component')}, BIC ${formatNumber(criteria(state).bic, 6)}`,

  async predict(state, features, space) {
    const rows = await MixtureRows.open(space, features, state.means.length, hasSquares(state.covarianceType))
    await rows.share(await densitiesOf(space, state))
    const shares = state.means.map(
      (_, index) => [`probability:${index}`, rows.sharesIn(index).slice()] as const,
    )
    return {
      values: await rows.labels(),
      extras: { ...Object.fromEntries(shares), logDensity: rows.logDensities.slice() },
    }
  },
} satisfies Learner<typeof gaussianMixture, MixtureState>
