// What methods that compare rows with each other say of tables that do not suit them.
import { CoppiceError } from '../core/errors.ts'
import { formatCount, plural } from '../core/words.ts'
import { isConstant } from '../table/summary.ts'
import type { Job } from './algorithm.ts'
import type { Features } from './prepare/preparation.ts'

const MOST_ROWS = 100_000
const MOST_OPERATIONS = 1e12

export function warnIfAllAlike({ features, warn }: Pick<Job, 'features' | 'warn'>): void {
  if (features.summaries.every(isConstant))
    warn({ code: 'no-variation', message: 'The data has no variation: every row is the same.' })
}

export function checkTwoRows(name: string, { rowCount }: Features): void {
  if (rowCount < 2)
    throw new CoppiceError('invalid-data', `${name} needs at least 2 rows, and the table has 1.`)
}

/** Refuses a table for which comparing every pair of rows would take many minutes. */
export function checkPairs(name: string, { rowCount, count }: Features, alternative: string): void {
  const most = Math.min(MOST_ROWS, 1000 * Math.floor(Math.sqrt(MOST_OPERATIONS / count) / 1000))
  if (rowCount <= most) return
  const narrower = rowCount <= MOST_ROWS ? ', put PCA first' : ''
  throw new CoppiceError(
    'limit-exceeded',
    `${name} compares every pair of rows, so with ${plural(count, 'feature')} it takes at most ${formatCount(most)} rows, ` +
      `and the table has ${formatCount(rowCount)}. Use ${alternative}${narrower}, or take a sample of the rows.`,
  )
}
