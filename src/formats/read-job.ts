import { CoppiceError } from '../core/errors.ts'
import { limits, tooMuchData } from '../core/limits.ts'
import { Pacer } from '../core/pacer.ts'
import type { Warning } from '../core/warnings.ts'
import { listWords, quote } from '../core/words.ts'
import type { Column } from '../table/column.ts'
import type { ImportChoices, ReadOptions } from './read-options.ts'

/** What a format's reader returns: the columns, and the choices it read them with, guessed or given. */
export interface Reading {
  readonly data: readonly Column[]
  readonly choices: ImportChoices
  /** The tables that `choices.sheet` chooses among. */
  readonly sheets?: readonly string[]
}

export type FormatReader = (bytes: Uint8Array, job: ReadJob) => Promise<Reading>

/** What every stage of reading one file shares. */
export class ReadJob {
  readonly options: ReadOptions
  readonly pacer: Pacer
  readonly warnings: Warning[] = []
  /** Starts a sentence about the file. */
  subject: string
  #reported = 0

  constructor(options: ReadOptions) {
    this.options = options
    this.pacer = new Pacer(options.signal)
    this.subject = options.name || 'The file'
  }

  /** `remedy.params` are the choices that give the other reading. */
  warn(code: string, message: string, remedy?: { label: string; params: ImportChoices }): void {
    this.warnings.push(remedy ? { code, message, remedy } : { code, message })
  }

  /** `predicate` ends the sentence that the file's name starts: "is empty." */
  unreadable(predicate: string, cause?: unknown): CoppiceError {
    return new CoppiceError('unreadable-file', `${this.subject} ${predicate}`, { cause })
  }

  /** `title` completes "The file is …". */
  damaged(title: string, cause?: unknown): CoppiceError {
    return this.unreadable(`is ${title} that is cut off or damaged.`, cause)
  }

  /** Decoders of binary formats fail in many ways on a damaged file. They all become one message. */
  async orDamaged<Result>(title: string, work: () => Promise<Result>): Promise<Result> {
    try {
      return await work()
    } catch (cause) {
      const isOutOfMemory = cause instanceof RangeError && /allocation failed/i.test(cause.message)
      throw cause instanceof CoppiceError || isOutOfMemory ? cause : this.damaged(title, cause)
    }
  }

  /** Says that the file holds more tables than the one that was read, if it does. */
  warnOfOthers(choice: 'sheet' | 'entry', taken: string, others: readonly string[]): void {
    if (others.length === 0) return
    // A remedy can replace a choice but not take it away, and this one's sheet and lines are not the other's.
    const { sheet, skipLines } = this.options
    const resets = { ...(sheet !== undefined && { sheet: 1 }), ...(skipLines && { skipLines: [] }) }
    this.warn(
      choice === 'sheet' ? 'other-sheets' : 'other-entries',
      `Only ${quote(taken)} was read. ${this.subject} also holds ${listWords(others.map(quote), 'and', 5)}.`,
      {
        label: `Read ${quote(others[0])} instead`,
        params: { ...resets, [choice]: others[0] },
      },
    )
  }

  /** The index of the sheet that the user chose, if any. A name comes before a number written as text. */
  chosenSheet(sheets: readonly string[]): number | undefined {
    const { sheet } = this.options
    if (sheet === undefined) return undefined
    const named = typeof sheet === 'string' ? sheets.indexOf(sheet) : -1
    const index = named >= 0 ? named : Number(sheet) - 1
    if (index in sheets) return index
    throw new CoppiceError(
      'invalid-parameter',
      `${this.subject} has no sheet ${quote(sheet)}. It has ${listWords(sheets.map(quote))}.`,
    )
  }

  checkSize(bytes: number, verb = 'is'): void {
    if (bytes <= limits.fileBytes) return
    throw tooMuchData(`${this.subject} ${verb} more than 1 GB, the limit for a file.`)
  }

  /** For values that are not one to a cell, such as those inside lists. */
  checkValueCount(count: number): void {
    if (count <= limits.tableCells) return
    throw tooMuchData(`${this.subject} holds more than 100 million values, the limit.`)
  }

  /** Reports in steps of at least 1%, and never backwards. */
  progress(fraction: number): void {
    if (!(fraction >= Math.min(1, this.#reported + 0.01))) return
    this.#reported = fraction
    this.options.onProgress?.(fraction)
  }

  /** Covers 0 to `count` in ranges of `step`, with a checkpoint after each. */
  async inSlices(count: number, step: number, work: (from: number, to: number) => void): Promise<void> {
    for (let from = 0; from < count; from += step) {
      work(from, Math.min(from + step, count))
      await this.pacer.checkpoint()
    }
  }
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength)
}

/** Slice lengths that take a few milliseconds. */
export const BYTES_PER_SLICE = 2 ** 18
export const ROWS_PER_SLICE = 2 ** 16
export const LABELS_PER_SLICE = 2 ** 9
