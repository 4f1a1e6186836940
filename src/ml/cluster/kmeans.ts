// k-means: Lloyd's algorithm from several starts, keeping the one with the least inertia.
import { chooseCentreAssigner } from '../../compute/gpu/choose-centre-assigner.ts'
import type { Job, Learned, Learner, Training } from '../algorithm.ts'
import {
  centreModel,
  checkEnoughRows,
  inertiaOf,
  uploadPoints,
  warnIfFewer,
  warnOfRounds,
} from './centres.ts'
import type { KMeansState } from './centres.ts'
import type { kMeans } from './declarations.ts'
import { chooseCentres } from './first-centres.ts'
import { lloydProblem, lloydRounds } from './lloyd.ts'
import { placedCentres } from './placed-centres.ts'

const RANDOM_STARTS = 10

interface Outcome extends Learned<KMeansState> {
  readonly output: { readonly clusters: Int32Array }
}

async function* train(job: Job<typeof kMeans>): Training<KMeansState> {
  const { params, features, space, warn } = job
  const { nClusters, init, nInit, maxIter } = params
  checkEnoughRows('KMeans', features.rowCount, nClusters)
  const framed = await uploadPoints(space, features)
  const { points, frame } = framed
  const placed = placedCentres('KMeans', job, frame)
  const squaredScale = frame.scale * frame.scale
  const automatic = init === 'random' ? RANDOM_STARTS : 1
  const starts = nInit === 'auto' || init === 'manual' ? automatic : nInit
  const assigner = await chooseCentreAssigner(space, points, nClusters, starts)
  const problem = lloydProblem(framed, assigner, params)

  let best: Outcome | undefined
  let converged = false
  for (let start = 0; start < starts; start++) {
    const firstCentres = await chooseCentres(job, points, placed)
    let centres = firstCentres
    const inertiaCurve: number[] = []
    const learned = async (inertia: number, nIter: number) => ({
      state: { frame, centres, firstCentres, inertia, inertiaCurve: [...inertiaCurve], nIter },
      attempt: start,
      output: { clusters: await assigner.labels() },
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

    // The running figure loses digits when clusters are tight.
    const inertia = (await inertiaOf(assigner)) / squaredScale
    if (!best || inertia < best.state.inertia) {
      best = await learned(inertia, round.value.rounds)
      converged = round.value.converged
    }
  }
  warnIfFewer(warn, best!.output.clusters, { nClusters })
  if (!converged) warnOfRounds(warn, 'The centres were still moving', maxIter)
  return best!
}

export const learner = { ...centreModel, train } satisfies Learner<typeof kMeans, KMeansState>
