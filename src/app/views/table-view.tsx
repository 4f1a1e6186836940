import { range } from 'd3-array'
import { useEffect, useId, useRef, useState } from 'react'
import type { KeyboardEvent, MouseEvent } from 'react'
import { formatCount } from '../../core/words.ts'
import type { TablePicture } from '../../notebook/pictures/grid.ts'
import { useSelection } from '../explore/use-selection.ts'
import { addStyles } from '../lazy-styles.ts'
import css from '../styles/grid.css?inline'
import { BodyCell, HeadingCell, wholeText } from './grid/cells.tsx'
import { cursorAfter } from './grid/cursor.ts'
import type { Cursor } from './grid/cursor.ts'
import { useColumns } from './grid/use-columns.ts'
import { ROW_HEIGHT, useRowScroll } from './grid/use-row-scroll.ts'
import type { ViewProps } from './view-props.ts'

addStyles(css)

const HEADER_HEIGHT = { plain: 32, withDistributions: 98 }
const SPARE_ROWS = 4
// Windows are asked for in blocks, with one to spare each way, so that most scrolling needs no new one.
const BLOCK = { rows: 16, columns: 4 }

function blocksAround(first: number, end: number, block: number): [first: number, count: number] {
  const start = Math.max(Math.floor(first / block) - 1, 0) * block
  return [start, (Math.ceil((end - first) / block) + 3) * block]
}

export default function TableView({ picture, cellId, view, setView, hint }: ViewProps<TablePicture>) {
  const { rowCount, widths, corner, sort, firstRow, firstColumn, headings, rows } = picture
  const [scroller, setScroller] = useState<HTMLElement | null>(null)
  const [cursor, setCursor] = useState<Cursor>({ row: -1, column: 0 })
  const cursorId = useId()
  const headerHeight = corner.holdsNames ? HEADER_HEIGHT.plain : HEADER_HEIGHT.withDistributions
  const down = useRowScroll(scroller, rowCount, headerHeight)
  const { columns, width, reveal } = useColumns(scroller, picture)
  const shownRows = range(Math.max(down.first - SPARE_ROWS, 0), Math.min(down.end + SPARE_ROWS, rowCount))

  const [rowsFrom, rowsWanted] = blocksAround(down.first, down.end, BLOCK.rows)
  const leftmost = columns.at(0)?.column ?? 0
  const [columnsFrom, columnsWanted] = blocksAround(leftmost, leftmost + columns.length, BLOCK.columns)
  useEffect(
    () => hint({ rows: [rowsFrom, rowsWanted], columns: [columnsFrom, columnsWanted] }),
    [hint, rowsFrom, rowsWanted, columnsFrom, columnsWanted],
  )

  // Named rows, as in a profile, are not rows of the data.
  const selecting = useSelection(cellId, corner.holdsNames ? -1 : picture.wholeCount)
  const { isSelected } = selecting
  const [wantsOnly, setWantsOnly] = useState(false)
  const only = (wantsOnly && isSelected && selecting.id) || null
  useEffect(() => hint({ only }), [hint, only])
  const lastToggled = useRef<number>(undefined)

  const headingAt = (column: number) => headings[column - firstColumn] as (typeof headings)[0] | undefined
  const rowAt = (row: number) => rows[row - firstRow] as (typeof rows)[0] | undefined
  const idAt = (row: number, column: number) =>
    row === cursor.row && column === cursor.column ? cursorId : undefined
  const isSorting = JSON.stringify(view?.sort ?? null) !== picture.askedSort

  /** Ascending, then descending, then as it was. */
  function sortBy(column: number): void {
    const key = headingAt(column)?.sortKey
    if (key === undefined) return
    const asked = (view?.sort ?? {}) as Partial<NonNullable<typeof sort>>
    const isAgain = asked.column === key
    setView({ sort: isAgain && asked.descending ? null : { column: key, descending: isAgain } })
    down.reveal(0)
  }
  /** With Shift, also the rows from the one toggled before, as far as they are at hand. */
  function toggle(place: number, extendsRange: boolean): void {
    const chosen = rowAt(place)?.row
    if (corner.holdsNames || chosen === undefined) return
    const from = extendsRange ? (lastToggled.current ?? place) : place
    const changed = new Set(
      range(Math.min(from, place), Math.max(from, place) + 1).map((at) =>
        sort || only ? rowAt(at)?.row : at,
      ),
    )
    const isOn = !isSelected?.(chosen)
    selecting.select((row) => (changed.has(row) ? isOn : isSelected?.(row) === true), '')
    lastToggled.current = place
  }
  function press(event: KeyboardEvent): void {
    const last = { row: rowCount - 1, column: widths.length - 1 }
    const next = cursorAfter(event, cursor, last, Math.max(down.end - down.first - 1, 1))
    if (next) {
      setCursor(next)
      down.reveal(Math.max(next.row, 0))
      if (next.column !== cursor.column || !columns.some(({ column }) => column === next.column))
        reveal(next.column)
    } else if (cursor.row < 0 && ['Enter', ' '].includes(event.key)) sortBy(cursor.column)
    else if (event.key === ' ' && !corner.holdsNames) toggle(cursor.row, event.shiftKey)
    else return
    event.preventDefault()
  }
  function click({ target, shiftKey }: MouseEvent): void {
    const indexOf = (name: string) => Number((target as Element).closest(`[${name}]`)?.getAttribute(name)) - 2
    const [row, column] = [indexOf('aria-rowindex'), indexOf('aria-colindex')]
    if (column === -1 && row >= 0) toggle(row, shiftKey)
    if (!(column >= 0)) return
    setCursor({ row, column })
    if (row < 0) sortBy(column)
  }

  const isCursorShown =
    (cursor.row < 0 || shownRows.includes(cursor.row)) &&
    columns.some(({ column }) => column === cursor.column)
  const chosenText = wholeText(rowAt(cursor.row)?.cells[cursor.column - firstColumn])
  const sorted = sort ? `, sorted by ${sort.column}${sort.descending ? ', descending' : ''}` : ''
  return (
    <>
      <div
        ref={setScroller}
        className="data-grid"
        role="grid"
        tabIndex={0}
        aria-label={picture.finding}
        aria-readonly="true"
        aria-multiselectable={!corner.holdsNames}
        aria-rowcount={rowCount + 1}
        aria-colcount={widths.length + 1}
        aria-activedescendant={isCursorShown ? cursorId : undefined}
        aria-busy={isSorting}
        data-named={corner.holdsNames || undefined}
        onKeyDown={press}
        onClick={click}
      >
        <div role="row" aria-rowindex={1} className="grid-head" style={{ width, height: headerHeight }}>
          <div role="columnheader" aria-colindex={1} className="grid-name" style={{ width: corner.width }}>
            {corner.name}
          </div>
          {columns.map((placed) => (
            <HeadingCell
              key={placed.column}
              {...placed}
              id={idAt(-1, placed.column)}
              heading={headingAt(placed.column)}
              sort={sort}
            />
          ))}
        </div>
        <div role="rowgroup" style={{ width, height: down.height }}>
          {shownRows.map((row) => (
            <div
              // Reusing the elements of the rows that have left is cheaper than making new ones.
              key={row % (2 * BLOCK.rows)}
              role="row"
              aria-rowindex={row + 2}
              aria-selected={isSelected?.(rowAt(row)?.row ?? -1)}
              data-no-export={row < down.first || row >= down.end || undefined}
              style={{ transform: `translateY(${down.topOf(row)}px)`, height: ROW_HEIGHT }}
            >
              <div
                role="rowheader"
                aria-colindex={1}
                className="grid-name"
                title={rowAt(row)?.name}
                style={{ width: corner.width }}
              >
                {rowAt(row)?.name}
              </div>
              {columns.map((placed) => (
                <BodyCell
                  key={placed.column}
                  {...placed}
                  id={idAt(row, placed.column)}
                  cell={rowAt(row)?.cells[placed.column - firstColumn]}
                  isNumber={headingAt(placed.column)?.isNumber}
                  isNew={headingAt(placed.column)?.isNew}
                />
              ))}
            </div>
          ))}
        </div>
      </div>
      <figcaption className="grid-caption muted">
        <span role="status" className="ellipsis">
          {isSorting ? 'Sorting…' : `${picture.finding}${sorted}`}
        </span>
        {isSelected && (
          <label className="only-selected" data-no-export>
            <input
              type="checkbox"
              checked={wantsOnly}
              onChange={({ target }) => setWantsOnly(target.checked)}
            />
            Only selected rows
          </label>
        )}
        <span className="ellipsis" data-no-export>
          {chosenText
            ? `${headingAt(cursor.column)?.name}: ${chosenText}`
            : rowCount > 0 &&
              `${formatCount(down.first + 1)}–${formatCount(down.end)} of ${formatCount(rowCount)}`}
        </span>
      </figcaption>
    </>
  )
}
