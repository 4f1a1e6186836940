// From each row's neighbours to the links that t-SNE and UMAP lay out.
import { portableLog } from '../core/random.ts'
import type { Block } from './block.ts'
import type { Nearest } from './kd-tree.ts'
import { symmetricLinks } from './links.ts'
import type { Links } from './links.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

export interface MeasuredNeighbours extends Nearest {
  /** Whether the measures are squared distances, or distances. */
  readonly areSquared: boolean
}

/** t-SNE's joint probabilities, which add up to 1. */
export interface Affinities extends Links {
  readonly entropy: number
}

/** `neighbours` are those of each row among the others. Frees them. */
export async function jointProbabilities(
  space: Workspace,
  neighbours: MeasuredNeighbours,
  perplexity: number,
): Promise<Affinities> {
  const { queryCount: rowCount, count, measures, areSquared } = neighbours
  const chunks = chunksOf(rowCount, 100 * count)
  const weights = await space.allocateLarge(Float32Array, rowCount * count)
  const rowTotal = 1 / (2 * rowCount)
  await space.spread('gaussianWeights', chunks, {
    measures,
    areSquared: Number(areSquared),
    count,
    perplexity,
    rowTotal,
    weights,
  })
  const links = await symmetricLinks(space, neighbours, weights, 0)
  const entropies = space.allocate(Float64Array, rowCount)
  await space.spread('linkEntropies', chunks, { ...links, entropies })
  const entropy = entropies.items.reduce((sum, item) => sum + item, 0)
  space.release(entropies)
  return { ...links, entropy }
}

/** UMAP's weight for each neighbour. A training row counts itself as one more, and is fully tied to its nearest. */
export async function memberships(
  space: Workspace,
  { queryCount, count, measures, areSquared }: MeasuredNeighbours,
  areTrainingRows: boolean,
): Promise<Block<Float32Array>> {
  const weights = await space.allocateLarge(Float32Array, queryCount * count)
  await space.spread('fuzzyWeights', chunksOf(queryCount, 200 * count), {
    measures,
    areSquared: Number(areSquared),
    count,
    touchesNearest: Number(areTrainingRows),
    rowTotal: portableLog(count + Number(areTrainingRows)) / Math.LN2,
    weights,
  })
  return weights
}

/** UMAP's graph: the chance that either of two rows holds the other as a neighbour. Frees the neighbours. */
export async function fuzzyUnion(space: Workspace, neighbours: MeasuredNeighbours): Promise<Links> {
  return symmetricLinks(space, neighbours, await memberships(space, neighbours, true), 1)
}
