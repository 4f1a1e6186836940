// What any model predicts over a plane.
import { Workspace } from '../../compute/workspace.ts'
import { featuresOf } from '../../ml/prepare/preparation.ts'
import type { Features } from '../../ml/prepare/preparation.ts'
import { findAlgorithm } from '../../ml/find-algorithm.ts'
import type { Plane } from './plane.ts'
import type { ModelSource } from './source.ts'

const WIDE_FEATURES = 100

/** A square grid over the plane's axes, row by row from the top left. */
export interface Surface {
  readonly side: number
  /** The index of the predicted class's colour, or the predicted amount. */
  readonly values: Float32Array
  /** For classes, how far the likeliest leads the next: 0 on a boundary, 1 when certain. */
  readonly margins?: Float32Array
}

function gridOn(plane: Plane, count: number, side: number): Features {
  const [[left, right], [bottom, top]] = [plane.cloud.xAxis.domain, plane.cloud.yAxis.domain]
  return {
    rowCount: side * side,
    count,
    read(feature, into) {
      for (let cell = 0; cell < into.length; cell++) {
        const x = left + ((right - left) * ((cell % side) + 0.5)) / side
        const y = top - ((top - bottom) * (Math.floor(cell / side) + 0.5)) / side
        into[cell] = plane.lift(feature, x, y)
      }
    },
  }
}

export function marginAt(probabilities: readonly Float64Array[], cell: number): number {
  let [best, second] = [0, 0]
  for (const column of probabilities) {
    second = Math.max(second, Math.min(best, column[cell]))
    best = Math.max(best, column[cell])
  }
  return best - second
}

export async function surfaceOn(
  { model, pacer }: ModelSource,
  plane: Plane,
  classColours: readonly number[],
): Promise<Surface> {
  const count = featuresOf(model.data.preparation).length
  const side = count > WIDE_FEATURES ? 48 : 80
  const learner = await (await findAlgorithm(model.algorithm)).load()
  const { values, probabilities } = await Workspace.within({ signal: pacer.signal }, (space) =>
    learner.predict!(model.data.state, gridOn(plane, count, side), space),
  )
  const cells = new Float32Array(values)
  if (classColours.length === 0) return { side, values: cells }
  return {
    side,
    values: cells.map((index) => classColours[index]),
    margins: cells.map((_, cell) => (probabilities ? marginAt(probabilities, cell) : 1)),
  }
}
