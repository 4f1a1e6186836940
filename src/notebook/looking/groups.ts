import type { Pacer } from '../../core/pacer.ts'
import { inSlices } from '../../core/slices.ts'
import { plural } from '../../core/words.ts'
import { categoryFromCodes, formatDate, MISSING_CODE } from '../../table/column.ts'
import type { Column } from '../../table/column.ts'
import { encodeStrings } from '../../table/encode.ts'
import { countLabels } from '../../table/labels.ts'
import type { Label, Labelled } from '../../table/labels.ts'
import { orderOfNumbers, sortedInSlices } from '../../table/sorted-values.ts'
import { finitePart } from '../../table/spread.ts'

const MOST_SORTED_TEXTS = 2 ** 13
const LONGEST_LABEL = 200

export const shortened = (label: string) =>
  label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL)}…` : label

/** `labelsOf`, in slices. Thousands of different texts stay in the order met, as no picture gives them colours. */
export async function classesOf(column: Column, pacer: Pacer): Promise<Labelled> {
  if (column.type === 'category') return { labels: column.levels, codes: column.codes }
  if (column.type === 'text') {
    const { codes, levels } = await encodeStrings(column.values, pacer)
    return {
      labels: levels.length > MOST_SORTED_TEXTS ? levels : categoryFromCodes('', codes, levels).levels,
      codes,
    }
  }
  const { values } = column
  const codes = new Int32Array(values.length).fill(MISSING_CODE)
  const order = await orderOfNumbers(values, pacer)
  const labels: number[] = []
  await inSlices(pacer, order.length, (from, to) => {
    for (let at = from; at < to && !Number.isNaN(values[order[at]]); at++) {
      if (values[order[at]] !== labels.at(-1)) labels.push(values[order[at]])
      codes[order[at]] = labels.length - 1
    }
  })
  return { labels, codes }
}

/** The codes of up to `most` classes with the most rows, the largest first. */
export function largestClasses(counts: Int32Array, most: number): number[] {
  const largest: number[] = []
  for (let code = 0; code < counts.length; code++) {
    if (counts[code] <= (largest.length < most ? 0 : counts[largest[most - 1]])) continue
    largest.splice(largest.findLastIndex((other) => counts[other] >= counts[code]) + 1, 0, code)
    largest.splice(most)
  }
  return largest
}

export interface Group {
  readonly label: string
  /** The class's colour, or −1 for the groups that gather the rest and the missing. */
  readonly colour: number
  readonly rows: number
}

export interface Grouping {
  readonly groups: readonly Group[]
  /** For each row, an index into `groups`. */
  readonly groupOf: Int32Array
  readonly classCount: number
}

/** The largest `most` classes in their own order, then one group for the rest and one for the missing. */
export async function groupRows(column: Column, most: number, pacer: Pacer): Promise<Grouping> {
  const classes = await classesOf(column, pacer)
  const { labels, codes } = classes
  const counts = countLabels(classes)
  const classCount = counts.reduce((sum, count) => sum + Math.sign(count), 0)
  const present = counts.reduce((sum, count) => sum + count, 0)
  const kept = largestClasses(counts, classCount === most + 1 ? classCount : most).toSorted((a, b) => a - b)
  const show = (label: Label) =>
    column.type === 'date' ? formatDate(Number(label)) : shortened(String(label))
  const groups = kept.map((code) => ({ label: show(labels[code]), colour: code, rows: counts[code] }))
  const rest = present - groups.reduce((sum, { rows }) => sum + rows, 0)
  if (rest > 0)
    groups.push({ label: `(${plural(classCount - kept.length, 'other')})`, colour: -1, rows: rest })
  if (present < codes.length) groups.push({ label: '(missing)', colour: -1, rows: codes.length - present })
  const places = new Int32Array(labels.length).fill(kept.length)
  kept.forEach((code, place) => (places[code] = place))
  return { groups, classCount, groupOf: codes.map((code) => (code < 0 ? groups.length - 1 : places[code])) }
}

export function oneGroup(label: string, rows: number): Grouping {
  return { groups: [{ label, colour: 0, rows }], groupOf: new Int32Array(rows), classCount: 1 }
}

/** Each group's finite values, sorted. */
export async function sortedByGroup(
  values: Float64Array,
  { groups, groupOf }: Grouping,
  pacer: Pacer,
): Promise<Float64Array[]> {
  const parts = groups.map(({ rows }) => new Float64Array(rows))
  const filled = new Int32Array(groups.length)
  await inSlices(pacer, values.length, (from, to) => {
    for (let row = from; row < to; row++) parts[groupOf[row]][filled[groupOf[row]]++] = values[row]
  })
  const sorted = []
  for (const part of parts) sorted.push(finitePart(await sortedInSlices(part, pacer)))
  return sorted
}

/** For a chart with a mark for each of the `shown` groups, by index. A row without a finite amount is in none. */
export function groupMarks(
  { groups, groupOf }: Grouping,
  shown: readonly number[],
  by: string | null,
  amounts?: Float64Array,
) {
  const places = groups.map((_, group) => shown.indexOf(group))
  return {
    markOfRow: groupOf.map((group, row) => (!amounts || Number.isFinite(amounts[row]) ? places[group] : -1)),
    markWords: shown.map((group) => (by === null ? '' : `where ${by} is ${groups[group].label}`)),
  }
}
