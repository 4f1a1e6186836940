import { CoppiceError } from '../../core/errors.ts'
import { listWords, quote } from '../../core/words.ts'
import type { ReadJob } from '../read-job.ts'

/** Numbers the unnamed columns and renames repeats. A name that is in the file once is never changed. */
export function columnNames(given: readonly string[], job: ReadJob): string[] {
  const taken = new Set(given)
  const lastSuffix = new Map<string, number>()
  const renamed: string[] = []
  const names = given.map((name, column) => {
    const wanted = name || `column${column + 1}`
    const isFree = name ? !lastSuffix.has(name) : !taken.has(wanted)
    let suffix = lastSuffix.get(wanted) ?? 1
    let free = wanted
    while (!isFree && taken.has(free)) free = `${wanted}_${++suffix}`
    if (name || !isFree) lastSuffix.set(wanted, suffix)
    taken.add(free)
    if (name && !isFree) renamed.push(quote(free))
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
