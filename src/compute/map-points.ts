// A map's points, as kernels hold them: see assembly/lib/map-points.ts.

/** An array for each dimension, with an item for each row. */
export type Layout = readonly Float64Array[]

export const pointWidth = (dimensions: number): number => (dimensions === 3 ? 4 : 2)

export function writeLayout(layout: Layout, points: Float32Array, width: number): void {
  for (const [axis, values] of layout.entries()) {
    for (let row = 0; row < values.length; row++) points[width * row + axis] = values[row]
  }
}

/** `rows` has the table row of each point. */
export function readLayout(
  points: Float32Array,
  width: number,
  dimensions: number,
  rows: Int32Array,
): Layout {
  return Array.from({ length: dimensions }, (_, axis) => {
    const values = new Float64Array(rows.length)
    for (let point = 0; point < rows.length; point++) values[rows[point]] = points[width * point + axis]
    return values
  })
}
