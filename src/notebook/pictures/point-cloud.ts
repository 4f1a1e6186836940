import type { Coordinate, PlanePoints } from '../../ml/plane/points.ts'
import { axisAround, chosenColouring } from './colouring.ts'
import type { Cloud, ViewChoice } from './shapes.ts'
import type { ResultSource } from './source.ts'

/** Moves a value for each point to its row of the table. The other rows get NaN. */
export function byRow(values: ArrayLike<number>, rows: Int32Array, rowCount: number): Float64Array {
  const moved = new Float64Array(rowCount).fill(NaN)
  rows.forEach((row, point) => (moved[row] = values[point]))
  return moved
}

/** The input's rows at their points, coloured as the reader chooses. Those that were left out have no place. */
export async function pointCloud(
  source: ResultSource,
  { x, y, rows }: PlanePoints,
): Promise<{ cloud: Cloud; choices: ViewChoice[] }> {
  const table = source.inputs.table()
  const { colouring, choice } = await chosenColouring({ ...source, table })
  const placesOf = ({ values }: Coordinate) => byRow(values, rows, table.rowCount)
  const [xAxis, yAxis] = [x, y].map(({ name, values }) => axisAround(name, values))
  return { cloud: { x: placesOf(x), y: placesOf(y), xAxis, yAxis, colouring }, choices: [choice] }
}
