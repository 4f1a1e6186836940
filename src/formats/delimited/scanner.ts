// A scanner of our own, not a CSV library. Libraries make a string of every cell, and the fastest (uDSV) takes
// nearly twice pandas' time for that. Here numbers go from bytes straight into their Float64Array, and any
// other cell becomes a number in a pool of distinct cells, to be interpreted once the column is known whole.
import { plural } from '../../core/words.ts'
import { isDate } from '../cells/dates.ts'
import type { DecimalMark } from '../read-options.ts'
import { CR, LF } from '../text/lines.ts'
import { Malformed } from '../text/read-text.ts'
import { CellPool } from './cell-pool.ts'
import { Cursor, isQuoted, NO_BYTE, SPACE } from './cursor.ts'
import type { Layout } from './layout.ts'
import { EXACT_DIGITS, MINUS, plainNumber, POWERS_OF_TEN, ZERO } from './plain-number.ts'
import { RowFilter } from './row-filter.ts'

/** 'numbers' reads plain numbers at once and pools the rest; 'texts' pools everything. */
export type ScanMode = 'numbers' | 'texts' | 'skip'

export interface ScanPlan {
  readonly modes: readonly ScanMode[]
  readonly decimal: DecimalMark
  /** At least the number of rows. */
  readonly capacity: number
  readonly fillShortRows: boolean
}

function holdsMoments({ sample }: Layout, column: number): boolean {
  const cells = sample.slice(0, 3).map((row) => row.cells[column] ?? '')
  return cells.every((cell) => cell.includes(':') && isDate(cell))
}

export class Scanner {
  readonly cursor: Cursor
  readonly filter: RowFilter
  /** For each column in 'numbers' mode; NaN where the cell is pooled. */
  readonly numbers: (Float64Array | null)[]
  /** For each column with a pooled cell: the pool's number for it plus one, and 0 in other rows. */
  readonly codes: (Int32Array | null)[]
  readonly pools: CellPool[]
  rowCount = 0
  filledRows = 0
  readonly #layout: Layout
  readonly #plan: ScanPlan
  readonly #mark: number

  constructor(bytes: Uint8Array, layout: Layout, plan: ScanPlan, numbers: (Float64Array | null)[]) {
    this.cursor = new Cursor(bytes, layout.separator, layout.dataStart)
    this.filter = new RowFilter(this.cursor, layout)
    this.numbers = numbers
    this.codes = plan.modes.map(() => null)
    this.pools = plan.modes.map((_, column) => new CellPool(bytes, holdsMoments(layout, column)))
    this.#layout = layout
    this.#plan = plan
    this.#mark = plan.decimal.charCodeAt(0)
  }

  /** Reads the rows that start before `stop`. */
  scanTo(stop: number): void {
    while (this.cursor.position < stop) {
      if (!this.filter.skipsRow()) this.#scanRow(this.rowCount++)
    }
  }

  #scanRow(row: number): void {
    const { cursor, numbers } = this
    const { bytes } = cursor
    const rowStart = cursor.position
    const separator = cursor.separator === SPACE ? NO_BYTE : cursor.separator
    const mark = this.#mark === separator ? NO_BYTE : this.#mark
    let position = rowStart
    let column = 0
    let more = true
    for (; more && column < numbers.length; column++) {
      const values = numbers[column]
      // The commonest cell, a decimal with nothing around it, is read in the pass that finds its end.
      if (values !== null && position < bytes.length) {
        // Arithmetic, not a branch: signs are often random, and the processor would guess wrong.
        const signLength = Number(bytes[position] === MINUS)
        const sign = 1 - 2 * signLength
        const first = position + signLength
        let at = first
        let digits = 0
        let byte = bytes[at]
        for (; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at]) digits = digits * 10 + (byte - ZERO)
        const wholeLength = at - first
        let decimals = 0
        if (byte === mark) {
          for (byte = bytes[++at]; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at], decimals++) {
            digits = digits * 10 + (byte - ZERO)
          }
        }
        const isPlain = wholeLength === 1 || (wholeLength > 1 && bytes[first] !== ZERO)
        if (isPlain && (byte === separator || byte === LF || byte === CR)) {
          if (wholeLength + decimals > EXACT_DIGITS) this.#store(column, row, position, at)
          else values[row] = (sign * digits) / POWERS_OF_TEN[decimals]
          more = byte === separator
          position = byte === CR && bytes[at + 1] === LF ? at + 2 : at + 1
          continue
        }
      }
      cursor.position = position
      more = cursor.next()
      position = cursor.position
      this.#store(column, row, cursor.start, cursor.end)
    }
    cursor.position = position
    if (more) this.#finishLongRow(rowStart)
    else if (column < numbers.length) this.#finishShortRow(rowStart, row, column)
  }

  #store(column: number, row: number, start: number, end: number): void {
    const { bytes } = this.cursor
    const values = this.numbers[column]
    if (values !== null) {
      const quotes = isQuoted(bytes, start, end) ? 1 : 0
      values[row] = plainNumber(bytes, start + quotes, end - quotes, this.#mark)
      if (!Number.isNaN(values[row])) return
    } else if (this.#plan.modes[column] === 'skip') return
    const codes = (this.codes[column] ??= new Int32Array(this.#plan.capacity))
    codes[row] = this.pools[column].add(start, end) + 1
  }

  /** Trailing separators are harmless; any other extra cell has no column to go to. */
  #finishLongRow(rowStart: number): void {
    const { cells, used } = this.filter.measureRow(rowStart)
    if (used <= this.numbers.length) return
    throw new Malformed(
      rowStart,
      `has ${this.#mismatch(cells)}`,
      'A cell that holds the separator needs quotes.',
    )
  }

  #finishShortRow(rowStart: number, row: number, cells: number): void {
    if (cells < this.#layout.required) {
      if (!this.#plan.fillShortRows) {
        const lacksLineEnd = this.cursor.position > this.cursor.bytes.length
        throw new Malformed(
          rowStart,
          `${lacksLineEnd ? 'seems to be cut off: it ends with' : 'has'} ${this.#mismatch(cells)}`,
          'To read the absent cells as missing, set shortRows to "fill".',
        )
      }
      this.filledRows++
    }
    for (let column = cells; column < this.numbers.length; column++) this.#store(column, row, 0, 0)
  }

  #mismatch(cells: number): string {
    return `${plural(cells, 'cell')} instead of ${this.numbers.length}`
  }
}
