import { CoppiceError } from '../core/errors.ts'
import { limits } from '../core/limits.ts'
import { Pacer } from '../core/pacer.ts'
import type { Warning } from '../core/warnings.ts'
import type { Column } from '../table/column.ts'
import type { ImportChoices, ReadOptions } from './read-options.ts'

/** What a format's reader returns: the columns, and the choices it read them with, guessed or given. */
export interface Reading {
  readonly data: readonly Column[]
  readonly choices: ImportChoices
}

export type FormatReader = (bytes: Uint8Array, job: ReadJob) => Promise<Reading>

/** What every stage of reading one file shares. */
export class ReadJob {
  readonly options: ReadOptions
  readonly pacer: Pacer
  readonly warnings: Warning[] = []
  /** Starts a sentence about the file. */
  readonly subject: string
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

  checkSize(bytes: number, verb = 'is'): void {
    if (bytes <= limits.fileBytes) return
    throw new CoppiceError('limit-exceeded', `${this.subject} ${verb} more than 1 GB, the limit for a file.`)
  }

  /** Reports in steps of at least 1%, and never backwards. */
  progress(fraction: number): void {
    if (fraction < 1 && fraction < this.#reported + 0.01) return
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

/** Slice lengths that take a few milliseconds. */
export const BYTES_PER_SLICE = 2 ** 18
export const ROWS_PER_SLICE = 2 ** 16
export const LABELS_PER_SLICE = 2 ** 9
