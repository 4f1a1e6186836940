import { CoppiceError } from '../../core/errors.ts'
import { listWords, quote } from '../../core/words.ts'
import type { ReadJob } from '../read-job.ts'
import { CLUTTER, TABLE_NAME } from './entry-names.ts'
import type { ZipEntry } from './zip.ts'

const PAPERWORK = /(^|\/)(readme|licen[cs]e|index$)|\.(names|md|pdf|docx?|html?|png|jpe?g|py|r|ipynb)$/i

function promiseOf({ name }: ZipEntry): number {
  return PAPERWORK.test(name) ? 0 : 1 + Number(TABLE_NAME.test(name))
}

/** The entry that was asked for, or else the largest of those whose names most suggest a table. */
export function chooseEntry(all: readonly ZipEntry[], job: ReadJob): { entry: ZipEntry; entries: string[] } {
  const files = all.filter(({ name }) => !CLUTTER.test(name))
  const entries = files.map(({ name }) => name)
  if (files.length === 0) throw job.unreadable('is a zip archive with no files in it.')
  const wanted = job.options.entry
  if (wanted !== undefined) {
    const entry = files[entries.indexOf(wanted)] ?? files[entries.indexOf(`${wanted}.npy`)]
    if (entry) return { entry, entries }
    throw new CoppiceError(
      'invalid-parameter',
      `${job.subject} has no entry ${quote(wanted)}. It holds ${listWords(entries.map(quote))}.`,
    )
  }
  const [entry, ...rest] = files.toSorted((a, b) => promiseOf(b) - promiseOf(a) || b.size - a.size)
  const others = rest.filter((other) => promiseOf(other) > 0).map(({ name }) => name)
  job.warnOfOthers('entry', entry.name, others)
  return { entry, entries }
}
