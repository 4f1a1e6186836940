// t-SNE (L. van der Maaten and G. Hinton, 2008) with sparse neighbours and Barnes-Hut repulsion
// (L. van der Maaten, 2014), on scikit-learn's schedule.
import { CoppiceError } from '../../core/errors.ts'
import { formatNumber, plural } from '../../core/words.ts'
import { jointProbabilities } from '../../compute/affinities.ts'
import type { Affinities } from '../../compute/affinities.ts'
import { centredFrame } from '../../compute/matrix.ts'
import { TsneMap } from '../../compute/tsne-map.ts'
import type { Workspace } from '../../compute/workspace.ts'
import type { Job, Learned, Learner, Training, TrainingStep } from '../algorithm.ts'
import { NeighbourSearch } from '../neighbours/search.ts'
import type { tsne } from './declarations.ts'
import { principalLayout, randomLayout } from './first-layout.ts'

const EXAGGERATED_ITERATIONS = 250
const ITERATIONS_PER_SAMPLE = 10
const ITERATIONS_PER_CHECK = 50
const NEIGHBOURS_PER_PERPLEXITY = 3
const SEARCH_SHARE = 0.15

export interface TsneState {
  /** The divergence without exaggeration: at the start, at every tenth iteration and at the last. */
  readonly klCurve: readonly { readonly iteration: number; readonly kl: number }[]
  /** The last iteration with early exaggeration. */
  readonly exaggeratedUntil: number
  readonly nIter: number
  readonly learningRate: number
}

function checkRows({ features }: Job<typeof tsne>): void {
  if (features.rowCount < 2) {
    throw new CoppiceError('invalid-data', 't-SNE needs at least 2 rows, and the table has 1.')
  }
  if (features.summaries.every(({ min, max }) => min === max)) {
    throw new CoppiceError(
      'invalid-data',
      'The data has no variation: every row is the same, so t-SNE has nothing to map.',
    )
  }
}

/** A perplexity that takes in every other row makes them all equally near, and the map meaningless. */
function usablePerplexity({
  params: { perplexity },
  features: { rowCount },
  warn,
}: Job<typeof tsne>): number {
  const lowered = Math.max(Math.floor((rowCount - 1) / NEIGHBOURS_PER_PERPLEXITY), 1)
  if (perplexity < rowCount - 1 || perplexity === lowered) return perplexity
  warn({
    code: 'perplexity-lowered',
    message: `A perplexity of ${formatNumber(perplexity)} is too high for ${plural(rowCount, 'row')}, so ${lowered} was used.`,
    remedy: { label: `Set it to ${lowered}`, params: { perplexity: lowered } },
  })
  return lowered
}

async function* findAffinities(
  space: Workspace,
  among: NeighbourSearch,
  perplexity: number,
): AsyncGenerator<TrainingStep<TsneState>, Affinities, void> {
  const count = Math.min(among.points.rows - 1, Math.floor(NEIGHBOURS_PER_PERPLEXITY * perplexity + 1))
  const search = among.searchNearest(count)
  let step = await search.next()
  for (; !step.done; step = await search.next()) {
    yield { progress: SEARCH_SHARE * step.value, label: 'finding neighbours' }
  }
  const neighbours = { ...step.value, squaredDistances: step.value.measures }
  const affinities = await jointProbabilities(space, neighbours, perplexity)
  space.release(neighbours.rows, neighbours.measures)
  return affinities
}

async function* train(job: Job<typeof tsne>): Training<TsneState> {
  const { params, features, space, random } = job
  const { maxIter, earlyExaggeration, nIterWithoutProgress, minGradNorm } = params
  checkRows(job)
  const perplexity = usablePerplexity(job)
  const search = await NeighbourSearch.open(space, features, { frame: centredFrame(features.summaries) })
  const { points } = search
  const affinities = yield* findAffinities(space, search, perplexity)
  const start =
    params.init === 'pca' ? await principalLayout(space, points) : randomLayout(points.rows, random)
  search.close()
  const map = await TsneMap.open(space, affinities, start, params.angle)

  const automaticRate = Math.max(features.rowCount / earlyExaggeration / 4, 50)
  const learningRate = params.learningRate === 'auto' ? automaticRate : params.learningRate
  const early = { exaggeration: earlyExaggeration, momentum: 0.5, learningRate }
  const late = { exaggeration: 1, momentum: 0.8, learningRate }
  const klCurve = [{ iteration: 0, kl: await map.divergence() }]
  let exaggeratedUntil = EXAGGERATED_ITERATIONS
  let best = { iteration: 0, kl: Infinity }
  let iteration = 0
  const learned = (): Learned<TsneState> => ({
    state: { klCurve: [...klCurve], exaggeratedUntil, nIter: iteration, learningRate },
    output: { components: map.layout() },
  })
  yield { progress: SEARCH_SHARE, label: 'iteration 0', snapshot: learned }

  while (iteration < maxIter) {
    if (iteration === exaggeratedUntil) map.halt()
    const exaggerated = ++iteration <= exaggeratedUntil
    await map.move(exaggerated ? early : late)
    if (iteration % ITERATIONS_PER_SAMPLE === 0 || iteration === maxIter) {
      klCurve.push({ iteration, kl: await map.divergence() })
    }
    const progress = SEARCH_SHARE + ((1 - SEARCH_SHARE) * iteration) / maxIter
    yield { progress, label: `iteration ${iteration}`, snapshot: learned }

    if (iteration % ITERATIONS_PER_CHECK !== 0) continue
    const settled = map.gradientNorm() <= minGradNorm
    if (exaggerated) {
      if (settled) exaggeratedUntil = iteration
      continue
    }
    const latest = klCurve.at(-1)!
    if (latest.kl < best.kl) best = latest
    if (settled || iteration - best.iteration > nIterWithoutProgress) break
  }
  return learned()
}

export const learner = {
  train,

  describe: ({ klCurve, nIter }) =>
    `KL divergence ${formatNumber(klCurve.at(-1)!.kl, 3)} after ${plural(nIter, 'iteration')}`,

  attributes: ({ klCurve, nIter, learningRate }) => ({
    klDivergence: klCurve.at(-1)!.kl,
    klCurve: klCurve.map((sample) => ({ ...sample })),
    nIter,
    learningRate,
  }),
} satisfies Learner<typeof tsne, TsneState>
