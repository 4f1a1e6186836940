// Search trees, with all that it takes for the page to replay their work.
import type { Box } from '../../ml/search-trees/boxes.ts'
import type { Place, Visit } from '../../ml/search-trees/walk-boxes.ts'
import type { BoxTreeDetail } from '../steps/search-trees/run-boxes.ts'
import type { KeyTreesDetail } from '../steps/search-trees/run-keys.ts'
import { byRow, pointCloud } from './point-cloud.ts'
import type { Cloud, PictureBase } from './shapes.ts'
import type { ResultSource } from './source.ts'

export interface KeyTreesPicture extends PictureBase, KeyTreesDetail {
  readonly kind: 'keyTrees'
}

export function keyTreesPicture({ result }: ResultSource<KeyTreesDetail>): KeyTreesPicture {
  return { kind: 'keyTrees', finding: `${result.headline}.`, ...result.detail! }
}

export interface BoxTreePicture extends PictureBase {
  readonly kind: 'boxTree'
  readonly cloud: Cloud
  readonly description: string
  readonly tree: string
  readonly boxes: readonly Box[]
  readonly at: Place
  readonly visits: readonly Visit[]
  /** For each row, the visit that measured it and the one that ruled it out. */
  readonly measuredAt: Float64Array
  readonly droppedAt: Float64Array
}

export async function boxTreePicture(source: ResultSource<BoxTreeDetail>): Promise<BoxTreePicture> {
  const { headline, detail } = source.result
  const { points, tree, query, walk, settings } = detail!
  const { rowCount } = source.inputs.table()
  return {
    kind: 'boxTree',
    ...(await pointCloud(source, points)),
    finding: `${headline}.`,
    description: headline,
    tree: settings.tree,
    boxes: tree.boxes,
    at: query.at,
    visits: walk.visits,
    measuredAt: byRow(walk.measuredAt, points.rows, rowCount),
    droppedAt: byRow(walk.droppedAt, points.rows, rowCount),
  }
}
