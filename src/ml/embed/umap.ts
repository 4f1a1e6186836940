// UMAP (L. McInnes, J. Healy and J. Melville, 2018), with umap-learn's forces and schedule. Unlike there, the edges are
// followed in an order that gives the same bits on any number of threads.
import { CoppiceError } from '../../core/errors.ts'
import { formatNumber, plural } from '../../core/words.ts'
import { fuzzyUnion } from '../../compute/affinities.ts'
import { chooseUmapDescent } from '../../compute/gpu/choose-map-descents.ts'
import type { Links } from '../../compute/links.ts'
import type { Layout } from '../../compute/map-points.ts'
import { isConnected, SPECTRAL_VECTORS, spectralLayout } from '../../compute/spectral-layout.ts'
import { edgesOfLinks } from '../../compute/umap-edges.ts'
import { summarise } from '../../table/summary.ts'
import type { Job, Learned, Learner, Training } from '../algorithm.ts'
import type { umap } from './declarations.ts'
import { firstLayout } from './first-layout.ts'
import { findMapNeighbours, openRows } from './map-rows.ts'
import { fitCurve } from './umap-curve.ts'
import { keepRows, keepSample, placeNewRows } from './umap-transform.ts'
import type { UmapState } from './umap-transform.ts'

const SEARCH_SHARE = 0.4
const MOST_ROWS_FOR_LONG_RUN = 10_000
const LEAST_SPECTRAL_ROWS = 3 * SPECTRAL_VECTORS
const FIRST_SIDE = 10
// Parts copies of a row, which no force would.
const JITTER = 1e-4

function usableNeighbours({
  params: { nNeighbors },
  features: { rowCount },
  warn,
}: Job<typeof umap>): number {
  if (nNeighbors <= rowCount) return nNeighbors
  const lowered = Math.max(rowCount - 1, 2)
  warn({
    code: 'neighbours-lowered',
    message: `${plural(nNeighbors, 'neighbour')} are too many for ${plural(rowCount, 'row')}, so ${lowered} were used.`,
    remedy: { label: `Set it to ${lowered}`, params: { nNeighbors: lowered } },
  })
  return lowered
}

function inFirstBox(layout: Layout, { random }: Job<typeof umap>): Layout {
  return layout.map((values) => {
    const { min, max } = summarise(values)
    const stretch = max > min ? FIRST_SIDE / (max - min) : 0
    return values.map((value) => (value - min) * stretch + JITTER * (random.uniform() - 0.5))
  })
}

/** Links in separate pieces say nothing of where the pieces lie, so those keep their principal components. */
async function spectralStart(job: Job<typeof umap>, links: Links, principal: Layout): Promise<Layout> {
  const { space, random } = job
  if (links.rowCount < LEAST_SPECTRAL_ROWS || !(await isConnected(space, links))) return principal
  const guess = Array.from({ length: SPECTRAL_VECTORS }, (_, axis) =>
    principal[0].map((_place, row) => random.uniform() + (principal[axis]?.[row] ?? 0)),
  )
  return inFirstBox(await spectralLayout(space, links, guess, principal.length), job)
}

async function* train(job: Job<typeof umap>): Training<UmapState> {
  const { params, features, space, random } = job
  const { minDist, spread, learningRate, metric } = params
  if (minDist > spread) {
    throw new CoppiceError(
      'invalid-parameter',
      `minDist must be at most spread, which is ${formatNumber(spread)}; got ${formatNumber(minDist)}.`,
    )
  }
  const search = await openRows('UMAP', job)
  const nNeighbors = usableNeighbours(job)
  const epochs = params.nEpochs ?? (features.rowCount <= MOST_ROWS_FOR_LONG_RUN ? 500 : 200)
  const forces = {
    ...(await fitCurve(minDist, spread)),
    pushes: params.negativeSampleRate,
    repulsion: params.repulsionStrength,
  }
  const settings = { metric, nNeighbors, forces, learningRate, seed: random.uint32() }
  const first = inFirstBox(
    await firstLayout(job, search.points, params.nComponents, params.init === 'random'),
    job,
  )
  // Copying every row of a wide table would hold up the first picture.
  const sample = keepSample(search, first, nNeighbors)
  yield {
    progress: 0,
    label: 'first layout',
    snapshot: () => ({
      state: { ...settings, ...sample, nEpochs: 0, recall: 1 },
      output: { components: first },
    }),
  }

  const rows = await keepRows(space, search)
  const learned = (layout: Layout, nEpochs: number, recall: number): Learned<UmapState> => ({
    state: { ...settings, rows, layout, nEpochs, recall },
    output: { components: layout },
  })
  // A row is the first of its own neighbours.
  const request = {
    count: nNeighbors - 1,
    share: SEARCH_SHARE,
    mustBeExact: params.neighborSearch === 'exact',
  }
  const neighbours = yield* findMapNeighbours(job, search, request)
  search.close()
  const links = await fuzzyUnion(space, neighbours)
  const start = params.init === 'spectral' ? await spectralStart(job, links, first) : first

  // A weaker link would never be due.
  const edges = await edgesOfLinks(space, links, 1 / epochs, random)
  const map = await chooseUmapDescent(space, edges, start, forces, epochs)
  for (let epoch = 0; ;) {
    const snapshot = async () => learned(await map.layout(), epoch, neighbours.recall)
    yield {
      progress: SEARCH_SHARE + ((1 - SEARCH_SHARE) * epoch) / epochs,
      label: `epoch ${epoch}`,
      snapshot,
    }
    if (epoch === epochs) return snapshot()
    const stride = Array.from({ length: Math.min(map.stride, epochs - epoch) }, (_, ahead) => epoch + ahead)
    await map.advance(
      stride.map((number) => ({ number, salt: random.uint32(), rate: learningRate * (1 - number / epochs) })),
    )
    epoch += stride.length
  }
}

export const learner = {
  train,
  transform: placeNewRows,

  describe: ({ nNeighbors, nEpochs }) =>
    nEpochs > 0
      ? `${plural(nNeighbors, 'neighbour')} a row, after ${plural(nEpochs, 'epoch')}`
      : 'the first layout',

  attributes: ({ forces: { a, b }, nEpochs, nNeighbors, recall }) => ({
    a,
    b,
    nEpochs,
    nNeighbors,
    neighborRecall: recall,
  }),
} satisfies Learner<typeof umap, UmapState>
