// One value for each group of a column's rows. Missing values are skipped, as in pandas.
import type { Pacer } from '../core/pacer.ts'
import type { AggregateFunction } from '../core/shaping-terms.ts'
import { inSlices } from '../core/slices.ts'
import { isNumeric, MISSING_CODE, numberColumn } from './column.ts'
import type { Column, NumericColumn } from './column.ts'
import { groupSizes, refineGroups } from './groups.ts'
import type { Groups } from './groups.ts'
import { sortedRows } from './sort-rows.ts'
import { takeCodes, takeColumn } from './take.ts'

interface Job<Kind extends Column = Column> {
  readonly column: Kind
  readonly groups: Groups
  /** Each row's group, or −1 where its value is missing. */
  readonly codes: Int32Array
  /** How many values each group has. */
  readonly counts: Int32Array
  readonly pacer: Pacer
}

/** A copy of `codes` with −1 wherever the column is missing. */
export async function maskMissing(codes: Int32Array, column: Column, pacer: Pacer): Promise<Int32Array> {
  const masked = codes.slice()
  await inSlices(pacer, codes.length, (from, to) => {
    if (isNumeric(column)) {
      for (let row = from; row < to; row++) if (Number.isNaN(column.values[row])) masked[row] = MISSING_CODE
    } else if (column.type === 'text') {
      for (let row = from; row < to; row++) if (column.values[row] === null) masked[row] = MISSING_CODE
    } else {
      for (let row = from; row < to; row++) if (column.codes[row] < 0) masked[row] = MISSING_CODE
    }
  })
  return masked
}

async function eachGroup({ groups, pacer }: Job, valueOf: (group: number) => number): Promise<Float64Array> {
  const values = new Float64Array(groups.count)
  await inSlices(pacer, groups.count, (from, to) => {
    for (let group = from; group < to; group++) values[group] = valueOf(group)
  })
  return values
}

/** Kahan's compensated sums: of the values, or of their squared distances from `centres`. */
async function sums(
  { column: { values }, codes, counts, pacer }: Job<NumericColumn>,
  centres?: Float64Array,
) {
  const totals = new Float64Array(counts.length)
  const errors = new Float64Array(counts.length)
  await inSlices(pacer, codes.length, (from, to) => {
    for (let row = from; row < to; row++) {
      const group = codes[row]
      if (group < 0) continue
      const gap = centres ? values[row] - centres[group] : values[row]
      const term = (centres ? gap * gap : gap) - errors[group]
      const total = totals[group] + term
      errors[group] = Number.isFinite(total) ? total - totals[group] - term : 0
      totals[group] = total
    }
  })
  return totals
}

async function means(job: Job<NumericColumn>): Promise<Float64Array> {
  const totals = await sums(job)
  return eachGroup(job, (group) => totals[group] / job.counts[group])
}

/** Each group's row at a `place`, from 0, among those of its rows that have a value. */
async function rowsAt({ codes, counts, pacer }: Job, place: (count: number) => number, order?: Int32Array) {
  const toSkip = counts.map(place)
  const rows = new Int32Array(counts.length).fill(-1)
  await inSlices(pacer, codes.length, (from, to) => {
    for (let at = from; at < to; at++) {
      const row = order ? order[at] : at
      if (codes[row] >= 0 && toSkip[codes[row]]-- === 0) rows[codes[row]] = row
    }
  })
  return rows
}

async function extreme(job: Job, descending: boolean): Promise<Column> {
  const { column, codes, counts, pacer } = job
  if (column.type === 'text') {
    const order = await sortedRows([{ column, descending }], codes.length, pacer)
    return takeColumn(column, await rowsAt(job, () => 0, order), pacer)
  }
  const values = column.type === 'category' ? column.codes : column.values
  const best = new Int32Array(counts.length).fill(-1)
  await inSlices(pacer, codes.length, (from, to) => {
    for (let row = from; row < to; row++) {
      if (codes[row] < 0) continue
      const rival = best[codes[row]]
      if (rival < 0 || (descending ? values[row] > values[rival] : values[row] < values[rival]))
        best[codes[row]] = row
    }
  })
  return takeColumn(column, best, pacer)
}

async function medians(job: Job<NumericColumn>): Promise<Float64Array> {
  const { column, codes, pacer } = job
  const order = await sortedRows([{ column }], codes.length, pacer)
  const below = await rowsAt(job, (count) => (count - 1) >> 1, order)
  const above = await rowsAt(job, (count) => count >> 1, order)
  return eachGroup(job, (group) => (column.values[below[group]] + column.values[above[group]]) / 2)
}

const counted = (counts: Int32Array) => numberColumn('', new Float64Array(counts))
const amount = (measure: (job: Job<NumericColumn>) => Promise<Float64Array>) => async (job: Job) => ({
  ...(job.column as NumericColumn),
  values: await measure(job as Job<NumericColumn>),
})

const AGGREGATES: Record<AggregateFunction, (job: Job) => Promise<Column> | Column> = {
  count: ({ counts }) => counted(counts),
  missing: async ({ groups, counts, pacer }) =>
    counted((await groupSizes(groups, pacer)).map((size, group) => size - counts[group])),
  async distinct({ column, groups, codes, pacer }) {
    const { firstRows } = await refineGroups(groups, column, pacer)
    return counted(
      await groupSizes({ codes: await takeCodes(codes, firstRows, pacer), count: groups.count }, pacer),
    )
  },
  sum: amount(sums),
  mean: amount(means),
  median: amount(medians),
  std: amount(async (job) => {
    const squares = await sums(job, await means(job))
    return eachGroup(job, (group) =>
      job.counts[group] > 1 ? Math.sqrt(squares[group] / (job.counts[group] - 1)) : NaN,
    )
  }),
  min: (job) => extreme(job, false),
  max: (job) => extreme(job, true),
  first: async (job) => takeColumn(job.column, await rowsAt(job, () => 0), job.pacer),
  last: async (job) => takeColumn(job.column, await rowsAt(job, (count) => count - 1), job.pacer),
}

/** The column must be of a type that the function suits. The caller names the result. */
export async function aggregate(
  name: AggregateFunction,
  column: Column,
  groups: Groups,
  pacer: Pacer,
): Promise<Column> {
  const codes = await maskMissing(groups.codes, column, pacer)
  const counts = await groupSizes({ codes, count: groups.count }, pacer)
  return AGGREGATES[name]({ column, groups, codes, counts, pacer })
}
