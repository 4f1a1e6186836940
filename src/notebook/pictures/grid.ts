// A window on a table. The rows stay in the worker, and the page asks for those in sight.
import { isRecord } from '../../core/json.ts'
import type { JsonObject } from '../../core/json.ts'
import { sequence } from '../../core/random.ts'
import type { Column } from '../../table/column.ts'
import { sortedRows } from '../../table/sort-rows.ts'
import type { Distribution } from './distribution.ts'
import type { PictureBase } from './shapes.ts'
import type { ResultSource } from './source.ts'

const USUAL_WINDOW = { rows: 48, columns: 16 }
const LARGEST_WINDOW = { rows: 256, columns: 96 }

/** `whole` is there when `text` is rounded. Missing is null, and what does not apply is empty text. */
export type GridCell = { readonly text: string; readonly whole?: string } | Distribution | null

export interface GridHeading {
  readonly name: string
  readonly isNumber: boolean
  /** What `sort` calls it, if it can be sorted. */
  readonly sortKey?: string
  /** The type and role. */
  readonly kind?: string
  /** The step has added or rewritten it. */
  readonly isNew?: boolean
  readonly distribution?: Distribution
}

export type GridSort = { readonly column: string; readonly descending: boolean }

export interface TablePicture extends PictureBase {
  readonly kind: 'table'
  readonly rowCount: number
  /** More than `rowCount` while only the selected rows are shown. */
  readonly wholeCount: number
  /** Of every column, in pixels. */
  readonly widths: Uint16Array
  /** The column that names the rows, and stays in sight. */
  readonly corner: { readonly name: string; readonly width: number; readonly holdsNames: boolean }
  /** The first and last of the new columns to bring into view. */
  readonly news?: readonly [first: number, last: number]
  readonly sort?: GridSort
  /** The `sort` of the view that this answers, as JSON. */
  readonly askedSort: string
  readonly firstRow: number
  readonly firstColumn: number
  readonly headings: readonly GridHeading[]
  /** `row` is its place before any sorting. */
  readonly rows: readonly {
    readonly row: number
    readonly name: string
    readonly cells: readonly GridCell[]
  }[]
}

export interface GridColumn {
  readonly width: number
  /** What it is sorted by. */
  readonly data?: Column
  heading(): Promise<GridHeading> | GridHeading
  cell(row: number): Promise<GridCell> | GridCell
}

export interface Grid extends Pick<TablePicture, 'rowCount' | 'corner' | 'news'> {
  readonly columns: readonly GridColumn[]
  rowName(row: number): string
}

/** `view[axis]` is `[first, count]`, or anything at all if it came in a link. */
function spanIn(view: JsonObject, axis: 'rows' | 'columns', total: number): [from: number, to: number] {
  const asked: unknown[] = Array.isArray(view[axis]) ? view[axis] : []
  const [first = 0, count = USUAL_WINDOW[axis]] = asked.every(Number.isSafeInteger) ? (asked as number[]) : []
  const length = Math.min(Math.max(count, 0), LARGEST_WINDOW[axis], total)
  const from = Math.min(Math.max(first, 0), total - length)
  return [from, from + length]
}

/** `only` marks the rows to show, and changes with `view.only`. */
export async function gridPicture(
  source: ResultSource,
  makeGrid: () => Promise<Grid> | Grid,
  only?: Uint8Array,
): Promise<TablePicture> {
  const { view, pacer, remember, result } = source
  const grid = await remember('grid', '', makeGrid)
  const { columns, corner, news } = grid
  const asked: Record<string, unknown> = isRecord(view.sort) ? view.sort : {}
  const key = columns.find(({ data }) => data && data.name === asked.column)?.data
  const sort = key && { column: key.name, descending: asked.descending === true }
  const sorted =
    sort &&
    (await remember('order', JSON.stringify(sort), () =>
      sortedRows([{ column: key, descending: sort.descending }], grid.rowCount, pacer),
    ))
  const order = only
    ? await remember('only', JSON.stringify([sort, view.only]), () =>
        (sorted ?? sequence(grid.rowCount)).filter((row) => only[row]),
      )
    : sorted
  const rowCount = order?.length ?? grid.rowCount

  const [firstRow, endRow] = spanIn(view, 'rows', rowCount)
  const [firstColumn, endColumn] = spanIn(view, 'columns', columns.length)
  const shown = columns.slice(firstColumn, endColumn)
  const headings = []
  for (const column of shown) headings.push(await column.heading())
  const rows = []
  for (let place = firstRow; place < endRow; place++) {
    const row = order?.[place] ?? place
    const cells = []
    for (const column of shown) cells.push(await column.cell(row))
    rows.push({ row, name: grid.rowName(row), cells })
  }
  return {
    kind: 'table',
    finding: result.headline,
    rowCount,
    wholeCount: grid.rowCount,
    widths: await remember('widths', '', () => Uint16Array.from(columns, ({ width }) => width)),
    corner,
    news,
    sort,
    askedSort: JSON.stringify(view.sort ?? null),
    firstRow,
    firstColumn,
    headings,
    rows,
  }
}

// Figures, and the hyphens and points among them, are all as wide as a wide letter.
const FIGURE_WIDTH = 8.5
const LETTER_WIDTH = 7.6
const PADDING = 26

/** Room for so many letters or so many figures, within bounds. */
export function widthFor(letters: number, figures: number, least: number, most: number): number {
  return Math.round(
    Math.min(Math.max(letters * LETTER_WIDTH + PADDING, figures * FIGURE_WIDTH + PADDING, least), most),
  )
}
