// A hash join. As in SQL, a missing key matches nothing.
import { checkTableSize } from '../core/limits.ts'
import type { Pacer } from '../core/pacer.ts'
import { inSlices } from '../core/slices.ts'
import { maskMissing } from './aggregate.ts'
import type { Column } from './column.ts'
import { stackColumns, withOneTarget } from './concatenate.ts'
import type { Encoded } from './encode.ts'
import { groupMembers, groupRows, groupSizes } from './groups.ts'
import { freeName, Table } from './table.ts'
import { takeCodes, takeColumn } from './take.ts'

export type JoinKind = 'inner' | 'left' | 'right' | 'outer'

export interface JoinKey {
  readonly left: string
  readonly right: string
}

/** How the rows of one table fare. */
export interface SideReport {
  readonly unmatched: number
  /** The first of those rows, or −1. */
  readonly firstUnmatched: number
  /** Rows that match several of the other table's. */
  readonly repeated: number
  /** Rows of the result that matches give. */
  readonly pairs: number
}

export interface Joined {
  readonly table: Table
  readonly left: SideReport
  readonly right: SideReport
  /** The second table's columns whose names were taken. */
  readonly renamed: readonly { from: string; to: string }[]
}

async function survey({ codes }: Encoded, other: Encoded, pacer: Pacer): Promise<SideReport> {
  const sizes = await groupSizes(other, pacer)
  const report = { unmatched: 0, firstUnmatched: -1, repeated: 0, pairs: 0 }
  await inSlices(pacer, codes.length, (from, to) => {
    for (let row = from; row < to; row++) {
      const matches = codes[row] < 0 ? 0 : sizes[codes[row]]
      report.pairs += matches
      if (matches > 1) report.repeated++
      if (matches === 0 && report.unmatched++ === 0) report.firstUnmatched = row
    }
  })
  return report
}

/** The two rows behind each row of the result, in the leading table's order. −1 stands for no row. */
async function pairRows(lead: Encoded, other: Encoded, how: JoinKind, rowCount: number, pacer: Pacer) {
  const { starts, rows } = await groupMembers(other, pacer)
  const leadRows = new Int32Array(rowCount)
  const otherRows = new Int32Array(rowCount)
  const isMatched = new Uint8Array(other.codes.length)
  let filled = 0
  const add = (leadRow: number, otherRow: number) => {
    leadRows[filled] = leadRow
    otherRows[filled++] = otherRow
  }
  // One row can match very many, so a slice is measured in rows written.
  let row = 0
  await inSlices(pacer, rowCount, (_, to) => {
    for (; filled < to && row < lead.codes.length; row++) {
      const code = lead.codes[row]
      if (code >= 0 && starts[code] < starts[code + 1]) {
        for (let at = starts[code]; at < starts[code + 1]; at++) {
          add(row, rows[at])
          isMatched[rows[at]] = 1
        }
      } else if (how !== 'inner') add(row, -1)
    }
  })
  await inSlices(pacer, how === 'outer' ? isMatched.length : 0, (from, to) => {
    for (let at = from; at < to; at++) if (!isMatched[at]) add(-1, at)
  })
  return [leadRows, otherRows]
}

/** Each key appears once, under its name in the first table. */
export async function join(
  first: Table,
  second: Table,
  keys: readonly JoinKey[],
  how: JoinKind,
  pacer: Pacer,
): Promise<Joined> {
  const stacked: Column[] = []
  for (const key of keys)
    stacked.push(await stackColumns(first.column(key.left), second.column(key.right), pacer))
  const groups = await groupRows(stacked, first.rowCount + second.rowCount, pacer)
  let { codes } = groups
  for (const key of stacked) codes = await maskMissing(codes, key, pacer)
  const leftKeys = { codes: codes.subarray(0, first.rowCount), count: groups.count }
  const rightKeys = { codes: codes.subarray(first.rowCount), count: groups.count }
  const left = await survey(leftKeys, rightKeys, pacer)
  const right = await survey(rightKeys, leftKeys, pacer)

  const added = second.data.filter(({ name }) => !keys.some((key) => key.right === name))
  const addsRows = how === 'right' || how === 'outer'
  const rowCount =
    left.pairs + (how === 'left' || how === 'outer' ? left.unmatched : 0) + (addsRows ? right.unmatched : 0)
  const subject = left.repeated > 0 ? 'The keys repeat, so the joined table' : 'The joined table'
  checkTableSize(subject, rowCount, first.data.length + added.length)
  const [leftRows, rightRows] =
    how === 'right'
      ? (await pairRows(rightKeys, leftKeys, how, rowCount, pacer)).toReversed()
      : await pairRows(leftKeys, rightKeys, how, rowCount, pacer)

  const keyRows = new Int32Array(addsRows ? rowCount : 0)
  await inSlices(pacer, keyRows.length, (from, to) => {
    for (let at = from; at < to; at++)
      keyRows[at] = leftRows[at] < 0 ? first.rowCount + rightRows[at] : leftRows[at]
  })
  const data: Column[] = []
  for (const column of first.data) {
    const key = addsRows && stacked.find(({ name }) => name === column.name)
    data.push(await (key ? takeColumn(key, keyRows, pacer) : takeColumn(column, leftRows, pacer)))
  }
  const names = new Set([...first.data, ...added].map(({ name }) => name))
  const renamed = []
  for (const column of added) {
    const name = first.has(column.name) ? freeName(column.name, (taken) => names.has(taken)) : column.name
    if (name !== column.name) renamed.push({ from: column.name, to: name })
    names.add(name)
    data.push({ ...(await takeColumn(column, rightRows, pacer)), name })
  }
  const { source, rows: known } = first.lineage
  const lineage = addsRows
    ? undefined
    : { source, rows: known ? await takeCodes(known, leftRows, pacer) : leftRows }
  return { table: new Table(withOneTarget(data), { lineage }), left, right, renamed }
}
