// Finds where the table starts, below any titles and comments, and whether its first row holds names.
import { isDate } from '../cells/dates.ts'
import { isUsualMarker } from '../cells/missing.ts'
import { isNumber } from '../cells/numbers.ts'
import { startsWithUnits } from './odd-rows.ts'
import { isValue, JUDGED_COLUMNS, startsLikeComment, usualWidth, withoutComments } from './sample.ts'
import type { SampleRow } from './sample.ts'
import { isYear, stackedHeader } from './stacked-header.ts'

const JUDGED_ROWS = 30

export interface TableStart {
  /** Indexes the sample. */
  readonly row: number
  readonly isHeader: boolean
}

/** Over columns of numbers or dates: how many of a row's cells are names, and how many are more of the same. */
interface Votes {
  readonly names: number
  readonly values: number
}

function rowsBelow(rows: readonly SampleRow[], index: number): readonly SampleRow[] {
  return rows.slice(index + 1, index + 1 + JUDGED_ROWS)
}

function vote(rows: readonly SampleRow[], index: number): Votes {
  const votes = { names: 0, values: 0 }
  const below = rowsBelow(rows, index)
  for (const [column, cell] of rows[index].cells.slice(0, JUDGED_COLUMNS).entries()) {
    if (isUsualMarker(cell)) continue
    const present = below.map((row) => row.cells[column] ?? '').filter((text) => !isUsualMarker(text))
    const isLikeThem = [isNumber, isDate].find((test) => present.filter(test).length * 2 > present.length)
    if (isLikeThem) votes[isLikeThem(cell) ? 'values' : 'names']++
  }
  return votes
}

function isClearlyHeader(rows: readonly SampleRow[], index: number): boolean {
  if (index >= rows.length) return false
  const { names, values } = vote(rows, index)
  return names > 0 && values === 0
}

/** Years over amounts, or the 0, 1, 2 that pandas writes over unnamed columns. */
function hasNumbersAsNames(cells: readonly string[], below: readonly SampleRow[]): boolean {
  const numbers = cells.filter(isNumber)
  const under = below.flatMap((row) => row.cells.filter((_, column) => isNumber(cells[column] ?? '')))
  if (numbers.length < 2) return false
  if (numbers.every((cell, at) => isYear(cell) && (at === 0 || cell > numbers[at - 1]))) {
    return under.filter(isYear).length * 2 < under.length
  }
  const countsUp = numbers.every((cell, at) => cell === String(at))
  if (!countsUp || cells.slice(1).some((cell) => !isNumber(cell))) return false
  return cells[0] === '' || numbers.length > 3 || (cells[0] === '0' && under.every((cell) => /\./.test(cell)))
}

function holdsData(rows: readonly SampleRow[], index: number): boolean {
  const { cells } = rows[index]
  const below = rowsBelow(rows, index)
  if (below.length === 0) return cells.every(isValue)
  const { names, values } = vote(rows, index)
  if (names > 0) return false
  if (values > 0) return !hasNumbersAsNames(cells.slice(0, JUDGED_COLUMNS), below.slice(0, 10))
  // Among labels, a name does not turn up again in its own column, unless the whole header does.
  const others = below.filter((row) => cells.length === 1 || row.cells.some((cell, at) => cell !== cells[at]))
  const recurring = cells.filter((cell, column) => cell && others.some((row) => row.cells[column] === cell))
  return cells.length > 1 && recurring.length * 2 > cells.length
}

function usedWidth(row: SampleRow): number {
  return row.cells.findLastIndex(Boolean) + 1
}

/** The first row that is as wide as the table, more than half filled, and no comment. */
function firstFullRow(rows: readonly SampleRow[], width: number): number {
  const usual = withoutComments(rows).filter((row) => row.cells.length === width)
  const needed = Math.max(0, ...usual.map(usedWidth))
  const mostFilled = Math.max(0, ...usual.map((row) => row.filled))
  const isComment = (row: SampleRow) =>
    startsLikeComment(row) && (width === 1 || row.cells.length !== width || /^\W+ /.test(row.cells[0]))
  const fits = (row: SampleRow) => row.cells.length >= needed && usedWidth(row) <= width
  const found = rows.findIndex((row) => fits(row) && row.filled * 2 > mostFilled && !isComment(row))
  return Math.max(0, found)
}

/** A later header: under details of the export and a blank line, or under a row of group names. */
function laterHeader(rows: readonly SampleRow[], first: number): number | undefined {
  const distinct = (index: number) => new Set(rows[index]?.cells.filter(Boolean)).size
  const second = rows[first + 1]?.cells ?? []
  if (distinct(first + 1) > distinct(first) && isClearlyHeader(rows, first + 1)) {
    const isUnits = startsWithUnits(rows.slice(first + 1))
    if (!isUnits && !second.some(isValue) && !holdsData(rows, first)) return first + 1
  }
  const gap = rows.findIndex((row, index) => index > first && row.afterBlank)
  if (gap < 0 || gap > first + JUDGED_ROWS || !isClearlyHeader(rows, gap)) return undefined
  const valueColumn = rows[gap + 1].cells.findIndex(isValue)
  const isDataAbove = rows.slice(first, gap).some((row) => isValue(row.cells[valueColumn] ?? ''))
  return isDataAbove || distinct(gap) < distinct(first) ? undefined : gap
}

export function findTableStart(rows: readonly SampleRow[]): TableStart {
  const width = usualWidth(withoutComments(rows))
  const first = firstFullRow(rows, width)
  const stacked = [first - 1, first].find(
    (row) => row >= 0 && stackedHeader(rows[row].cells, rows.slice(row + 1)),
  )
  if (stacked !== undefined) return { row: stacked, isHeader: true }
  const later = laterHeader(rows, first)
  if (later !== undefined) return { row: later, isHeader: true }
  if (isClearlyHeader(rows, first)) return { row: first, isHeader: true }

  const isData = holdsData(rows, first)
  const above = rows[first - 1]
  if (!above || rows[first].afterBlank) return { row: first, isHeader: !isData }
  if (startsLikeComment(above)) {
    // NumPy writes its header as a comment.
    const namesColumns = isData && width > 1 && commentedNames(above.cells).length === width
    return namesColumns ? { row: first - 1, isHeader: true } : { row: first, isHeader: !isData }
  }
  const isTitle = above.filled === 1 && (above.cells.length === 1 || !isData)
  if (isTitle) return { row: first, isHeader: !isData }
  // Rows that are sparse or of another width, but no title, belong to the table: ragged ones are then refused.
  const belongs = (row: SampleRow) => row.cells.length > 1 && !startsLikeComment(row)
  let top = first - 1
  while (top > 0 && !rows[top].afterBlank && belongs(rows[top - 1])) top--
  return { row: top, isHeader: !holdsData(rows, top) }
}

/** The names in a header that may be written as a comment: "# x y" holds x and y, but "# of rooms" is a name. */
export function commentedNames(cells: readonly string[], separator = ' '): readonly string[] {
  if (cells[0] === '#' && separator === ' ') return cells.slice(1)
  return cells.with(0, cells[0].replace(/^# +(?!of )/, ''))
}
