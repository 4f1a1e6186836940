// How much one column, alone, tells of the target.
import { isNumeric } from '../../table/column.ts'
import type { Column } from '../../table/column.ts'
import { labelsOf } from '../../table/labels.ts'
import { sortedPresent, summarise } from '../../table/summary.ts'

const BINS = 8

/** Each row's class, or its amount. */
export type Truth = Int32Array | Float64Array

export function truthOf(column: Column, asClasses: boolean): Truth {
  return asClasses || !isNumeric(column) ? labelsOf(column).codes : column.values
}

/** Each row's category, or its bin among a few of about equal size. Missing is −1. */
export function groupsOf(column: Column): Int32Array {
  if (!isNumeric(column)) return labelsOf(column).codes
  const sorted = sortedPresent(column.values)
  const edges = Array.from(
    { length: BINS - 1 },
    (_, bin) => sorted[Math.floor(((bin + 1) * sorted.length) / BINS)],
  )
  return Int32Array.from(column.values, (value) =>
    Number.isNaN(value)
      ? -1
      : edges.reduce((bin, edge) => bin + Number(value > edge) + Number(value >= edge), 0),
  )
}

/** The sum of squares about the mean. Classes count as 0/1 columns. */
function scatterOf(truth: Truth, rows: readonly number[]): number {
  if (truth instanceof Float64Array)
    return summarise(Float64Array.from(rows, (row) => truth[row])).variance * rows.length
  const counts = new Map<number, number>()
  for (const row of rows) counts.set(truth[row], (counts.get(truth[row]) ?? 0) + 1)
  return rows.length - [...counts.values()].reduce((sum, count) => sum + count * count, 0) / rows.length
}

/**
 * The R² of guessing each row from the other rows of its group, so that a column of names, whose groups are single
 * rows, explains nothing.
 */
export function explainedBy(groups: Int32Array, truth: Truth): number {
  const members = new Map<number, number[]>()
  groups.forEach((group, row) => members.get(group)?.push(row) ?? members.set(group, [row]))
  const whole = scatterOf(truth, [...groups.keys()])
  let left = 0
  for (const rows of members.values()) {
    const { length } = rows
    left += length > 1 ? scatterOf(truth, rows) * (length / (length - 1)) ** 2 : whole / groups.length
  }
  return whole > 0 ? 1 - left / whole : 0
}
