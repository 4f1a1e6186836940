// Where on a plane each centre is the nearest. Centres may lie off the plane, so the cells are those of a power diagram.
import { dot } from '../../core/vectors.ts'
import type { Place, PlaneAxes } from './plane-axes.ts'
import type { Cloud } from './shapes.ts'

/** The part of a convex polygon where a linear function is not above zero. */
function clipped(polygon: readonly Place[], excess: (place: Place) => number): Place[] {
  return polygon.flatMap((from, index): Place[] => {
    const to = polygon[(index + 1) % polygon.length]
    const [here, there] = [excess(from), excess(to)]
    const share = here / (here - there)
    const crossing: Place = [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])]
    return [...(here <= 0 ? [from] : []), ...(here <= 0 === there <= 0 ? [] : [crossing])]
  })
}

/** A polygon for each centre, within the axes. It is empty if the centre is nearest nowhere on them. */
export function voronoiCells(
  centres: readonly (readonly number[])[],
  { origin, across, up }: PlaneAxes,
  { xAxis, yAxis }: Cloud,
): Place[][] {
  const [[left, right], [bottom, top]] = [xAxis.domain, yAxis.domain]
  // The squared distance from each centre, less the part that all share, measured from the plot's corner.
  const distances = centres.map((centre) => {
    const gap = centre.map((value, at) => origin[at] + left * across[at] + bottom * up[at] - value)
    const [level, slopeX, slopeY] = [dot(gap, gap), 2 * dot(gap, across), 2 * dot(gap, up)]
    return ([x, y]: Place) => level + slopeX * (x - left) + slopeY * (y - bottom)
  })
  const box: Place[] = [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ]
  return distances.map((own) =>
    distances.reduce((cell, other) => clipped(cell, (place) => own(place) - other(place)), box),
  )
}
