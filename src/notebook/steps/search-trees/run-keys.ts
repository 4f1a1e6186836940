import { Pacer } from '../../../core/pacer.ts'
import { shapeFromPreorder } from '../../../core/preorder.ts'
import { Random } from '../../../core/random.ts'
import { TRAVERSALS } from '../../../core/search-tree-terms.ts'
import { plural } from '../../../core/words.ts'
import type { Key } from '../../../ml/search-trees/stepped-tree.ts'
import { categoryColumn, numberColumn } from '../../../table/column.ts'
import type { Column } from '../../../table/column.ts'
import { Table } from '../../../table/table.ts'
import type { StepContext, StepResult } from '../../step.ts'
import type { keyTreeParams } from './declarations.ts'
import { Narrator } from './narrator.ts'
import type { Scene } from './narrator.ts'
import { firstKeys, keyColumn, readOperations } from './read-keys.ts'

const TREES = ['plain', 'balanced']

/** The building of the trees, or one operation. Each frame has a scene of the plain tree and one of the balanced. */
export interface Chapter {
  readonly title: string
  readonly frames: readonly (readonly Scene[])[]
  /** Whether the keys passed are the point, as in a traversal. */
  readonly listsTrail?: boolean
}

export interface KeyTreesDetail {
  readonly column: string
  readonly holdsNumbers: boolean
  readonly labels: readonly string[]
  readonly chapters: readonly Chapter[]
}

/** The tree that finishes first waits for the other. */
function sideBySide(tellings: readonly (readonly Scene[])[]): Scene[][] {
  const length = Math.max(...tellings.map((scenes) => scenes.length))
  return Array.from({ length }, (_, frame) => tellings.map((scenes) => scenes[frame] ?? scenes.at(-1)))
}

/** A row for each key of each tree. */
function nodeTable(narrators: readonly Narrator[], keys: readonly Key[], holdsNumbers: boolean): Table {
  const nodes = narrators.flatMap(({ tree }, index) => {
    const orders = TRAVERSALS.map((order) => tree.traverse(order))
    return shapeFromPreorder(tree.traverse('preorder')).map((node) => ({
      ...node,
      orders,
      tree: TREES[index],
    }))
  })
  type Node = (typeof nodes)[number]
  const figures = (name: string, of: (node: Node) => number) =>
    numberColumn(name, Float64Array.from(nodes, of))
  const keysIn = (name: 'key' | 'parent'): Column =>
    holdsNumbers
      ? figures(name, (node) => Number(keys[node[name] ?? -1]))
      : categoryColumn(
          name,
          nodes.map((node) => (keys[node[name] ?? -1] as string | undefined) ?? null),
        )
  return new Table([
    categoryColumn(
      'tree',
      nodes.map(({ tree }) => tree),
    ),
    keysIn('key'),
    keysIn('parent'),
    figures('level', ({ depth }) => depth + 1),
    ...TRAVERSALS.map((order, index) => figures(order, ({ key, orders }) => orders[index].indexOf(key) + 1)),
  ])
}

export async function runKeyTrees({
  params,
  inputs,
  seed,
  signal,
}: StepContext<typeof keyTreeParams>): Promise<StepResult<KeyTreesDetail>> {
  const pacer = new Pacer(signal)
  const column = keyColumn(inputs.table(), params.column)
  const operations = readOperations(params.operations, column)
  const starting = await firstKeys(column, params.count, pacer)
  const typed = operations.flatMap((operation) => ('key' in operation ? [operation.key] : []))
  const keys = [...new Set([...starting, ...typed])].sort((a, b) => (a < b ? -1 : 1))
  const labels = keys.map(String)
  const ranks = starting.map((key) => keys.indexOf(key))
  if (params.order === 'sorted') ranks.sort((a, b) => a - b)
  if (params.order === 'shuffled') new Random(seed).shuffle(ranks)

  const narrators = TREES.map((tree) => new Narrator(tree === 'balanced', labels))
  const building: Scene[][] = []
  for (const rank of ranks) {
    building.push(...sideBySide(narrators.map((narrator) => narrator.operate('insert', rank, true))))
    await pacer.checkpoint()
  }
  const chapters: Chapter[] = [
    { title: 'building', frames: [...building, narrators.map((one) => one.tally())] },
  ]
  for (const operation of operations) {
    const hasKey = 'key' in operation
    const tellings = narrators.map((narrator) =>
      hasKey
        ? narrator.operate(operation.verb, keys.indexOf(operation.key))
        : narrator.traverse(operation.verb),
    )
    const title = hasKey ? `${operation.verb} ${operation.key}` : operation.verb
    chapters.push({ title, frames: sideBySide(tellings), listsTrail: !hasKey })
    await pacer.checkpoint()
  }

  const [plain, balanced] = narrators.map(({ tree, costs }) => ({ height: tree.height, ...costs }))
  const { size } = narrators[0].tree
  const holdsNumbers = column.type === 'number'
  return {
    outputs: { table: nodeTable(narrators, keys, holdsNumbers) },
    summary: { keys: size, plain, balanced },
    headline: `With ${plural(size, 'key')}, the plain tree has ${plural(plain.height, 'level')} and the balanced one ${balanced.height}`,
    warnings: [],
    detail: { column: column.name, holdsNumbers, labels, chapters },
  }
}
