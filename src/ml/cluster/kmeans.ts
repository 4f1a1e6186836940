// k-means: Lloyd's algorithm from several starts, keeping the one with the least inertia.
import { CoppiceError } from '../../core/errors.ts'
import { formatNumber, plural } from '../../core/words.ts'
import { wasmCentreAssigner } from '../../compute/centre-assigner.ts'
import { chooseCentreAssigner } from '../../compute/gpu/choose-centre-assigner.ts'
import { centredFrame, matrixRow, uploadMatrix } from '../../compute/matrix.ts'
import type { Frame } from '../../compute/matrix.ts'
import type { Job, Learned, Learner, Training } from '../algorithm.ts'
import { readFeature } from '../prepare/preparation.ts'
import type { kMeans } from './declarations.ts'
import { randomRows, spreadOutRows } from './first-centres.ts'
import { lloydRounds } from './lloyd.ts'
import type { Centres, LloydProblem } from './lloyd.ts'

const AUTOMATIC_STARTS = { 'k-means++': 1, random: 10 }

export interface KMeansState {
  readonly frame: Frame
  /** In the frame's units. */
  readonly centres: Centres
  readonly inertia: number
  /** The inertia after each assignment of this start. */
  readonly inertiaCurve: readonly number[]
  readonly nIter: number
}

interface Outcome extends Learned<KMeansState> {
  readonly output: { readonly clusters: Int32Array }
  readonly converged: boolean
}

async function* train(job: Job<typeof kMeans>): Training<KMeansState> {
  const { params, features, space, random } = job
  const { nClusters, init, nInit, maxIter, tol } = params
  if (features.rowCount < nClusters) {
    throw new CoppiceError(
      'invalid-data',
      `KMeans cannot make ${nClusters} clusters from ${plural(features.rowCount, 'row')}. Ask for fewer clusters.`,
    )
  }
  const frame = centredFrame(features.summaries)
  const squaredScale = frame.scale * frame.scale
  const points = await uploadMatrix(space, features, frame)
  const assigner = await chooseCentreAssigner(job, points, nClusters)
  const variance = features.summaries.reduce((sum, summary) => sum + summary.variance, 0) * squaredScale
  const problem: LloydProblem = {
    points,
    assigner,
    totalSquares: variance * points.rows,
    maxRounds: maxIter,
    tolerance: (tol * variance) / points.columns,
  }

  const starts = nInit === 'auto' ? AUTOMATIC_STARTS[init] : nInit
  let best: Outcome | undefined
  for (let start = 0; start < starts; start++) {
    const rows =
      init === 'random'
        ? randomRows(points.rows, nClusters, random)
        : await spreadOutRows(space, points, nClusters, random)
    let centres: Centres = rows.map((row) => Float64Array.from(matrixRow(points, row)))
    const inertiaCurve: number[] = []
    const learned = async (inertia: number, nIter: number) => ({
      state: { frame, centres, inertia, inertiaCurve: [...inertiaCurve], nIter },
      attempt: start,
      output: { clusters: await assigner.labels() },
      backend: assigner.backend,
    })

    const rounds = lloydRounds(problem, centres)
    let round = await rounds.next()
    for (; !round.done; round = await rounds.next()) {
      const { moves } = round.value
      const inertia = round.value.inertia / squaredScale
      centres = round.value.centres
      inertiaCurve.push(inertia)
      yield {
        progress: (start + moves / (maxIter + 1)) / starts,
        label: starts > 1 ? `start ${start + 1}, round ${moves}` : `round ${moves}`,
        snapshot: () => learned(inertia, moves),
      }
    }

    // The running figure loses digits when clusters are tight, so the last one is summed point by point.
    const inertia = (await assigner.distances()).reduce((sum, distance) => sum + distance, 0) / squaredScale
    if (!best || inertia < best.state.inertia) {
      best = { ...(await learned(inertia, round.value.rounds)), converged: round.value.converged }
    }
  }
  return reviewed({ ...best!, backend: assigner.backend }, job)
}

function reviewed(
  { converged, ...learned }: Outcome,
  { params, warn }: Job<typeof kMeans>,
): Learned<KMeansState> {
  const found = new Set(learned.output.clusters).size
  if (found < params.nClusters) {
    warn({
      code: 'fewer-clusters',
      message: `Found only ${plural(found, 'cluster')} of the ${params.nClusters} asked for: there are too few distinct rows.`,
      remedy: { label: `Ask for ${found}`, params: { nClusters: found } },
    })
  }
  if (!converged) {
    warn({
      code: 'not-converged',
      message: `The centres were still moving after ${plural(params.maxIter, 'round')}.`,
      remedy: { label: 'Allow more rounds', params: { maxIter: Math.min(params.maxIter * 4, 1_000_000) } },
    })
  }
  return learned
}

/** The centres in the units of the prepared features. */
export function clusterCenters({ frame, centres }: KMeansState): number[][] {
  return centres.map((centre) =>
    Array.from(centre, (value, column) => value / frame.scale + frame.offsets[column]),
  )
}

export const learner = {
  train,

  attributes: (state) => ({
    clusterCenters: clusterCenters(state),
    inertia: state.inertia,
    inertiaCurve: [...state.inertiaCurve],
    nIter: state.nIter,
  }),

  describe: ({ centres, inertia }) =>
    `${plural(centres.length, 'cluster')}, inertia ${formatNumber(inertia, 6)}`,

  async predict({ frame, centres }, features, space) {
    const assigner = wasmCentreAssigner(space, await uploadMatrix(space, features, frame), centres.length)
    await assigner.assign(centres)
    return { values: await assigner.labels() }
  },

  /** Each row's distance to each centre. */
  async transform(state, features, space) {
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
} satisfies Learner<typeof kMeans, KMeansState>
