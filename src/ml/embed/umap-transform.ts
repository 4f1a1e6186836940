// Places new rows on a finished UMAP map. Each depends on its own values alone, not on the rows that come with it.
import { Random } from '../../core/random.ts'
import { memberships } from '../../compute/affinities.ts'
import type { Layout } from '../../compute/map-points.ts'
import type { ColumnSource, Frame } from '../../compute/matrix.ts'
import { edgesOfNewRows } from '../../compute/umap-edges.ts'
import { UmapMap } from '../../compute/umap-map.ts'
import type { UmapForces } from '../../compute/umap-map.ts'
import type { Workspace } from '../../compute/workspace.ts'
import { spacedRows } from '../../table/spaced-rows.ts'
import { NeighbourSearch } from '../neighbours/search.ts'
import { measuredColumns, plainMetric } from './map-rows.ts'
import type { MapMetric } from './map-rows.ts'

const EPOCHS = 100
const RATE_SHARE = 0.25
const VALUES_PER_COPY = 2 ** 20
// The training rows lie within ±1. Beyond this every one is equally far, and further on float32 overflows.
const FARTHEST = 1e9

/** The training rows, row-major and in their frame. */
interface KeptRows {
  readonly values: Float32Array
  readonly stride: number
  readonly frame: Frame
}

export interface UmapState {
  readonly rows: KeptRows
  readonly layout: Layout
  readonly metric: MapMetric
  readonly nNeighbors: number
  readonly forces: UmapForces
  readonly learningRate: number
  readonly seed: number
  /** So far. */
  readonly nEpochs: number
  readonly recall: number
}

export async function keepRows(space: Workspace, { points, frame }: NeighbourSearch): Promise<KeptRows> {
  const values = new Float32Array(points.rows * points.stride)
  for (let first = 0; first < values.length; first += VALUES_PER_COPY) {
    values.set(points.values.items.subarray(first, Math.min(first + VALUES_PER_COPY, values.length)), first)
    await space.pacer.checkpoint()
  }
  return { values, stride: points.stride, frame }
}

/** A few of the rows and their places, which can stand in for all of them while those are being copied. */
export function keepSample({ points, frame }: NeighbourSearch, layout: Layout, least: number) {
  const { stride } = points
  const chosen = spacedRows(points.rows, Math.max(Math.floor(VALUES_PER_COPY / stride), least))
  const values = new Float32Array(chosen.length * stride)
  chosen.forEach((row, at) =>
    values.set(points.values.items.subarray(row * stride, (row + 1) * stride), at * stride),
  )
  return {
    rows: { values, stride, frame },
    layout: layout.map((places) => Float64Array.from(chosen, (row) => places[row])),
  }
}

async function nearestKept(
  space: Workspace,
  { rows, metric, nNeighbors }: UmapState,
  features: ColumnSource,
) {
  const { values, stride, frame } = rows
  const given = await measuredColumns(space, features, metric)
  const kept: ColumnSource = {
    rowCount: values.length / stride,
    count: given.count,
    read(column, into) {
      for (let row = 0; row < into.length; row++) into[row] = values[row * stride + column]
    },
  }
  const queries: ColumnSource = {
    ...given,
    read(column, into) {
      given.read(column, into)
      for (let row = 0; row < into.length; row++)
        into[row] = Math.min(Math.max((into[row] - frame.offsets[column]) * frame.scale, -FARTHEST), FARTHEST)
    },
  }
  const unchanged = { offsets: new Float64Array(given.count), scale: 1 }
  const search = await NeighbourSearch.open(space, kept, { metric: plainMetric(metric), frame: unchanged })
  return { ...(await search.nearest(nNeighbors, queries)), areSquared: metric === 'euclidean' }
}

export async function placeNewRows(
  state: UmapState,
  features: ColumnSource,
  space: Workspace,
): Promise<Layout> {
  const { layout, forces, learningRate, seed } = state
  const found = await nearestKept(space, state, features)
  const { queryCount: rowCount, count, rows: others, measures } = found
  const weights = await memberships(space, found, false)
  const start = layout.map(() => new Float64Array(rowCount))
  for (let row = 0; row < rowCount; row++) {
    const first = row * count
    const own = weights.items.subarray(first, first + count)
    // A copy of a training row takes that row's place, and has no links to move it.
    const isCopy = measures.items[first] === 0
    if (isCopy) own.fill(0, 1)
    const [strongest, total] = [own[0], own.reduce((sum, weight) => sum + weight, 0)]
    for (let rank = 0; rank < count; rank++) {
      for (let axis = 0; axis < layout.length; axis++)
        start[axis][row] += (own[rank] / total) * layout[axis][others.items[first + rank]]
      own[rank] = isCopy ? 0 : own[rank] / strongest
    }
    if (row % 1024 === 0) await space.pacer.checkpoint()
  }

  const map = new UmapMap(space, await edgesOfNewRows(space, found, weights.items), start, layout)
  const random = new Random(seed)
  for (let epoch = 0; epoch < EPOCHS; epoch++)
    await map.sweep(epoch, random.uint32(), RATE_SHARE * learningRate * (1 - epoch / EPOCHS), forces)
  return map.layout()
}
