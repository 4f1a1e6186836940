// The nodes of a tree that are not folded away, ready to draw.
import { isRecord, ownValue } from '../../core/json.ts'
import type { JsonObject } from '../../core/json.ts'
import type { TreeState } from '../../ml/trees/tree.ts'
import type { ModelSource } from './source.ts'
import { divideRows } from './tree-reader.ts'
import type { Tallied, TreeReader, Way } from './tree-reader.ts'
import { splitChart } from './tree-split-chart.ts'
import type { SplitChart } from './tree-split-chart.ts'
import type { Trail } from './tree-trail.ts'
import { answer, levelsInBrief, rangeInWords, ruleOf, withAnswer } from './tree-words.ts'
import type { Condition } from './tree-words.ts'

const USUAL_LEVELS = 4
// Once this many are shown, only branches that are asked for by name open further.
const MOST_NODES = 8000

export interface TreeNode extends Tallied {
  readonly way: Way
  readonly branch: string
  /** Of a branch that lists categories, lines that take less room. */
  readonly brief?: readonly string[]
  readonly rule: string
  /** Present if its children are shown. */
  readonly split?: { readonly column: string; readonly chart: SplitChart }
  /** Whether it has children that are folded away. */
  readonly continues: boolean
}

export interface TreeParts {
  /** Level by level, from the left. */
  readonly nodes: readonly TreeNode[]
  /** For each row, the index of the lowest node shown that holds it. */
  readonly nodeOfRow: Int32Array
  /** The way of the tried row, or else of the clicked one. */
  readonly trail?: Trail
}

export function wholeNumber(value: unknown, below: number, otherwise: number): number {
  return typeof value === 'number' && Number.isInteger(value) && value >= 0 && value < below
    ? value
    : otherwise
}

export function selectedWay({ selected }: JsonObject): Way | undefined {
  return typeof selected === 'string' ? selected : undefined
}

function wayTo(target: number, { left }: TreeState): Way {
  let way = ''
  for (let node = target, parent = target; node > 0; parent--) {
    if (left[parent] !== node && left[parent] + 1 !== node) continue
    way = `${left[parent] === node ? 'L' : 'R'}${way}`
    node = parent
  }
  return way
}

/** How many levels to show under the nodes that have been folded or opened. */
function foldsOf(view: JsonObject): (way: Way) => number | undefined {
  const folds = isRecord(view.folds) ? view.folds : {}
  return (way) => {
    const levels = ownValue(folds, way)
    if (typeof levels === 'number') return levels
    return way === '' ? wholeNumber(view.levels, USUAL_LEVELS, USUAL_LEVELS) - 1 : undefined
  }
}

export async function treeParts(source: ModelSource, reader: TreeReader): Promise<TreeParts> {
  const { view, table, tried, pacer } = source
  const { tree } = reader
  const row = wholeNumber(view.row, table.rowCount, -1)
  const trail =
    tried || row >= 0 ? await (await import('./tree-trail.ts')).trailOf(source, reader, row) : undefined
  // `view.top` is the number of a node that starts open.
  const top = wayTo(wholeNumber(view.top, tree.left.length, 0), tree)
  const opened = [trail?.way ?? '', top && `${top}L`]
  const foldAt = foldsOf(view)

  const nodes: TreeNode[] = []
  const nodeOfRow = new Int32Array(table.rowCount)
  const queue = [
    {
      id: 0,
      way: '',
      label: { branch: '' } as Pick<TreeNode, 'branch' | 'brief'>,
      rows: reader.allRows,
      conditions: [] as Condition[],
      below: 0,
    },
  ]
  for (const { id, way, label, rows, conditions, below } of queue) {
    await pacer.checkpoint()
    const node = { ...reader.tallied(id, rows), ...label, way, rule: ruleOf(conditions) }
    const fold = foldAt(way)
    const levels = fold ?? below
    const leadsTo = (end: Way) => end.length > way.length && end.startsWith(way)
    const isOnWay = leadsTo(selectedWay(view) ?? '') || (fold !== 0 && opened.some(leadsTo))
    const isOpen = isOnWay || (levels > 0 && (fold !== undefined || queue.length < MOST_NODES))
    if (tree.left[id] < 0 || !isOpen) {
      for (const member of rows) nodeOfRow[member] = nodes.length
      nodes.push({ ...node, continues: tree.left[id] >= 0 })
      continue
    }
    const question = reader.question(id)
    const sides = divideRows(rows, question)
    const chart = splitChart(question, rows, sides, reader.colouring)
    nodes.push({ ...node, continues: false, split: { column: question.subject.name, chart } })
    const known = conditions.find(({ subject }) => subject.name === question.subject.name)
    // A branch names the levels that can still come down it, its own bound, and gaps if any row here has one.
    const stillPossible = { allowed: known?.allowed, mayBeMissing: chart.missing !== undefined }
    for (const [index, side] of sides.entries()) {
      const taken = answer(question, index === 0, stillPossible)
      queue.push({
        id: tree.left[id] + index,
        way: way + 'LR'[index],
        label: {
          branch: rangeInWords(taken),
          brief: taken.allowed && levelsInBrief(taken, chart.names?.[index * chart.cut]),
        },
        rows: side,
        conditions: withAnswer(conditions, question, index === 0),
        below: levels - 1,
      })
    }
  }
  return { nodes, nodeOfRow, trail }
}
