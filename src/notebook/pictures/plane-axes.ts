// A plane in terms of the prepared features, for drawing a model's shapes on it and for reading places off it.
import { featuresOf, unscale } from '../../ml/prepare/preparation.ts'
import type { Preparation } from '../../ml/prepare/preparation.ts'
import type { Plane, PrincipalPlane } from './plane.ts'

export type Place = readonly [x: number, y: number]

export interface PlaneAxes {
  /** The prepared point at (0, 0), and how it changes with a unit across and a unit up. These are at right angles. */
  readonly origin: readonly number[]
  readonly across: readonly number[]
  readonly up: readonly number[]
  /** Whether it runs through the rows. A pair of features out of many is only a side view of them. */
  readonly isSlice: boolean
}

export function axesOf(plane: Plane | PrincipalPlane, preparation: Preparation): PlaneAxes {
  const features = featuresOf(preparation)
  if ('lift' in plane) {
    const origin = features.map((_, index) => plane.lift(index, 0, 0))
    // A step as long as the plot keeps its digits beside a large mean.
    const [x, y] = [plane.cloud.xAxis, plane.cloud.yAxis].map(({ domain }) => domain[1] - domain[0])
    const across = origin.map((middle, index) => (plane.lift(index, x, 0) - middle) / x)
    return {
      origin,
      across,
      up: origin.map((middle, index) => (plane.lift(index, 0, y) - middle) / y),
      isSlice: true,
    }
  }
  const steps = features.map(({ recipe }) => (recipe.kind === 'number' ? 1 / recipe.divisor : 1))
  const [across, up] = [0, 1].map((axis) =>
    steps.map((step, index) => (index === plane.features[axis] ? step : 0)),
  )
  const origin = features.map((feature, index) => -unscale(feature, 0) * steps[index])
  return { origin, across, up, isSlice: features.length <= 2 }
}
