// Rows of cells with no names of their own, as on a sheet. The header is found as it is in delimited text.
import { CoppiceError } from '../../core/errors.ts'
import { quote } from '../../core/words.ts'
import { warnOfTotalRow } from '../delimited/odd-rows.ts'
import { isValue } from '../delimited/sample.ts'
import type { SampleRow } from '../delimited/sample.ts'
import { completeHeader, guessTableStart, nameLines } from '../delimited/table-start.ts'
import type { Reading, ReadJob } from '../read-job.ts'
import { ColumnMaker, Field } from './field.ts'
import { typeValues } from './type-values.ts'

const SAMPLED_ROWS = 130
const SAMPLED_CELLS = 2 ** 16
const MOST_FOOTNOTES = 20

export class Grid {
  /** For each row that holds something, its number as the user sees it, in ascending order. */
  readonly lines: number[] = []
  readonly #fields: (Field | undefined)[] = []
  readonly #maker: ColumnMaker
  readonly #job: ReadJob

  constructor(job: ReadJob) {
    this.#job = job
    this.#maker = new ColumnMaker(job)
  }

  /** Unlike a cover page or a note, it has several rows and several columns. */
  get looksLikeTable(): boolean {
    return this.lines.length > 1 && this.#fields.filter(Boolean).length > 1
  }

  /** Lines must come in order. */
  set(line: number, column: number, value: unknown): void {
    if (this.lines[this.lines.length - 1] !== line) this.#maker.checkRows(this.lines.push(line))
    const field = (this.#fields[column] ??= new Field(this.#maker, 1))
    field.set(this.lines.length - 1, value)
  }

  /** Repeats a cell down to `lastLine`, in the rows that hold something. Returns whether there were any. */
  fillDown(column: number, line: number, lastLine: number): boolean {
    const { lines } = this
    let first = 0
    for (let step = 2 ** 30; step >= 1; step /= 2) if (lines[first + step] <= line) first += step
    const values = this.#fields[column]?.values
    if (lines[first] !== line || !values?.textAt(first)) return false
    for (let row = first + 1; lines[row] <= lastLine; row++) values.copyRow(first, row)
    return lines[first + 1] <= lastLine
  }

  async read(): Promise<Reading> {
    const { lines } = this
    const job = this.#job
    if (lines.length === 0) throw job.unreadable('is empty.')
    const { offset: top, isHeader } = await this.#findStart()
    const start = isHeader ? top + 1 : top
    const { names: headers, skipLines: underHeader } = isHeader
      ? await completeHeader(this.#cells(top), this.#sample(start), this.#lineOf, job)
      : { names: this.#cells(top).map(() => ''), skipLines: [] }
    const skipLines = job.options.skipLines ?? [...underHeader, ...this.#guessFootnotes(start)]
    const skipped = new Set(skipLines)
    const rows = lines.map((_, row) => row).filter((row) => row >= start && !skipped.has(lines[row]))
    this.#warnOfGaps(top, rows.at(-1) ?? top)
    await warnOfTotalRow(
      this.#cells(rows.at(-1) ?? top),
      () => this.#lineOf(rows.at(-1) ?? top),
      skipLines,
      job,
    )

    // A margin of untouched columns is layout, and not worth a warning.
    const margin = this.#fields.findIndex(Boolean)
    const columns = headers
      .slice(margin)
      .flatMap((header, at) =>
        (this.#fields[margin + at] ?? new Field(new ColumnMaker(job), 1)).columns(header),
      )
    const { data, choices } = await typeValues(columns, rows, job)
    return { data, choices: { headerRow: isHeader ? lines[top] : 0, skipLines, ...choices } }
  }

  readonly #lineOf = (row: number) => this.lines[row]

  #cells(row: number): string[] {
    return Array.from(this.#fields, (field) => field?.values.textAt(row).trim() ?? '')
  }

  #followsGap(row: number): boolean {
    return row > 0 && this.lines[row] > this.lines[row - 1] + 1
  }

  #sample(from: number): SampleRow[] {
    const most = Math.min(SAMPLED_ROWS, 3 + Math.ceil(SAMPLED_CELLS / this.#fields.length))
    return this.lines.slice(from, from + most).map((_, at) => {
      const [offset, cells] = [from + at, this.#cells(from + at)]
      return { offset, cells, filled: cells.filter(Boolean).length, afterBlank: this.#followsGap(offset) }
    })
  }

  async #findStart(): Promise<{ offset: number; isHeader: boolean }> {
    const { headerRow } = this.#job.options
    if (!headerRow) return guessTableStart(this.#sample(0), ',', this.#lineOf, this.#job)
    const offset = this.lines.indexOf(headerRow)
    if (offset >= 0) return { offset, isHeader: true }
    throw new CoppiceError('invalid-parameter', `${this.#job.subject} has nothing on line ${headerRow}.`)
  }

  /** Lone words below a gap at the foot of a wider table. */
  #guessFootnotes(start: number): number[] {
    const filledIn = (row: number) => this.#cells(row).filter(Boolean)
    let first: number | undefined
    const floor = Math.max(start, this.lines.length - MOST_FOOTNOTES)
    for (let row = this.lines.length - 1; row > floor; row--) {
      const filled = filledIn(row)
      if (filled.length !== 1 || isValue(filled[0])) break
      if (this.#followsGap(row) && filledIn(row - 1).length > 1) first = row
    }
    if (first === undefined) return []
    const notes = this.lines.slice(first)
    this.#job.warn(
      'skipped-notes',
      `Notes below the table, such as ${quote(filledIn(first)[0])}, were left out: ${nameLines(notes)}.`,
      { label: 'Keep them', params: { skipLines: [] } },
    )
    return notes
  }

  #warnOfGaps(top: number, last: number): void {
    const { lines } = this
    const count = lines[last] - lines[top] - (last - top)
    if (count === 0) return
    const empty: number[] = []
    for (let row = top + 1; row <= last && empty.length < 5; row++) {
      for (let line = lines[row - 1] + 1; line < lines[row] && empty.length < 5; line++) empty.push(line)
    }
    this.#job.warn('empty-rows', `Empty rows were left out: ${nameLines(empty, count)}.`)
  }
}
