// What the methods that are told how many clusters to find have in common.
import { CoppiceError } from '../../core/errors.ts'
import type { Warn } from '../../core/warnings.ts'
import { formatNumber, plural } from '../../core/words.ts'
import { wasmCentreAssigner } from '../../compute/centre-assigner.ts'
import type { CentreAssigner } from '../../compute/centre-assigner.ts'
import { centredFrame, uploadMatrix } from '../../compute/matrix.ts'
import type { Frame, Matrix } from '../../compute/matrix.ts'
import type { Workspace } from '../../compute/workspace.ts'
import { readFeature } from '../prepare/preparation.ts'
import type { Features, TrainingFeatures } from '../prepare/preparation.ts'

export type Centres = readonly Float64Array[]

export interface KMeansState {
  readonly frame: Frame
  /** In the frame's units, as are those that this start began with. */
  readonly centres: Centres
  readonly firstCentres: Centres
  readonly inertia: number
  /** The inertia after each assignment of this start. With batches, a running estimate of it. */
  readonly inertiaCurve: readonly number[]
  readonly nIter: number
  /** How many batches there have been, where there are any. */
  readonly nSteps?: number
}

export interface FramedPoints {
  readonly points: Matrix
  readonly frame: Frame
  /** Summed over the columns, in the frame's units. */
  readonly variance: number
}

export async function uploadPoints(
  space: Workspace,
  features: Features & Pick<TrainingFeatures, 'summaries'>,
): Promise<FramedPoints> {
  const frame = centredFrame(features.summaries)
  const variance = features.summaries.reduce((sum, summary) => sum + summary.variance, 0)
  const points = await uploadMatrix(space, features, frame)
  return { points, frame, variance: variance * (frame.scale * frame.scale) }
}

/** A point in the units of the prepared features. */
export function unframed({ scale, offsets }: Frame, point: Float64Array): Float64Array {
  return point.map((value, column) => value / scale + offsets[column])
}

export function clusterCenters({ frame, centres }: Pick<KMeansState, 'frame' | 'centres'>): number[][] {
  return centres.map((centre) => [...unframed(frame, centre)])
}

/** Of the latest assignment, summed point by point, in the frame's units. */
export async function inertiaOf(assigner: CentreAssigner): Promise<number> {
  return (await assigner.distances()).reduce((sum, distance) => sum + distance, 0)
}

export function checkEnoughRows(algorithm: string, rowCount: number, count: number): void {
  if (rowCount >= count) return
  throw new CoppiceError(
    'invalid-data',
    `${algorithm} cannot make ${count} clusters from ${plural(rowCount, 'row')}. Ask for fewer clusters.`,
  )
}

/** `asked` holds the one parameter that sets the number. */
export function warnIfFewer(
  warn: Warn,
  clusters: Int32Array,
  asked: Readonly<Record<string, number>>,
  reason = 'there are too few distinct rows',
): void {
  const [[name, count]] = Object.entries(asked)
  const found = new Set(clusters).size
  if (found === count) return
  warn({
    code: 'fewer-clusters',
    message: `Found only ${plural(found, 'cluster')} of the ${count} asked for: ${reason}.`,
    remedy: { label: `Ask for ${found}`, params: { [name]: found } },
  })
}

export function warnOfRounds(warn: Warn, subject: string, maxIter: number): void {
  warn({
    code: 'not-converged',
    message: `${subject} after ${plural(maxIter, 'round')}.`,
    remedy: { label: 'Allow more rounds', params: { maxIter: Math.min(maxIter * 4, 1_000_000) } },
  })
}

/** All of a learner but its training, for a model that is a set of centres. */
export const centreModel = {
  attributes: (state: KMeansState) => ({
    clusterCenters: clusterCenters(state),
    inertia: state.inertia,
    inertiaCurve: [...state.inertiaCurve],
    nIter: state.nIter,
    ...(state.nSteps !== undefined && { nSteps: state.nSteps }),
  }),

  describe: ({ centres, inertia }: KMeansState) =>
    `${plural(centres.length, 'cluster')}, inertia ${formatNumber(inertia, 6)}`,

  async predict({ frame, centres }: KMeansState, features: Features, space: Workspace) {
    const assigner = wasmCentreAssigner(space, await uploadMatrix(space, features, frame), centres.length)
    await assigner.assign(centres)
    return { values: await assigner.labels() }
  },

  /** Each row's distance to each centre. */
  async transform(state: KMeansState, features: Features, space: Workspace) {
    const centres = clusterCenters(state)
    const squares = centres.map(() => new Float64Array(features.rowCount))
    for (let column = 0; column < features.count; column++) {
      const values = readFeature(features, column)
      for (const [index, sums] of squares.entries()) {
        const middle = centres[index][column]
        for (let row = 0; row < values.length; row++)
          sums[row] += (values[row] - middle) * (values[row] - middle)
        await space.pacer.checkpoint()
      }
    }
    return squares.map((sums) => sums.map(Math.sqrt))
  },
}
