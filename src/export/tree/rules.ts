import { both, verdictOnPresent } from './conditions.ts'
import type { Condition } from './conditions.ts'
import type { PlainTree } from './plain-tree.ts'
import { answerOf, predictionOf, supportOf } from './wording.ts'
import type { Style } from './wording.ts'

const BARE_NAME = /^(?!(?:missing|not|or|and|is|then|anything|nothing)$)[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.-]*$/u

/** A name that could be misread is quoted, and so stays on its line. */
const FULL: Style = {
  digits: 13,
  mostLevels: Infinity,
  name: (text) => (BARE_NAME.test(text) ? text : JSON.stringify(text)),
}

function clauseOf(condition: Condition, _: number, all: readonly Condition[]): string {
  const answer = answerOf(condition, FULL)
  const clause = `${FULL.name(condition.column)} ${answer}`
  const isCompound = verdictOnPresent(condition) === undefined && answer.includes(' or ')
  return isCompound && all.length > 1 ? `(${clause})` : clause
}

/** A line for each leaf, from left to right, with one condition for each column. */
export function treeAsRules(tree: PlainTree): string {
  const lines = tree.remarks.map((remark) => `# ${remark}`)
  const stack = [{ node: tree.nodes[0], known: new Map<string, Condition>() }]
  for (let next = stack.pop(); next; next = stack.pop()) {
    const { node, known } = next
    if (!node.split) {
      const opening = known.size > 0 ? `If ${[...known.values()].map(clauseOf).join(' and ')} then` : 'Always'
      lines.push(`${opening} ${predictionOf(node, tree, FULL)} (${supportOf(node)})`)
      continue
    }
    for (const side of [1, 0]) {
      const condition = node.split.sides[side]
      const earlier = known.get(condition.column)
      const merged = earlier ? both(earlier, condition) : condition
      stack.push({
        node: tree.nodes[node.split.children[side]],
        known: new Map(known).set(condition.column, merged),
      })
    }
  }
  return `${lines.join('\n')}\n`
}
