// A tree as chains of "if, else if, else". Only the simpler child of a split is nested, so however deep the tree is,
// nesting stays below log₂ of its leaves. SQLite's parser gives up at about 16 levels.
import type { Condition } from './conditions.ts'
import type { PlainNode, PlainTree } from './plain-tree.ts'

export interface Chain {
  /** The first whose condition holds decides. A leaf has none. */
  readonly cases: readonly { readonly when: Condition; readonly follow: Chain }[]
  readonly otherwise: PlainNode
}

export function chainOf({ nodes }: PlainTree): Chain {
  // Strahler numbers.
  const nesting = new Int32Array(nodes.length)
  for (let node = nodes.length - 1; node >= 0; node--) {
    const [left, right] = nodes[node].split?.children.map((child) => nesting[child]) ?? [-1, -1]
    nesting[node] = Math.max(left, right) + Number(left === right)
  }
  function chainFrom(start: number): Chain {
    const cases = []
    let node = nodes[start]
    while (node.split) {
      const { sides, children } = node.split
      const side = Number(nesting[children[1]] < nesting[children[0]])
      cases.push({ when: sides[side], follow: chainFrom(children[side]) })
      node = nodes[children[1 - side]]
    }
    return { cases, otherwise: node }
  }
  return chainFrom(0)
}
