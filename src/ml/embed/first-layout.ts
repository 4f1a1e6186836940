import type { Random } from '../../core/random.ts'
import type { Matrix } from '../../compute/matrix.ts'
import type { Layout } from '../../compute/tsne-map.ts'
import type { Workspace } from '../../compute/workspace.ts'
import { leadingScores } from '../decompose/principal-axes.ts'

// So small that the first iterations, not the start, decide the distances.
const FIRST_SPREAD = 1e-4

export function randomLayout(rowCount: number, random: Random): Layout {
  const axis = () => Float64Array.from({ length: rowCount }, () => FIRST_SPREAD * random.normal())
  return [axis(), axis()]
}

/** The first two principal components of centred points. Data with one column stays on a line. */
export async function principalLayout(space: Workspace, points: Matrix): Promise<Layout> {
  const [x, y] = await leadingScores(space, points, 2)
  const deviation = Math.sqrt(x.reduce((sum, value) => sum + value * value, 0) / x.length)
  const shrink = (value: number) => (value / deviation) * FIRST_SPREAD
  return [x.map(shrink), y.map(shrink)]
}
