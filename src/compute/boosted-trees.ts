import type { Block } from './block.ts'
import type { Branching } from './tree-leaves.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

const OPERATIONS_PER_LEVEL = 8

export interface ScoringTree extends Branching {
  readonly value: Float64Array
}

/** Rows as float64 columns, and their scores, one output after another. */
export interface RowsToScore {
  readonly rowCount: number
  readonly columns: Block<Float64Array>
  readonly scores: Block<Float64Array>
}

/** Adds each row's leaf in each tree to its scores. The trees take turns through the outputs. */
export async function addLeafValues(space: Workspace, trees: readonly ScoringTree[], rows: RowsToScore) {
  const total = (size: (tree: ScoringTree) => number) => trees.reduce((sum, tree) => sum + size(tree), 0)
  const roots = space.allocate(Int32Array, trees.length)
  const nodes = space.allocate(Float64Array, 4 * total(({ left }) => left.length))
  const categories = space.allocate(
    Int32Array,
    total((tree) => tree.categories.length),
  )
  const words = new Int32Array(nodes.items.buffer, nodes.address, 2 * nodes.items.length)
  let [place, categoryPlace] = [0, 0]
  for (const [index, tree] of trees.entries()) {
    roots.items[index] = place
    for (let node = 0; node < tree.left.length; node++, place++) {
      words[8 * place] = tree.feature[node]
      words[8 * place + 1] = tree.left[node]
      words[8 * place + 2] = tree.missingGoLeft[node]
      words[8 * place + 3] = tree.categoryStart[node] < 0 ? -1 : categoryPlace + tree.categoryStart[node]
      nodes.items[4 * place + 2] = tree.threshold[node]
      nodes.items[4 * place + 3] = tree.value[node]
    }
    categories.items.set(tree.categories, categoryPlace)
    categoryPlace += tree.categories.length
    await space.pacer.checkpoint()
  }
  const chunks = chunksOf(rows.rowCount, OPERATIONS_PER_LEVEL * total(({ depth }) => depth), 16)
  const outputs = rows.scores.items.length / rows.rowCount
  await space.spread('addLeafValues', chunks, {
    ...rows,
    roots,
    treeCount: trees.length,
    nodes,
    categories,
    outputs,
  })
  space.release(roots, nodes, categories)
}
