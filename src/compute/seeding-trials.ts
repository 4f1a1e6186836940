import { roundUp } from './block.ts'
import { allocatePanels, findSquaredNorms, packPanels, PANEL_WIDTH } from './distances.ts'
import { allocateMatrix, matrixRow } from './matrix.ts'
import type { Matrix } from './matrix.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

/** Tracks each point's squared distance to its nearest centre while centres are chosen one by one. */
export interface SeedingTrials {
  /** Makes a centre of the candidate row that lowers the sum of the distances most, and returns that row. */
  adoptBest(candidateRows: readonly number[]): Promise<number>
  /** Makes a centre of any point. */
  adopt(point: ArrayLike<number>): Promise<unknown>
  /** The row at `share` (0 to 1) of the way through the running sum of the distances. */
  rowAt(share: number): number
  release(): void
}

export function seedingTrials(
  space: Workspace,
  points: Matrix,
  mostCandidates: number,
  rowWeights?: Float32Array,
): SeedingTrials {
  const { rows, columns, stride } = points
  const width = roundUp(mostCandidates, 4)
  const chunks = chunksOf(rows, width * (stride + 8), 4)
  const chunkCount = Math.ceil(rows / chunks.grain)
  const candidates = allocateMatrix(space, width, columns)
  const panels = allocatePanels(space, candidates)
  const scratch = space.scratch(PANEL_WIDTH * chunks.grain)
  const norms = space.allocate(Float32Array, rows)
  let hasNorms = false
  const nearest = space.allocate(Float32Array, rows)
  const trials = space.allocate(Float32Array, rows * width)
  const potentials = space.allocate(Float64Array, chunkCount * width)
  const weights = space.copyIn(Float32Array, rowWeights ?? new Float32Array(rows).fill(1))
  nearest.items.fill(Infinity)
  let winner = 0

  function potentialOf(candidate: number): number {
    let sum = 0
    for (let chunk = 0; chunk < chunkCount; chunk++) sum += potentials.items[chunk * width + candidate]
    return sum
  }

  async function adoptOneOf(places: readonly ArrayLike<number>[]): Promise<number> {
    places.forEach((place, index) => matrixRow(candidates, index).set(place))
    await packPanels(space, candidates, panels)
    if (!hasNorms) await findSquaredNorms(space, points, norms)
    hasNorms = true
    const blocks = {
      panels,
      norms,
      scratch,
      points: points.values,
      candidates: candidates.values,
      weights,
      nearest,
      trials,
      potentials,
    }
    await space.spread('tryCandidates', chunks, { ...blocks, grain: chunks.grain, columns, stride, width })
    const totals = places.map((_, candidate) => potentialOf(candidate))
    winner = totals.indexOf(Math.min(...totals))
    await space.spread('adoptCandidate', chunksOf(rows, 16), { trials, width, winner, nearest })
    return winner
  }

  return {
    adoptBest: async (candidateRows) =>
      candidateRows[await adoptOneOf(candidateRows.map((row) => matrixRow(points, row)))],
    adopt: (point) => adoptOneOf([point]),
    rowAt(share) {
      let left = share * potentialOf(winner)
      let chunk = 0
      for (; chunk < chunkCount - 1 && left >= potentials.items[chunk * width + winner]; chunk++) {
        left -= potentials.items[chunk * width + winner]
      }
      let row = chunk * chunks.grain
      for (; row < rows - 1 && left >= nearest.items[row]; row++) left -= nearest.items[row]
      return row
    },
    release: () =>
      space.release(candidates.values, panels, scratch, norms, weights, nearest, trials, potentials),
  }
}
