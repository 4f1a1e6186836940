import { formatDate } from '../../table/column.ts'
import type { RawColumn } from '../cells/raw-column.ts'
import { LABELS_PER_SLICE, ROWS_PER_SLICE } from '../read-job.ts'
import type { ReadJob } from '../read-job.ts'

// A row's code is one of these, or the index of its text.
const MISSING = 0
const NUMBER = -1
const DATE = -2
/** Past this the texts hardly repeat, and looking each one up costs more than it saves. */
const MOST_INDEXED = 2 ** 19
/** A column with fewer values than one in this many rows is not yet given room for them all. */
const SPARSE = 32

/** Gathers a column of a format whose cells have types of their own. A row that is never set is missing. */
export class ValueColumn {
  #numbers = new Float64Array(0)
  #codes = new Int32Array(0)
  #texts = ['']
  /** Values past the arrays' end. Records whose keys never repeat thus meet the limit at little cost. */
  readonly #waiting: [row: number, code: number, value: number][] = []
  readonly #index = new Map([['', MISSING]])
  readonly #checkRows: (rows: number) => void
  #repeats = 0
  hasNumbers = false
  hasDates = false

  /** `checkRows` is asked before the column grows. */
  constructor(checkRows: (rows: number) => void, expectedRows = 0) {
    this.#checkRows = checkRows
    this.#resize(expectedRows)
  }

  get hasTexts(): boolean {
    return this.#texts.length > 1
  }

  get isEmpty(): boolean {
    return !this.hasNumbers && !this.hasDates && !this.hasTexts
  }

  /** Each row's number or date, once `keep` has run. */
  get numbers(): Float64Array {
    return this.#numbers
  }

  setNumber(row: number, value: number): void {
    if (Number.isNaN(value)) return
    this.#set(row, NUMBER, value)
    this.hasNumbers = true
  }

  setDate(row: number, epochMs: number): void {
    if (Number.isNaN(epochMs)) return
    this.#set(row, DATE, epochMs)
    this.hasDates = true
  }

  setText(row: number, text: string): void {
    const hardlyRepeats = this.#texts.length > MOST_INDEXED && 8 * this.#repeats < MOST_INDEXED
    let code = hardlyRepeats && text ? undefined : this.#index.get(text)
    if (code === undefined) {
      code = this.#texts.push(text.normalize()) - 1
      if (code < MOST_INDEXED) this.#index.set(text, code)
    } else this.#repeats++
    this.#set(row, code, NaN)
  }

  copyRow(from: number, to: number): void {
    this.#settle()
    if (from < this.#codes.length) this.#set(to, this.#codes[from], this.#numbers[from])
  }

  /** The cell as a CSV file would hold it. */
  textAt(row: number): string {
    this.#settle()
    const code = row < this.#codes.length ? this.#codes[row] : MISSING
    if (code >= 0) return this.#texts[code]
    return code === DATE ? formatDate(this.#numbers[row]) : String(this.#numbers[row])
  }

  /** Ends the gathering. The column keeps the first `count` rows, or the `count` listed in ascending `rows`. */
  async keep(count: number, job: ReadJob, rows?: readonly number[]): Promise<void> {
    this.#settle()
    this.#resize(Math.max(this.#codes.length, (rows?.at(-1) ?? count - 1) + 1))
    const [numbers, codes] = [this.#numbers, this.#codes]
    const renumbered = new Int32Array(this.#texts.length)
    const texts = ['']
    this.hasNumbers = this.hasDates = false
    await job.inSlices(count, ROWS_PER_SLICE, (from, to) => {
      for (let row = from; row < to; row++) {
        const source = rows ? rows[row] : row
        const code = codes[source]
        numbers[row] = code < 0 ? numbers[source] : NaN
        codes[row] = code > 0 ? (renumbered[code] ||= texts.push(this.#texts[code]) - 1) : code
        if (code === NUMBER) this.hasNumbers = true
        else if (code === DATE) this.hasDates = true
      }
    })
    this.#texts = texts
    this.#index.clear()
    this.#resize(count)
  }

  /** For a column without dates. */
  async toRaw(job: ReadJob): Promise<RawColumn> {
    const codes = this.#codes
    const counts = new Int32Array(this.#texts.length)
    await job.inSlices(codes.length, ROWS_PER_SLICE, (from, to) => {
      for (let row = from; row < to; row++) if (codes[row] >= 0) counts[codes[row]]++
    })
    return { rowCount: codes.length, numbers: this.#numbers, codes, texts: this.#texts, counts }
  }

  /** A copy in which dates, and numbers too unless they are to be kept, have become texts. */
  async spelled(job: ReadJob, keepsNumbers: boolean): Promise<ValueColumn> {
    const copy = new ValueColumn(this.#checkRows, this.#codes.length)
    await job.inSlices(this.#codes.length, 4 * LABELS_PER_SLICE, (from, to) => {
      for (let row = from; row < to; row++) {
        if (keepsNumbers && this.#codes[row] === NUMBER) copy.setNumber(row, this.#numbers[row])
        else copy.setText(row, this.textAt(row))
      }
    })
    return copy
  }

  #set(row: number, code: number, value: number): void {
    if (row >= this.#codes.length) {
      this.#checkRows(row + 1)
      const isSparse = row - this.#codes.length > SPARSE * this.#waiting.push([row, code, value])
      if (!isSparse) this.#settle(1.5)
      return
    }
    this.#codes[row] = code
    this.#numbers[row] = value
  }

  #settle(growth = 1): void {
    if (this.#waiting.length === 0) return
    const last = this.#waiting.reduce((most, [row]) => Math.max(most, row), 0)
    this.#resize(Math.ceil(growth * last) + 16)
    for (const entry of this.#waiting.splice(0)) this.#set(...entry)
  }

  #resize(length: number): void {
    if (length === this.#codes.length) return
    const [numbers, codes] = [this.#numbers.subarray(0, length), this.#codes.subarray(0, length)]
    this.#numbers = new Float64Array(length)
    this.#codes = new Int32Array(length)
    this.#numbers.set(numbers)
    this.#codes.set(codes)
  }
}
