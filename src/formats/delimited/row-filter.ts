import { limits } from '../../core/limits.ts'
import { isNumber } from '../cells/numbers.ts'
import { Malformed } from '../text/read-text.ts'
import { Cursor, QUOTE, SPACE } from './cursor.ts'
import type { Layout } from './layout.ts'

const HASH = 0x23
const BACKTICK = 0x60
const LISTED_OFFSETS = 5
/** Excel pads rows to its 16,384 columns, so a row may hold many more cells than the table. */
const MOST_CELLS = 10 * limits.columns

/** How many lines were left out, and where the first few start. */
export class SkippedLines {
  count = 0
  readonly offsets: number[] = []

  add(offset: number): void {
    if (this.count++ < LISTED_OFFSETS) this.offsets.push(offset)
  }
}

/** Steps over lines that are no rows of the table, and keeps count so that they can be reported. */
export class RowFilter {
  readonly blanks = new SkippedLines()
  readonly notes = new SkippedLines()
  /** The blank lines at the end, which are not worth a warning. */
  trailingBlanks = 0
  readonly #cursor: Cursor
  readonly #layout: Layout
  #afterGap = false
  #nextSkip = 0

  constructor(cursor: Cursor, layout: Layout) {
    this.#cursor = cursor
    this.#layout = layout
  }

  /** Moves past the row at the cursor if it is blank, a comment, a footnote or among `skipLines`. */
  skipsRow(): boolean {
    const cursor = this.#cursor
    const start = cursor.position
    if (this.#isChosenToSkip(start)) {
      this.measureRow(start)
      return true
    }
    const first = cursor.bytes[start]
    const mayBeBlank = first <= SPACE || first === cursor.separator || this.#startsWithEmptyQuotes(start)
    if (!mayBeBlank && !this.#afterGap && first !== HASH && first !== BACKTICK) return false

    const { cells, used } = this.measureRow(start)
    const { names, required } = this.#layout
    // In a table of one column, "" is how a missing value is written.
    if (used === 0 && !(names.length === 1 && first === QUOTE)) {
      this.blanks.add(start)
      this.trailingBlanks = cells === 1 ? this.trailingBlanks + 1 : 0
      this.#afterGap = true
      return true
    }
    this.trailingBlanks = 0
    const isMisfit = cells < required || used > names.length
    const isFootnote = this.#afterGap && cells === 1 && !isNumber(cursor.text)
    const isFence = first === BACKTICK && cells === 1 && cursor.text === '```'
    if (isFence || (isMisfit && (first === HASH || isFootnote))) {
      this.notes.add(start)
      return true
    }
    this.#afterGap = false
    cursor.position = start
    return false
  }

  /** Moves past the row at `start`. `used` counts its cells up to the last that is not empty. */
  measureRow(start: number): { cells: number; used: number } {
    const cursor = this.#cursor
    cursor.position = start
    let cells = 0
    let used = 0
    for (let more = true; more;) {
      more = cursor.next()
      if (++cells > MOST_CELLS) throw new Malformed(start, 'has far more cells than the table has columns')
      if (!cursor.cellIsEmpty) used = cells
    }
    return { cells, used }
  }

  #isChosenToSkip(start: number): boolean {
    const { skipOffsets } = this.#layout
    while (this.#nextSkip < skipOffsets.length && skipOffsets[this.#nextSkip] <= start) {
      if (skipOffsets[this.#nextSkip++] === start) return true
    }
    return false
  }

  #startsWithEmptyQuotes(start: number): boolean {
    return this.#cursor.bytes[start] === QUOTE && this.#cursor.bytes[start + 1] === QUOTE
  }
}
