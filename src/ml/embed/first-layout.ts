import type { Layout } from '../../compute/map-points.ts'
import type { Matrix } from '../../compute/matrix.ts'
import type { Workspace } from '../../compute/workspace.ts'
import type { Random } from '../../core/random.ts'
import { leadingScores } from '../decompose/principal-axes.ts'

function randomLayout(rowCount: number, dimensions: number, random: Random): Layout {
  return Array.from({ length: dimensions }, () =>
    Float64Array.from({ length: rowCount }, () => random.normal()),
  )
}

/** Random, or the principal components of centred points. The first axis has a standard deviation of about 1. */
export async function firstLayout(
  { space, random }: { readonly space: Workspace; readonly random: Random },
  points: Matrix,
  dimensions: number,
  isRandom: boolean,
): Promise<Layout> {
  const scores = isRandom ? [] : await leadingScores(space, points, dimensions)
  const deviation = Math.sqrt((scores[0]?.reduce((sum, value) => sum + value * value, 0) ?? 0) / points.rows)
  if (deviation === 0) return randomLayout(points.rows, dimensions, random)
  return scores.map((values) => values.map((value) => value / deviation))
}
