// From random weights the first expert to do well takes most rows, and others never get any. So each starts with a region.
import type { Random } from '../../../core/random.ts'
import { dot } from '../../../core/vectors.ts'
import type { Matrix } from '../../../compute/matrix.ts'
import type { Layer } from '../../../compute/network-parameters.ts'
import type { Workspace } from '../../../compute/workspace.ts'
import { centresAt, spreadOutRows } from '../../cluster/first-centres.ts'

// At its own centre, an expert leads its nearest rival by about this much in log odds.
const LEAD = 4

/** A linear gate that trusts each expert the most around one of some rows that lie far apart. */
export async function regionalGate(
  space: Workspace,
  data: Matrix,
  count: number,
  random: Random,
): Promise<Layer> {
  const centres = centresAt(data, await spreadOutRows(space, data, count, random))
  const gaps = centres.map((centre) => {
    const distances = centres.map((other) =>
      centre.reduce((sum, value, at) => sum + (value - other[at]) * (value - other[at]), 0),
    )
    return Math.min(...distances.filter((distance) => distance > 0))
  })
  // Zero if the centres are all alike.
  const sharpness = (2 * LEAD * count) / gaps.reduce((sum, gap) => sum + gap)
  return {
    inputs: data.columns,
    units: count,
    weights: Float32Array.from(
      { length: data.columns * count },
      (_, at) => sharpness * centres[at % count][Math.floor(at / count)],
    ),
    biases: Float32Array.from(centres, (centre) => (-sharpness * dot(centre, centre)) / 2),
  }
}
