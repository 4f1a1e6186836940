import { portableLog } from '../../core/random.ts'
import type { Random } from '../../core/random.ts'
import type { Matrix } from '../../compute/matrix.ts'
import { seedingTrials } from '../../compute/seeding-trials.ts'
import type { Workspace } from '../../compute/workspace.ts'

/**
 * Greedy k-means++ (D. Arthur and S. Vassilvitskii, 2007): draw a few rows, each with odds in proportion to its
 * squared distance from the centres so far, and keep the one that helps most.
 */
export async function spreadOutRows(
  space: Workspace,
  points: Matrix,
  count: number,
  random: Random,
): Promise<number[]> {
  const candidateCount = 2 + Math.floor(portableLog(count))
  const trials = seedingTrials(space, points, candidateCount)
  const rows = [await trials.adoptBest([random.below(points.rows)])]
  while (rows.length < count) {
    const candidates = Array.from({ length: candidateCount }, () => trials.rowAt(random.uniform()))
    rows.push(await trials.adoptBest(candidates))
  }
  trials.release()
  return rows
}

export function randomRows(rowCount: number, count: number, random: Random): number[] {
  return [...random.permutation(rowCount).subarray(0, count)]
}
