// How well clusters stand apart, judged by the rows alone. A row with the code −1 is noise, and is left out.
import { sequence } from '../../core/random.ts'
import { centredFrame, uploadMatrix } from '../../compute/matrix.ts'
import { silhouettesOf } from '../../compute/silhouettes.ts'
import type { Workspace } from '../../compute/workspace.ts'
import { spacedRows } from '../../table/spaced-rows.ts'
import { summarise } from '../../table/summary.ts'
import { readFeature } from '../prepare/preparation.ts'
import type { Features } from '../prepare/preparation.ts'

const LEAST_MEASURED_ROWS = 256

export interface Partition {
  readonly codes: Int32Array
  /** Of each cluster. Some may be 0. */
  readonly sizes: Int32Array
  /** The clusters that have rows, and the rows that have clusters. */
  readonly filled: Int32Array
  readonly members: Int32Array
}

export function partitionOf(codes: Int32Array): Partition {
  const members = sequence(codes.length).filter((row) => codes[row] >= 0)
  const sizes = new Int32Array(codes.reduce((most, code) => Math.max(most, code), -1) + 1)
  for (const row of members) sizes[codes[row]]++
  return { codes, sizes, members, filled: sequence(sizes.length).filter((code) => sizes[code] > 0) }
}

/** The scores need two clusters, and one that has two rows. */
export function canBeScored({ filled, members }: Partition): boolean {
  return filled.length > 1 && filled.length < members.length
}

export interface Silhouettes {
  /** The rows that were measured, each against all the others. */
  readonly rows: Int32Array
  readonly values: Float64Array
  readonly mean: number
}

/** How many rows can have their silhouettes measured in about this many arithmetic steps. */
export function affordableRows({ rowCount, count }: Features, operations: number): number {
  return Math.max(Math.floor(operations / rowCount / (count + 4)), LEAST_MEASURED_ROWS)
}

/** Beyond `mostRows`, of that many evenly spaced rows. */
export async function measureSilhouettes(
  space: Workspace,
  features: Features,
  partition: Partition,
  mostRows: number,
): Promise<Silhouettes> {
  const { members } = partition
  const summaries = []
  for (let column = 0; column < features.count; column++) {
    const values = readFeature(features, column)
    summaries.push(
      summarise(members.length < values.length ? Float64Array.from(members, (row) => values[row]) : values),
    )
    await space.pacer.checkpoint()
  }
  const points = await uploadMatrix(space, features, centredFrame(summaries))
  const rows = spacedRows(members.length, mostRows).map((index) => members[index])
  const values = await silhouettesOf(space, points, partition, [...rows])
  space.release(points.values)
  return { rows, values, mean: values.reduce((sum, value) => sum + value, 0) / values.length }
}

/** Each cluster's mean, each row's squared distance from its own, and the clusters' sum of squares about the middle. */
async function scatterOf(
  { pacer }: Workspace,
  features: Features,
  { codes, sizes, filled, members }: Partition,
) {
  const means = Array.from(sizes, () => new Float64Array(features.count))
  const squares = new Float64Array(codes.length)
  let between = 0
  for (let column = 0; column < features.count; column++) {
    const values = readFeature(features, column)
    const origin = values[members[0]]
    const sums = new Float64Array(sizes.length)
    for (const row of members) sums[codes[row]] += values[row] - origin
    const middle = sums.reduce((sum, part) => sum + part, 0) / members.length
    const own = sums.map((sum, code) => sum / sizes[code])
    for (const code of filled) {
      means[code][column] = own[code]
      between += sizes[code] * (own[code] - middle) * (own[code] - middle)
    }
    for (const row of members) {
      const gap = values[row] - origin - own[codes[row]]
      squares[row] += gap * gap
    }
    await pacer.checkpoint()
  }
  return { means, squares, between }
}

function distanceBetween(a: Float64Array, b: Float64Array): number {
  let sum = 0
  for (let column = 0; column < a.length; column++) sum += (a[column] - b[column]) * (a[column] - b[column])
  return Math.sqrt(sum)
}

/** The indices of D. Davies and D. Bouldin (1979), and of T. Caliński and J. Harabasz (1974). */
export async function measureSpread(space: Workspace, features: Features, partition: Partition) {
  const { codes, sizes, filled, members } = partition
  const { means, squares, between } = await scatterOf(space, features, partition)
  const within = squares.reduce((sum, square) => sum + square, 0)
  const radii = new Float64Array(sizes.length)
  for (const row of members) radii[codes[row]] += Math.sqrt(squares[row]) / sizes[codes[row]]
  let likeness = 0
  for (const own of filled) {
    likeness += filled.reduce((most, other) => {
      const gap = distanceBetween(means[own], means[other])
      return gap > 0 ? Math.max(most, (radii[own] + radii[other]) / gap) : most
    }, 0)
    await space.pacer.checkpoint()
  }
  return {
    daviesBouldin: likeness / filled.length,
    calinskiHarabasz:
      within > 0 ? (between / within) * ((members.length - filled.length) / (filled.length - 1)) : 1,
  }
}

const NOTEBOOK_OPERATIONS = 2e10

/** All three scores, as a notebook gives them. Nothing, if they are undefined. */
export async function measureSeparation(
  space: Workspace,
  features: Features,
  partition: Partition,
  runs = 1,
) {
  if (!canBeScored(partition)) return undefined
  const mostRows = affordableRows(features, NOTEBOOK_OPERATIONS / runs)
  const silhouettes = await measureSilhouettes(space, features, partition, mostRows)
  const scores = { silhouette: silhouettes.mean, ...(await measureSpread(space, features, partition)) }
  return { silhouettes, scores }
}
