import type { PlainTree } from './plain-tree.ts'
import { answerOf, boxOf, BRIEF } from './wording.ts'

/** Graphviz reads backslash escapes and HTML entities even in a quoted label. */
function label(...lines: string[]): string {
  return `label="${lines.map((line) => line.replaceAll(/["\\]/g, '\\$&').replaceAll('&', '&amp;')).join('\\n')}"`
}

export function treeAsDot(tree: PlainTree): string {
  const statements = tree.nodes.flatMap((node, index) => {
    const box = label(...boxOf(node, tree))
    if (!node.split) return [`${index} [${box}, fillcolor="#e8f0e4"]`]
    const { sides, children } = node.split
    return [
      `${index} [${box}]`,
      ...children.map(
        (child, side) => `${index} -> ${child} [${label(` ${answerOf(sides[side], BRIEF)} `)}]`,
      ),
    ]
  })
  const settings = [
    'ordering=out',
    'node [shape=box, style="rounded,filled", fillcolor=white, fontname=Helvetica]',
    'edge [fontname=Helvetica, fontsize=11]',
  ]
  const lines = [
    ...tree.remarks.map((remark) => `// ${remark}`),
    'digraph tree {',
    ...[...settings, ...statements].map((line) => `  ${line}`),
    '}',
  ]
  return `${lines.join('\n')}\n`
}
