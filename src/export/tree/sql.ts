import { CoppiceError } from '../../core/errors.ts'
import { quote } from '../../core/words.ts'
import { chainOf } from './chains.ts'
import type { Chain } from './chains.ts'
import { verdictOnPresent } from './conditions.ts'
import type { Condition } from './conditions.ts'
import type { PlainNode, PlainTree } from './plain-tree.ts'

function quoted(text: string, mark: string): string {
  if (text.includes('\0'))
    throw new CoppiceError('unsupported', `SQL has no way to write the null character in ${quote(text)}.`)
  return mark + text.replaceAll(mark, mark + mark) + mark
}

/** As SQLite writes them, so that they compare as text there and as timestamps elsewhere. */
function timestamp(epochMs: number): string {
  return quoted(new Date(Math.floor(epochMs)).toISOString().replace('T', ' ').replace('Z', ''), "'")
}

/** A comparison with NULL is never true, and no test is negated as a whole, so NULL passes only where it is named. */
function testOf(condition: Condition): string {
  // Without the table's name, SQLite takes a column that does not exist for a string.
  const column = `data.${quoted(condition.column, '"')}`
  const verdict = verdictOnPresent(condition)
  if (verdict !== undefined)
    return verdict === condition.orMissing
      ? `1 = ${Number(verdict)}`
      : `${column} IS ${verdict ? 'NOT ' : ''}NULL`
  const orNull = condition.orMissing ? ` OR ${column} IS NULL` : ''
  if ('levels' in condition) {
    const list = condition.levels.map((level) => quoted(level, "'")).join(', ')
    return `${column} ${condition.isNegated ? 'NOT IN' : 'IN'} (${list})${orNull}`
  }
  const [sign, bound] = condition.atMost < Infinity ? ['<=', condition.atMost] : ['>', condition.above]
  return `${column} ${sign} ${condition.isDate ? timestamp(bound) : bound}${orNull}`
}

export function treeAsSql(tree: PlainTree): string {
  function valueOf({ prediction }: PlainNode): string {
    if (typeof prediction === 'string') return quoted(prediction, "'")
    return tree.predictsDates ? timestamp(prediction) : String(prediction)
  }
  function expression({ cases, otherwise }: Chain, indent: string): string {
    if (cases.length === 0) return valueOf(otherwise)
    const inner = `${indent}  `
    const whens = cases.map(
      ({ when, follow }) => `${inner}WHEN ${testOf(when)} THEN ${expression(follow, inner)}\n`,
    )
    return `CASE\n${whens.join('')}${inner}ELSE ${valueOf(otherwise)}\n${indent}END`
  }
  const remarks = [...tree.remarks, 'For a table of another name, end with: FROM your_table AS data']
  return `${remarks.map((line) => `-- ${line}\n`).join('')}SELECT data.*, ${expression(chainOf(tree), '')} AS prediction\nFROM data;\n`
}
