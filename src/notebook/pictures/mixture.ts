// A Gaussian mixture: each component's shadow on the plane, which is again a Gaussian.
import { dot } from '../../core/vectors.ts'
import { hasSquares } from '../../ml/cluster/gaussians.ts'
import type { MixtureState } from '../../ml/cluster/mixture.ts'
import { clusterParts } from './cluster-parts.ts'
import type { ClusterParts } from './cluster-parts.ts'
import { axesOf } from './plane-axes.ts'
import type { Place } from './plane-axes.ts'
import { roundsCurve } from './rounds-curve.ts'
import type { Curves } from './shapes.ts'
import type { ModelSource } from './source.ts'

const MOST_ELLIPSES = 100

export interface Ellipse {
  readonly centre: Place
  readonly weight: number
  /** The Cholesky factor of the covariance on the plane. It takes the unit circle to one standard deviation. */
  readonly shape: readonly [width: number, shear: number, height: number]
}

export interface MixturePicture extends ClusterParts {
  readonly kind: 'mixture'
  readonly ellipses: readonly Ellipse[]
  readonly curves: Curves
}

export async function mixturePicture(source: ModelSource<MixtureState>): Promise<MixturePicture> {
  const { state, preparation } = source.model.data
  const { means, weights, covariances, covarianceType } = state
  const { parts, plane } = await clusterParts(source, ['Likelihood'], means.length)
  const axes = axesOf(plane, preparation)
  const [across, up] = [axes.across, axes.up].map((step) => {
    const squaredLength = dot(step, step) || 1
    return step.map((item) => item / squaredLength)
  })
  const ellipses = means.slice(0, MOST_ELLIPSES).map((mean, index): Ellipse => {
    const covariance = covariances[index % covariances.length]
    const times = (vector: number[]) =>
      vector.map((item, at) =>
        hasSquares(covarianceType)
          ? dot(vector, covariance.subarray(at * mean.length))
          : covariance[at] * item,
      )
    const [ofAcross, ofUp] = [times(across), times(up)]
    const width = Math.sqrt(dot(across, ofAcross))
    const shear = dot(up, ofAcross) / width || 0
    const height = Math.sqrt(Math.max(dot(up, ofUp) - shear * shear, 0))
    return { centre: plane.project([...mean]), weight: weights[index], shape: [width, shear, height] }
  })
  return {
    ...parts,
    kind: 'mixture',
    caption: [parts.caption, 'Rings are at 1 and 2 standard deviations.'].filter(Boolean).join(' '),
    ellipses,
    curves: roundsCurve(source, 'mean log-likelihood', ({ logLikelihoods }) => logLikelihoods),
  }
}
