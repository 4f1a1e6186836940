import { Pacer } from '../../../core/pacer.ts'
import type { Warning } from '../../../core/warnings.ts'
import { formatCount, listWords, plural, quote } from '../../../core/words.ts'
import { textAt } from '../../../table/column.ts'
import type { Column } from '../../../table/column.ts'
import { typesClash } from '../../../table/concatenate.ts'
import { join } from '../../../table/join.ts'
import type { SideReport } from '../../../table/join.ts'
import type { RunStep } from '../../step.ts'
import { itemsOf } from './items.ts'
import { plainNames, shaped } from './results.ts'
import type { joinParams } from './row-params.ts'

function unmatchedWarnings(
  which: string,
  keys: readonly Column[],
  side: SideReport,
  areKept: boolean,
): Warning[] {
  if (side.unmatched === 0) return []
  const example = keys.slice(0, 3).map((key) => {
    const text = textAt(key, side.firstUnmatched)
    return `${key.name} ${text === null ? 'missing' : quote(text)}`
  })
  const fate = areKept ? 'Kept, with missing values' : 'Left out'
  const message = `${fate}: ${plural(side.unmatched, 'row')} of the ${which} table with no match, such as ${example.join(', ')}.`
  return [{ code: 'unmatched-keys', message }]
}

export const run: RunStep<typeof joinParams> = async ({ params, inputs, signal }) => {
  const [first, second] = [inputs.table(), inputs.table('other')]
  const { how } = params
  const given = itemsOf('Join: keys', params.keys, ['left', 'right']).map((item) => ({
    left: item.text('left'),
    right: item.text(item.has('right') ? 'right' : 'left'),
  }))
  const shared = first.columns
    .filter(({ name }) => second.has(name))
    .map(({ name }) => ({ left: name, right: name }))
  const keys = given.length > 0 ? given : shared
  if (keys.length === 0) {
    const message = 'The tables have no column name in common. Add a key under “Match on”.'
    return shaped(first, 'Not joined yet', {}, [{ code: 'no-keys', message }])
  }
  const leftKeys = keys.map((key) => first.column(key.left))
  const rightKeys = keys.map((key) => second.column(key.right))
  const { table, left, right, renamed } = await join(first, second, keys, how, new Pacer(signal))

  const warnings = leftKeys.flatMap((key, index): Warning[] => {
    const other = rightKeys[index]
    const message = `The key ${quote(key.name)} is a ${key.type} column and ${quote(other.name)} a ${other.type} column, so they were compared as text.`
    return typesClash(key, other) ? [{ code: 'mixed-types', message }] : []
  })
  warnings.push(...unmatchedWarnings('first', leftKeys, left, how === 'left' || how === 'outer'))
  // In a lookup it is usual for some of the second table's rows to go unused.
  if (how !== 'left') warnings.push(...unmatchedWarnings('second', rightKeys, right, how !== 'inner'))
  const [lead, which] = how === 'right' ? [right, ['second', 'first']] : [left, ['first', 'second']]
  if (lead.repeated > 0) {
    const message =
      `Keys repeat in the ${which[1]} table, so the result has ${plural(lead.repeated, 'row')} of the ${which[0]} more than once. ` +
      `If that is not meant, drop duplicates or group before joining.`
    warnings.push({ code: 'duplicate-keys', message })
  }
  if (renamed.length > 0) {
    const changes = listWords(
      renamed.map(({ from, to }) => `${quote(from)} is now ${quote(to)}`),
      'and',
      3,
    )
    warnings.push({
      code: 'renamed-columns',
      message: `The tables share column names, so the second’s ${changes}.`,
    })
  }
  const matched = `${formatCount(first.rowCount - left.unmatched)} of ${plural(first.rowCount, 'row')} matched`
  return shaped(
    table,
    `${matched} on ${plainNames(leftKeys)}${table.rowCount === first.rowCount ? '' : `, giving ${plural(table.rowCount, 'row')}`}`,
    { keys, unmatchedLeft: left.unmatched, unmatchedRight: right.unmatched },
    warnings,
  )
}
