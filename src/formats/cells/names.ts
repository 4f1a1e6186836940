import { CoppiceError } from '../../core/errors.ts'
import { listWords, quote } from '../../core/words.ts'
import type { ReadJob } from '../read-job.ts'

/** Numbers the unnamed columns and renames repeats. A name that is in the file once is never changed. */
export function columnNames(given: readonly string[], job: ReadJob): string[] {
  const taken = new Set(given)
  const seen = new Set<string>()
  // Remembered, so that thousands of equal names do not each count up from 2.
  const lastSuffix = new Map<string, number>()
  const renamed: string[] = []
  const names = given.map((name, column) => {
    if (name && !seen.has(name)) {
      seen.add(name)
      return name
    }
    const wanted = name || `column${column + 1}`
    let suffix = lastSuffix.get(wanted) ?? 1
    let free = wanted
    while (taken.has(free)) free = `${wanted}_${++suffix}`
    lastSuffix.set(wanted, suffix)
    taken.add(free)
    if (name) renamed.push(quote(free))
    return free
  })
  if (renamed.length > 0) {
    job.warn('renamed-columns', `Columns that repeat a name were renamed to ${listWords(renamed)}.`)
  }
  return names
}

export function checkChosenColumns(names: readonly string[], job: ReadJob): void {
  const known = new Set(names)
  const stranger = Object.keys(job.options.columns ?? {}).find((name) => !known.has(name))
  if (stranger === undefined) return
  throw new CoppiceError(
    'unknown-column',
    `There are choices for a column ${quote(stranger)}, but the file has ${listWords(names.map(quote))}.`,
  )
}
