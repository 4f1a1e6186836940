// t-SNE (L. van der Maaten and G. Hinton, 2008) with sparse neighbours and Barnes-Hut repulsion
// (L. van der Maaten, 2014), on scikit-learn's schedule. In three dimensions it has scikit-learn's kernel, with two
// degrees of freedom, but follows that cost's true gradient.
import { CoppiceError } from '../../core/errors.ts'
import { formatCount, formatNumber, plural } from '../../core/words.ts'
import { jointProbabilities } from '../../compute/affinities.ts'
import { chooseTsneDescent } from '../../compute/gpu/choose-map-descents.ts'
import type { Job, Learned, Learner, Training } from '../algorithm.ts'
import type { tsne } from './declarations.ts'
import { firstLayout } from './first-layout.ts'
import { findMapNeighbours, openRows } from './map-rows.ts'

const EXAGGERATED_ITERATIONS = 250
const ITERATIONS_PER_SAMPLE = 10
const ITERATIONS_PER_CHECK = 50
const NEIGHBOURS_PER_PERPLEXITY = 3
const SEARCH_SHARE = 0.15
const MOST_EXACT_ROWS = 5000
// So small that the first iterations, not the start, decide the distances.
const FIRST_SPREAD = 1e-4

export interface TsneState {
  /** The divergence without exaggeration: at the start, at every tenth iteration and at the last. Empty until the neighbours are known. */
  readonly klCurve: readonly { readonly iteration: number; readonly kl: number }[]
  /** The last iteration with early exaggeration. */
  readonly exaggeratedUntil: number
  readonly nIter: number
  readonly learningRate: number
  readonly recall: number
}

function checkSize({ params: { method }, features: { rowCount } }: Job<typeof tsne>): void {
  if (method !== 'exact' || rowCount <= MOST_EXACT_ROWS) return
  throw new CoppiceError(
    'limit-exceeded',
    `Exact t-SNE weighs every pair of rows, so it takes up to ${formatCount(MOST_EXACT_ROWS)}; the table has ` +
      `${formatCount(rowCount)}. Use the method "barnes_hut", or UMAP.`,
  )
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

async function* train(job: Job<typeof tsne>): Training<TsneState> {
  const { params, features, space } = job
  const { maxIter, earlyExaggeration, nIterWithoutProgress, minGradNorm } = params
  checkSize(job)
  const search = await openRows('t-SNE', job)
  const perplexity = usablePerplexity(job)
  const automaticRate = Math.max(features.rowCount / earlyExaggeration / 4, 50)
  const learningRate = params.learningRate === 'auto' ? automaticRate : params.learningRate
  const first = await firstLayout(job, search.points, params.nComponents, params.init === 'random')
  const start = first.map((values) => values.map((value) => value * FIRST_SPREAD))
  const unmoved = { klCurve: [], exaggeratedUntil: EXAGGERATED_ITERATIONS, nIter: 0, learningRate, recall: 1 }
  yield {
    progress: 0,
    label: 'first layout',
    snapshot: () => ({ state: unmoved, output: { components: start } }),
  }

  const isExact = params.method === 'exact'
  const count = Math.min(
    features.rowCount - 1,
    isExact ? Infinity : Math.floor(NEIGHBOURS_PER_PERPLEXITY * perplexity + 1),
  )
  const request = { count, share: SEARCH_SHARE, mustBeExact: params.neighborSearch === 'exact' }
  const neighbours = yield* findMapNeighbours(job, search, request)
  search.close()
  const affinities = await jointProbabilities(space, neighbours, perplexity)
  const map = await chooseTsneDescent(space, affinities, start, isExact ? 0 : params.angle, maxIter)

  const early = { exaggeration: earlyExaggeration, momentum: 0.5, learningRate }
  const late = { exaggeration: 1, momentum: 0.8, learningRate }
  const klCurve = [{ iteration: 0, kl: await map.divergence() }]
  let exaggeratedUntil = EXAGGERATED_ITERATIONS
  let best = { iteration: 0, kl: Infinity }
  let iteration = 0
  const learned = async (): Promise<Learned<TsneState>> => ({
    state: {
      klCurve: [...klCurve],
      exaggeratedUntil,
      nIter: iteration,
      learningRate,
      recall: neighbours.recall,
    },
    output: { components: await map.layout() },
  })
  yield { progress: SEARCH_SHARE, label: 'iteration 0', snapshot: learned }

  while (iteration < maxIter) {
    if (iteration === exaggeratedUntil) await map.halt()
    const exaggerated = iteration < exaggeratedUntil
    const stride = Math.min(map.stride, maxIter - iteration)
    await map.advance(exaggerated ? early : late, stride)
    iteration += stride
    if (iteration % ITERATIONS_PER_SAMPLE === 0 || iteration === maxIter) {
      klCurve.push({ iteration, kl: await map.divergence() })
    }
    const progress = SEARCH_SHARE + ((1 - SEARCH_SHARE) * iteration) / maxIter
    yield { progress, label: `iteration ${iteration}`, snapshot: learned }

    if (iteration % ITERATIONS_PER_CHECK !== 0) continue
    const settled = (await map.gradientNorm()) <= minGradNorm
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
    klCurve.length > 0
      ? `KL divergence ${formatNumber(klCurve.at(-1)!.kl, 3)} after ${plural(nIter, 'iteration')}`
      : 'the first layout',

  attributes: ({ klCurve, nIter, learningRate, recall }) => ({
    klDivergence: klCurve.at(-1)?.kl ?? Infinity,
    klCurve: klCurve.map((sample) => ({ ...sample })),
    nIter,
    learningRate,
    neighborRecall: recall,
  }),
} satisfies Learner<typeof tsne, TsneState>
