// A header of two rows: group names, repeated or merged across their columns, over the names within each group.
import { isValue, JUDGED_COLUMNS } from './sample.ts'
import type { SampleRow } from './sample.ts'

export interface StackedHeader {
  /** Such as "sales.mean". */
  readonly names: string[]
  /** How many rows beneath the first belong to it. */
  readonly extraRows: number
}

export const isYear = (cell: string) => /^(18|19|20)\d\d$/.test(cell)

function repeats(cells: readonly string[]): boolean {
  const filled = cells.filter(Boolean)
  return new Set(filled).size < filled.length
}

/** pandas names its index in a third row, under the blank corner of the first. */
function indexNames(groups: readonly string[], third: readonly string[] = []): readonly string[] {
  const names = third.slice(0, third.findLastIndex(Boolean) + 1)
  return names.every((name, column) => name && !isValue(name) && !groups[column]) ? names : []
}

/** Words over values, or years over amounts. */
function namesValues(members: readonly string[], below: readonly SampleRow[]): boolean {
  const over = members.slice(0, JUDGED_COLUMNS).flatMap((name, column) => {
    const values = below.map((row) => row.cells[column] ?? '').filter(isValue)
    return name && values.length * 2 > below.length ? [{ name, values }] : []
  })
  return (
    over.length > 1 &&
    over.every(({ name, values }) => !isValue(name) || (isYear(name) && !values.some(isYear)))
  )
}

/** `rows` start beneath `groups`. Undefined unless the two rows name the columns better than either does alone. */
export function stackedHeader(
  groups: readonly string[],
  rows: readonly SampleRow[],
): StackedHeader | undefined {
  if (rows.length < 2 || rows[0].afterBlank) return undefined
  const members = rows[0].cells
  const index = indexNames(groups, rows[1].cells)
  let group = ''
  const spread = members.map((member, column) => (group = groups[column] || (member && group)))
  if (!repeats(spread) || groups.length > members.length) return undefined
  const names = members.map(
    (member, column) => index[column] ?? [...new Set([spread[column], member])].filter(Boolean).join('.'),
  )
  if (repeats(names)) return undefined

  const own = members.slice(index.length)
  // A title over a plain header and a section's name has this outline too.
  const isTitle = members[0] !== '' && !repeats(groups) && !repeats(own) && !own.every(isValue)
  if (index.length > 0 && !isTitle && own.every(Boolean)) return { names, extraRows: 2 }
  return index.length === 0 && repeats(members) && namesValues(members, rows.slice(1))
    ? { names, extraRows: 1 }
    : undefined
}
