// How much each training row counts: by a column of weights, and by its class.
import { CoppiceError } from '../core/errors.ts'
import { param } from '../core/params.ts'
import { sequence } from '../core/random.ts'
import type { Warn } from '../core/warnings.ts'
import { formatNumber, plural, quote } from '../core/words.ts'
import type { Table } from '../table/table.ts'
import type { Job } from './algorithm.ts'

// Beyond these, weighted squares overflow or vanish.
const [LEAST_WEIGHT, MOST_WEIGHT] = [1e-100, 1e100]

export const classWeightParam = param.choice({
  label: 'Class weights',
  help: 'When balanced, a rare class counts as much as a common one.',
  default: 'none',
  options: [
    { value: 'none', label: 'None' },
    { value: 'balanced', label: 'Balanced' },
  ],
  advanced: true,
})

export function weightsIn(table: Table, name: string): Float64Array {
  const column = table.column(name)
  if (column.type === 'number') return column.values
  throw new CoppiceError(
    'invalid-data',
    `Weights must be numbers, but ${quote(name)} is a ${column.type} column.`,
  )
}

export function rowsWithWeight(table: Table, name: string): Table {
  const weights = weightsIn(table, name)
  const rows = sequence(table.rowCount).filter((row) => weights[row] > 0)
  return rows.length < table.rowCount ? table.take(rows) : table
}

/** Refuses a weight out of range, and leaves out the rows whose weight is zero or missing. */
export function checkWeights(whole: Table, name: string, warn: Warn): Table {
  const weights = weightsIn(whole, name)
  const row = weights.findIndex((weight) => weight > MOST_WEIGHT || (weight < LEAST_WEIGHT && weight !== 0))
  if (row >= 0) {
    throw new CoppiceError(
      'invalid-data',
      `Row ${(whole.lineage.rows?.[row] ?? row) + 1} of ${quote(name)} holds ${formatNumber(weights[row])}. ` +
        'A weight must be 0, or from 1e-100 to 1e100.',
    )
  }
  const table = rowsWithWeight(whole, name)
  const finding = `the weight ${quote(name)} is zero or missing`
  if (table.rowCount === 0) throw new CoppiceError('invalid-data', `In every row, ${finding}.`)
  if (table !== whole) {
    const rows = plural(whole.rowCount - table.rowCount, 'row')
    warn({ code: 'no-weight', message: `Left out ${rows} in which ${finding}.` })
  }
  return table
}

/** The job's weights, scaled under `classWeight: 'balanced'` to give each class the same total. Nothing if all are 1. */
export function rowWeights({
  params,
  target,
  weights,
}: Pick<Job, 'params' | 'target' | 'weights'>): Float64Array | undefined {
  if (params.classWeight !== 'balanced' || !target || !('codes' in target)) return weights
  const { codes, classCount } = target
  const totals = new Float64Array(classCount)
  codes.forEach((code, row) => (totals[code] += weights?.[row] ?? 1))
  const whole = totals.reduce((sum, total) => sum + total, 0)
  return new Float64Array(codes).map(
    (code, row) => (weights?.[row] ?? 1) * (whole / (classCount * totals[code])),
  )
}
