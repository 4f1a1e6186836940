// A rule for each leaf.
import type { Pacer } from '../../core/pacer.ts'
import { formatCount, plural } from '../../core/words.ts'
import type { Outcome, TreeReader, Way } from './tree-reader.ts'
import { ruleOf, withAnswer } from './tree-words.ts'
import type { Condition } from './tree-words.ts'

const MOST_LISTED = 100
const MOST_COPIED = 5000

export interface TreeRules {
  /** The biggest leaves. */
  readonly listed: readonly (Outcome & { readonly way: Way; readonly rule: string; readonly rows: number })[]
  readonly leafCount: number
  /** A line for each leaf, with every category named. */
  readonly text: string
}

export async function rulesOf(reader: TreeReader, pacer: Pacer): Promise<TreeRules> {
  const { left, rows } = reader.tree
  const leaves: { node: number; way: Way; conditions: Condition[] }[] = []
  const stack = [{ node: 0, way: '', conditions: [] as Condition[] }]
  for (let next = stack.pop(); next; next = stack.pop()) {
    const { node, way, conditions } = next
    await pacer.checkpoint()
    if (left[node] < 0) leaves.push(next)
    else
      for (const side of [1, 0])
        stack.push({
          node: left[node] + side,
          way: way + 'LR'[side],
          conditions: withAnswer(conditions, reader.question(node), side === 0),
        })
  }
  leaves.sort((a, b) => rows[b.node] - rows[a.node] || a.node - b.node)
  const lines: string[] = []
  for (const { node, conditions } of leaves.slice(0, MOST_COPIED)) {
    const opening = node === 0 ? 'Always' : `If ${ruleOf(conditions, Infinity)} then`
    lines.push(`${opening} ${reader.outcome(node).prediction} (${plural(rows[node], 'row')})`)
    await pacer.checkpoint()
  }
  if (leaves.length > MOST_COPIED)
    lines.push(`And ${formatCount(leaves.length - MOST_COPIED)} smaller leaves.`)
  return {
    listed: leaves.slice(0, MOST_LISTED).map(({ node, way, conditions }) => ({
      ...reader.outcome(node),
      way,
      rule: ruleOf(conditions),
      rows: rows[node],
    })),
    leafCount: leaves.length,
    text: lines.join('\n'),
  }
}
