import type { KeyboardEvent } from 'react'

/** A cell of the grid. The headings are row −1. */
export interface Cursor {
  readonly row: number
  readonly column: number
}

/** Where a key takes the cursor, as in the ARIA grid pattern. Nothing, for any other key. */
export function cursorAfter(
  { key, ctrlKey, metaKey, altKey }: KeyboardEvent,
  { row, column }: Cursor,
  last: Cursor,
  pageRows: number,
): Cursor | undefined {
  const isFar = ctrlKey || metaKey
  const step = isFar ? Infinity : 1
  const moves = new Map([
    ['ArrowUp', [-step, 0]],
    ['ArrowDown', [step, 0]],
    ['ArrowLeft', [0, -step]],
    ['ArrowRight', [0, step]],
    ['PageUp', [-pageRows, 0]],
    ['PageDown', [pageRows, 0]],
    ['Home', [isFar ? -Infinity : 0, -Infinity]],
    ['End', [isFar ? Infinity : 0, Infinity]],
  ])
  const move = altKey ? undefined : moves.get(key)
  return (
    move && {
      row: Math.max(Math.min(row + move[0], last.row), -1),
      column: Math.max(Math.min(column + move[1], last.column), 0),
    }
  )
}
