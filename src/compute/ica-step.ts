import { roundUp } from './block.ts'
import { doubleRow, multiplyDoubles, transposedDoubles, uploadRows } from './double-matrix.ts'
import type { DoubleMatrix } from './double-matrix.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

// In the order of assembly/ica.ts.
const CONTRASTS = ['logcosh', 'exp', 'cube'] as const

/** FastICA's fixed-point step for each w: E[z g(w·z)] − E[g′(w·z)] w, over the columns z of `white`. */
export async function icaStep(
  space: Workspace,
  white: DoubleMatrix,
  weights: readonly Float64Array[],
  contrast: (typeof CONTRASTS)[number],
): Promise<Float64Array[]> {
  const [count, length] = [weights.length, white.columns]
  const uploaded = uploadRows(space, weights)
  const sources = await multiplyDoubles(space, uploaded, white)
  const chunks = chunksOf(roundUp(length, 2), 32 * count, 8)
  const curvatures = space.allocate(Float64Array, Math.ceil(chunks.count / chunks.grain) * count)
  await space.spread('applyContrast', chunks, {
    values: sources.values,
    stride: sources.rowStep,
    count,
    length,
    contrast: CONTRASTS.indexOf(contrast),
    grain: chunks.grain,
    curvatures,
  })
  const sums = await multiplyDoubles(space, sources, transposedDoubles(white))
  const stepped = weights.map((vector, source) => {
    let curvature = 0
    for (let at = source; at < curvatures.items.length; at += count) curvature += curvatures.items[at]
    const sum = doubleRow(sums, source)
    return vector.map((weight, at) => (sum[at] - curvature * weight) / length)
  })
  space.release(uploaded.values, sources.values, curvatures, sums.values)
  return stepped
}
