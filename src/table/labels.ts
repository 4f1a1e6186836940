import { categoryColumn, gather, isNumeric, MISSING_CODE } from './column.ts'
import type { Column } from './column.ts'

export type Label = number | string

/** Any column seen as classes: `codes` index the sorted `labels`, and missing is −1. */
export interface Labelled {
  readonly labels: readonly Label[]
  readonly codes: Int32Array
}

/** A category keeps levels that no row has, so that subsets of a table number their classes alike. */
export function labelsOf(column: Column): Labelled {
  if (!isNumeric(column)) {
    const { levels, codes } = column.type === 'text' ? categoryColumn(column.name, column.values) : column
    return { labels: levels, codes }
  }
  const labels = [...new Set(column.values)].filter((value) => !Number.isNaN(value)).toSorted((a, b) => a - b)
  const position = new Map(labels.map((label, index) => [label, index]))
  const codes = new Int32Array(column.values.length)
  for (let row = 0; row < codes.length; row++) codes[row] = position.get(column.values[row]) ?? MISSING_CODE
  return { labels, codes }
}

export function countLabels({ labels, codes }: Labelled): Int32Array {
  const counts = new Int32Array(labels.length)
  for (const code of codes) if (code !== MISSING_CODE) counts[code]++
  return counts
}

/** Only the labels that some row has. */
export function presentLabelsOf(column: Column): Labelled {
  const all = labelsOf(column)
  const counts = countLabels(all)
  if (!counts.includes(0)) return all
  let kept = 0
  const renumbered = counts.map((count) => (count > 0 ? kept++ : MISSING_CODE))
  return {
    labels: all.labels.filter((_, code) => counts[code] > 0),
    codes: gather(renumbered, all.codes, new Int32Array(all.codes.length), MISSING_CODE),
  }
}

const MOST_NUMERIC_CLASSES = 12

/** Whether a column names classes rather than amounts: labels, or a few whole numbers that repeat. */
export function holdsClasses(column: Column): boolean {
  if (column.type !== 'number') return column.type !== 'date'
  const distinct = new Set<number>()
  let present = 0
  for (const value of column.values) {
    if (Number.isNaN(value)) continue
    present++
    if (!Number.isInteger(value) || distinct.add(value).size > MOST_NUMERIC_CLASSES) return false
  }
  return distinct.size * 2 <= present
}
