// The rows near a place, found through one of the engine's spatial trees.
import { checkKeys, checkParams } from '../../core/check-params.ts'
import { CoppiceError } from '../../core/errors.ts'
import { Pacer } from '../../core/pacer.ts'
import type { Warning } from '../../core/warnings.ts'
import { formatCount, plural, quote } from '../../core/words.ts'
import type { WorkspaceOptions } from '../../compute/workspace.ts'
import type { Table } from '../../table/table.ts'
import { planePoints, scaleWarnings, spanOf, WIDEST_SPAN } from '../plane/points.ts'
import type { PlanePoints } from '../plane/points.ts'
import { buildBoxTree } from './boxes.ts'
import type { BoxTree } from './boxes.ts'
import { pointSearchSchema } from './options.ts'
import type { PointSearchSettings } from './options.ts'
import { walkBoxes } from './walk-boxes.ts'
import type { Place, Query, Walk } from './walk-boxes.ts'

const NAME = 'searchPoints'
/** Every box is an object, and a frame of the replay. */
const MOST_LEAVES = 4096
const USUAL_RADIUS = 0.1

export interface PointSearchOptions extends Partial<PointSearchSettings> {
  /** Default: the middle of the columns' ranges. */
  readonly at?: Place
  readonly signal?: AbortSignal
}

export interface PointSearch {
  /** The nearest first, and of equals the earlier. Rows count from 0. */
  readonly matches: { readonly row: number; readonly distance: number }[]
  /** How many rows' distances were worked out, and how many rows were passed over with their boxes. */
  readonly measured: number
  readonly pruned: number
  readonly warnings: readonly Warning[]
}

export interface TracedSearch {
  readonly points: PlanePoints
  readonly tree: BoxTree
  readonly query: Query
  readonly walk: Walk
  readonly search: PointSearch
}

function queryOf({ x, y }: PlanePoints, { find, count, radius }: PointSearchSettings, given?: Place): Query {
  const at = given === undefined ? ([x.min + spanOf(x) / 2, y.min + spanOf(y) / 2] as const) : given
  const isNear = (value: unknown, min: number) =>
    typeof value === 'number' && Math.abs(value - min) < WIDEST_SPAN
  if (!Array.isArray(at) || at.length !== 2 || !isNear(at[0], x.min) || !isNear(at[1], y.min))
    throw new CoppiceError(
      'invalid-parameter',
      `The place to search from must be two numbers, within 1e150 of the rows; got ${quote(at)}.`,
    )
  if (find === 'nearest') return { at, count, radius: Infinity }
  return { at, count: Infinity, radius: radius ?? USUAL_RADIUS * Math.max(spanOf(x), spanOf(y)) }
}

export async function traceSearch(
  table: Table,
  settings: PointSearchSettings,
  { at, ...options }: WorkspaceOptions & { readonly at?: Place },
): Promise<TracedSearch> {
  const points = planePoints('A search tree', table, settings)
  const { rows } = points
  const query = queryOf(points, settings, at)
  const warnings = [...points.warnings, ...scaleWarnings(points)]
  let { leafSize } = settings
  if (rows.length > MOST_LEAVES * leafSize) {
    // A quadtree's boxes come in powers of four.
    for (leafSize = 4; rows.length > MOST_LEAVES * leafSize;) leafSize *= 4
    const message = `The leaf size was raised to ${formatCount(leafSize)}, to keep to ${formatCount(MOST_LEAVES)} leaves.`
    warnings.push({ code: 'leaf-size', message, remedy: { label: 'Keep that size', params: { leafSize } } })
  }
  if (settings.find === 'nearest' && query.count > rows.length) {
    const message = `${plural(query.count, 'neighbour')} are wanted, but the tree has only ${plural(rows.length, 'row')}.`
    warnings.push({ code: 'few-rows', message })
  }
  const tree = await buildBoxTree(points, { tree: settings.tree, leafSize }, options)
  const walk = await walkBoxes(points, tree, query, new Pacer(options.signal))
  const { found, measured } = walk
  const matches = found.map(({ point, distance }) => ({ row: rows[point], distance }))
  return {
    points,
    tree,
    query,
    walk,
    search: { matches, measured, pruned: rows.length - measured, warnings },
  }
}

export async function searchPoints(table: Table, options: PointSearchOptions = {}): Promise<PointSearch> {
  checkKeys(NAME, options, ['at', 'signal', ...Object.keys(pointSearchSchema)])
  const { at, signal, ...given } = options
  const find = given.find ?? (given.radius === undefined ? 'nearest' : 'within')
  const settings = checkParams(NAME, pointSearchSchema, { ...given, find })
  return (await traceSearch(table, settings, { at, signal })).search
}
