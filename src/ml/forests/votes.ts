// Adds up what an ensemble's trees say of some rows.
import { uploadColumns } from '../../compute/ranked-features.ts'
import { everyRow, sendDown } from '../../compute/tree-leaves.ts'
import type { Travellers } from '../../compute/tree-leaves.ts'
import type { Workspace } from '../../compute/workspace.ts'
import type { Features } from '../prepare/preparation.ts'
import type { TreeState } from '../trees/tree.ts'

const ROWS_PER_PAUSE = 4096

function addLeafItems(
  { value, valueWidth }: TreeState,
  item: number,
  travellers: Travellers,
  sums: Float64Array,
): void {
  const [rows, leaves] = [travellers.rows.items, travellers.leaves.items]
  for (let place = 0; place < rows.length; place++)
    sums[rows[place]] += value[leaves[place] * valueWidth + item]
}

export class Votes {
  /** For each item of the trees' values, each row's total. */
  readonly sums: readonly Float64Array[]
  readonly #space: Workspace
  readonly #everyRow: Travellers

  constructor(space: Workspace, travellers: Travellers, valueWidth: number) {
    this.#space = space
    this.#everyRow = travellers
    this.sums = Array.from({ length: valueWidth }, () => new Float64Array(travellers.rowCount))
  }

  static async on(space: Workspace, features: Features, valueWidth: number): Promise<Votes> {
    return new Votes(
      space,
      everyRow(space, await uploadColumns(space, features), features.rowCount),
      valueWidth,
    )
  }

  /** Adds the value of each row's leaf, for the given rows or else for all. */
  async add(tree: TreeState, some?: Int32Array): Promise<void> {
    const space = this.#space
    const chosen = some && space.copyIn(Int32Array, some)
    const travellers = { ...this.#everyRow, ...(chosen && { rows: chosen }) }
    await sendDown(space, tree, travellers)
    for (const [item, sums] of this.sums.entries()) {
      addLeafItems(tree, item, travellers, sums)
      await space.pacer.checkpoint()
    }
    if (chosen) space.release(chosen)
  }

  /** Adds `say` to one class of each row. */
  addSay(labels: Int32Array, say: number): void {
    for (let row = 0; row < labels.length; row++) this.sums[labels[row]][row] += say
  }

  /** The class that one tree predicts for each row. */
  async classesBy(tree: TreeState): Promise<Int32Array> {
    await sendDown(this.#space, tree, this.#everyRow)
    const { value, valueWidth, left } = tree
    const ofNodes = left.map((_, node) => {
      let best = 0
      for (let label = 1; label < valueWidth; label++)
        if (value[node * valueWidth + label] > value[node * valueWidth + best]) best = label
      return best
    })
    return new Int32Array(this.#everyRow.leaves.items).map((leaf) => ofNodes[leaf])
  }

  /** The class with the highest total. A tie goes to the first. */
  winnerAt(row: number): number {
    const { sums } = this
    let best = 0
    for (let label = 1; label < sums.length; label++) if (sums[label][row] > sums[best][row]) best = label
    return best
  }

  async winners(): Promise<Int32Array> {
    const winners = new Int32Array(this.#everyRow.rowCount)
    for (let row = 0; row < winners.length; row++) {
      winners[row] = this.winnerAt(row)
      if (row % ROWS_PER_PAUSE === 0) await this.#space.pacer.checkpoint()
    }
    return winners
  }
}
