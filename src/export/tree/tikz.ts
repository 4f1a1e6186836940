// A LaTeX document that draws the tree with the forest package.
import { CoppiceError } from '../../core/errors.ts'
import { formatCount } from '../../core/words.ts'
import type { PlainTree } from './plain-tree.ts'
import { answerOf, boxOf, BRIEF, predictionOf } from './wording.ts'

// TeX cannot measure more than 5.75 metres.
const MOST_LEAVES = 128

const SPELLINGS: Record<string, string> = {
  '\\': '\\textbackslash{}',
  '{': '\\textbraceleft{}',
  '}': '\\textbraceright{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  '"': '\\textquotedbl{}',
  '`': '\\textasciigrave{}',
  // After a line break these would be read as its options, and two hyphens as a dash.
  '[': '{[}',
  '*': '{*}',
  '-': '\\mbox{-}',
  '≤': '$\\leq$',
}

function escaped(text: string): string {
  return text.replaceAll(/[\\{}~^<>|"`[*≤#$%&_-]/g, (mark) => SPELLINGS[mark] ?? `\\${mark}`)
}

const PREAMBLE = String.raw`% Letters beyond Latin need LuaLaTeX or XeLaTeX, and \setmainfont with a font that has them.
\documentclass[border=6pt]{standalone}
\usepackage{iftex}
\ifPDFTeX\usepackage[T1]{fontenc}\else\usepackage{fontspec}\fi
\usepackage{forest}
\begin{document}
\begin{forest}
  for tree={edge path'={(!u.east) -| ([xshift=-4mm].west) -- (.west)}},
  for tree={draw, rounded corners, align=center, grow'=east, anchor=west, tier/.option=level, l sep=8mm},
  where n children=0{fill=black!8}{},`

/** It grows sideways, and each box starts with the condition that leads to it, so that no label can cover another. */
export function treeAsTikz(tree: PlainTree): string {
  const leaves = (tree.nodes.length + 1) / 2
  if (leaves > MOST_LEAVES) {
    throw new CoppiceError(
      'limit-exceeded',
      `The tree has ${formatCount(leaves)} leaves; the limit for TikZ is ${MOST_LEAVES}. Lower maxDepth, or export it for Graphviz.`,
    )
  }
  function branch(index: number, indent: string, condition = 'All'): string {
    const node = tree.nodes[index]
    const prediction = node.split ? [] : [`\\textbf{${escaped(predictionOf(node, tree, BRIEF))}}`]
    const lines = [escaped(condition), ...prediction, `\\footnotesize ${escaped(boxOf(node, tree)[1])}`]
    const opening = `${indent}[{${lines.join('\\\\')}}`
    if (!node.split) return `${opening}]`
    const { sides, children } = node.split
    return [
      opening,
      ...children.map((child, side) =>
        branch(child, `${indent}  `, `${BRIEF.name(sides[side].column)} ${answerOf(sides[side], BRIEF)}`),
      ),
      `${indent}]`,
    ].join('\n')
  }
  return [
    ...tree.remarks.map((remark) => `% ${remark}`),
    PREAMBLE,
    branch(0, '  '),
    '\\end{forest}',
    '\\end{document}',
    '',
  ].join('\n')
}
