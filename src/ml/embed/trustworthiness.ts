// J. Venna and S. Kaski's measure of a map (2001), with every rank counted exactly and no matrix of distances.
import { checkKeys, checkParams } from '../../core/check-params.ts'
import { CoppiceError } from '../../core/errors.ts'
import { param } from '../../core/params.ts'
import { formatCount, plural } from '../../core/words.ts'
import { excessRanks } from '../../compute/all-pairs.ts'
import { Workspace } from '../../compute/workspace.ts'
import type { WorkspaceOptions } from '../../compute/workspace.ts'
import { checkIsTable } from '../../table/table.ts'
import type { Table } from '../../table/table.ts'
import { mapMetric } from './declarations.ts'
import { runSchema } from '../fit-options.ts'
import { Model } from '../model.ts'
import { powerOf } from '../neighbours/metric.ts'
import { NeighbourSearch } from '../neighbours/search.ts'
import { featuresFor } from '../prepare/features-for.ts'

const NAME = 'trustworthiness'
const MOST_ROWS = 100_000

const schema = {
  nNeighbors: param.integer({
    label: 'Neighbours',
    help: 'How many of the nearest points on the map are checked.',
    default: 5,
    min: 1,
    max: MOST_ROWS / 2,
  }),
  metric: mapMetric,
  threads: runSchema.threads,
}

export interface TrustworthinessOptions extends WorkspaceOptions {
  /** Default: 5. */
  readonly nNeighbors?: number
  /** Between the table's rows. Default: Euclidean. */
  readonly metric?: typeof mapMetric.default
}

function checkSizes(rowCount: number, pointCount: number, nNeighbors: number): void {
  if (rowCount !== pointCount)
    throw new CoppiceError(
      'invalid-data',
      `The table has ${plural(rowCount, 'row')}, but the map has ${formatCount(pointCount)}.`,
    )
  if (rowCount > MOST_ROWS) {
    throw new CoppiceError(
      'limit-exceeded',
      `${NAME} compares every pair of rows, so it takes up to ${formatCount(MOST_ROWS)}; the table has ` +
        `${formatCount(rowCount)}. Score the same sample of the table and of the map, with their \`take\`.`,
    )
  }
  if (2 * nNeighbors >= rowCount) {
    throw new CoppiceError(
      'invalid-parameter',
      `${NAME}: nNeighbors must be under half of the ${plural(rowCount, 'row')}; got ${formatCount(nNeighbors)}.`,
    )
  }
}

/**
 * From 0 to 1: 1 if each point's nearest on the map are its nearest in the table too, and about 0.5 for a random map.
 * The map is a table of coordinates, or a model fitted on the table, whose features and preparation then count.
 */
export async function trustworthiness(
  table: Table,
  map: Table | Model,
  options: TrustworthinessOptions = {},
): Promise<number> {
  const { signal: _, ...given } = checkKeys(NAME, options, [...Object.keys(schema), 'signal'])
  const { nNeighbors, metric } = checkParams(NAME, schema, given)
  if (map instanceof Model && map.data.task !== 'embedding')
    throw new CoppiceError(
      'invalid-input',
      `${NAME} needs a map or components, which ${map.algorithm} does not make.`,
    )
  const points = map instanceof Model ? map.output : map
  checkIsTable(table)
  checkIsTable(points)
  const { rowCount } = table
  checkSizes(rowCount, points.rowCount, nNeighbors)

  return Workspace.within(options, async (space) => {
    const rows = await featuresFor(table, map instanceof Model ? map : undefined, space)
    const onMap = await (
      await NeighbourSearch.open(space, await featuresFor(points, undefined, space))
    ).nearest(nNeighbors)
    const original = await NeighbourSearch.open(space, rows, { metric })
    const excess = await excessRanks(space, original.points, powerOf({ metric }), onMap)
    return 1 - (2 * excess) / (rowCount * nNeighbors * (2 * rowCount - 3 * nNeighbors - 1))
  })
}
