import { portableLog } from '../../core/random.ts'
import type { Random } from '../../core/random.ts'
import { allocateMatrix, gatherRows, matrixRow } from '../../compute/matrix.ts'
import type { Matrix } from '../../compute/matrix.ts'
import { findNeighbours } from '../../compute/neighbours.ts'
import { seedingTrials } from '../../compute/seeding-trials.ts'
import type { Workspace } from '../../compute/workspace.ts'
import type { Job } from '../algorithm.ts'
import type { Centres } from './centres.ts'
import type { kMeans, miniBatchKMeans } from './declarations.ts'

const PARALLEL_ROUNDS = 5
const OVERSAMPLING = 2

interface Seeding {
  /** Centres that are there already, and count towards the number wanted. */
  readonly placed?: Centres
  /** How many rows each point stands for. */
  readonly weights?: Float32Array
}

/**
 * Greedy k-means++ (D. Arthur and S. Vassilvitskii, 2007): draw a few rows, each with odds in proportion to its
 * squared distance from the centres so far, and keep the one that helps most.
 */
export async function spreadOutRows(
  space: Workspace,
  points: Matrix,
  count: number,
  random: Random,
  { placed = [], weights }: Seeding = {},
): Promise<number[]> {
  const candidateCount = 2 + Math.floor(portableLog(count))
  const trials = seedingTrials(space, points, candidateCount, weights)
  for (const centre of placed) await trials.adopt(centre)
  const rows = placed.length > 0 ? [] : [await trials.adoptBest([random.below(points.rows)])]
  while (placed.length + rows.length < count) {
    const candidates = Array.from({ length: candidateCount }, () => trials.rowAt(random.uniform()))
    rows.push(await trials.adoptBest(candidates))
  }
  trials.release()
  return rows
}

/**
 * k-means|| (B. Bahmani and others, 2012): draw many rows at once in a few passes, weigh each by the rows nearest to
 * it, and choose among them by k-means++.
 */
export async function oversampledRows(
  space: Workspace,
  points: Matrix,
  count: number,
  random: Random,
): Promise<number[]> {
  const candidates: number[] = []
  const nearest = new Float32Array(points.rows).fill(Infinity)
  const owners = new Int32Array(points.rows)
  let drawn = [random.below(points.rows)]
  for (let round = 0; ; round++) {
    if (drawn.length > 0) {
      const targets = gatherRows(points, drawn, allocateMatrix(space, drawn.length, points.columns))
      const found = await findNeighbours(space, { targets, queries: points, count: 1 })
      found.squaredDistances.items.forEach((distance, row) => {
        if (distance >= nearest[row]) return
        nearest[row] = distance
        owners[row] = candidates.length + found.rows.items[row]
      })
      space.release(targets.values, found.rows, found.squaredDistances)
      for (const row of drawn) candidates.push(row)
    }
    const potential = nearest.reduce((sum, distance) => sum + distance, 0)
    if (potential === 0 || (round >= PARALLEL_ROUNDS && candidates.length >= count)) break
    drawn = []
    for (let row = 0; row < points.rows; row++)
      if (random.uniform() * potential < OVERSAMPLING * count * nearest[row]) drawn.push(row)
  }
  const weights = new Float32Array(candidates.length)
  for (const owner of owners) weights[owner]++
  const few = gatherRows(points, candidates, allocateMatrix(space, candidates.length, points.columns))
  const chosen = await spreadOutRows(space, few, count, random, { weights })
  space.release(few.values)
  return chosen.map((index) => candidates[index])
}

export function randomRows(rowCount: number, count: number, random: Random): number[] {
  return [...random.permutation(rowCount).subarray(0, count)]
}

export function centresAt(points: Matrix, rows: readonly number[]): Centres {
  return rows.map((row) => Float64Array.from(matrixRow(points, row)))
}

/** The start that `init` asks for. k-means++ adds to centres that were placed, if they are too few. */
export async function chooseCentres(
  { params: { init, nClusters }, space, random }: Job<typeof kMeans | typeof miniBatchKMeans>,
  points: Matrix,
  placed: Centres,
): Promise<Centres> {
  if (placed.length === nClusters) return placed
  if (init === 'random') return centresAt(points, randomRows(points.rows, nClusters, random))
  if (init === 'k-means||') return centresAt(points, await oversampledRows(space, points, nClusters, random))
  return [...placed, ...centresAt(points, await spreadOutRows(space, points, nClusters, random, { placed }))]
}
