// A rule for each leaf.
import type { Pacer } from '../../core/pacer.ts'
import { formatCount, plural } from '../../core/words.ts'
import { divideRows } from './tree-reader.ts'
import type { Tallied, TreeReader, Way } from './tree-reader.ts'
import { FULL, ruleOf, withAnswer } from './tree-words.ts'
import type { Condition } from './tree-words.ts'

const MOST_LISTED = 100
const MOST_COPIED = 5000

export interface TreeRules {
  /** The biggest leaves. */
  readonly listed: readonly (Tallied & { readonly way: Way; readonly rule: string })[]
  readonly leafCount: number
  /** A line for each leaf, with every category named and no bound rounded. */
  readonly text: string
}

export async function rulesOf(reader: TreeReader, pacer: Pacer): Promise<TreeRules> {
  const { left } = reader.tree
  const stack = [{ node: 0, way: '', rows: reader.allRows, conditions: [] as Condition[] }]
  const leaves: typeof stack = []
  for (let next = stack.pop(); next; next = stack.pop()) {
    const { node, way, rows, conditions } = next
    await pacer.checkpoint()
    if (left[node] < 0) {
      leaves.push(next)
      continue
    }
    const question = reader.question(node)
    const children = divideRows(rows, question).map((members, side) => ({
      node: left[node] + side,
      way: way + 'LR'[side],
      rows: members,
      conditions: withAnswer(conditions, question, side === 0),
    }))
    stack.push(...children)
  }
  leaves.sort((a, b) => b.rows.length - a.rows.length || a.node - b.node)
  const lines: string[] = []
  for (const { node, rows, conditions } of leaves.slice(0, MOST_COPIED)) {
    const opening = node === 0 ? 'Always' : `If ${ruleOf(conditions, FULL)} then`
    lines.push(`${opening} ${reader.outcome(node).prediction} (${plural(rows.length, 'row')})`)
    await pacer.checkpoint()
  }
  if (leaves.length > MOST_COPIED)
    lines.push(`And ${formatCount(leaves.length - MOST_COPIED)} smaller leaves.`)
  return {
    listed: leaves.slice(0, MOST_LISTED).map(({ node, way, rows, conditions }) => ({
      ...reader.tallied(node, rows),
      way,
      rule: ruleOf(conditions),
    })),
    leafCount: leaves.length,
    text: lines.join('\n'),
  }
}
