// Scores a growing forest on its own training rows, each predicted by the trees that did not draw it.
import type { ClassTarget } from '../algorithm.ts'
import type { TreeState } from '../trees/tree.ts'
import type { Votes } from './votes.ts'

export function rowsLeftOut(repeats: Int32Array): Int32Array {
  const rows = new Int32Array(repeats.length)
  let count = 0
  for (let row = 0; row < repeats.length; row++) {
    rows[count] = row
    count += Number(repeats[row] === 0)
  }
  return rows.subarray(0, count)
}

export class OutOfBag {
  /** The accuracy or R² after each tree. */
  readonly curve: (number | null)[] = []
  /** How many rows some tree has left out. */
  rowsScored = 0
  readonly #votes: Votes
  readonly #target: ClassTarget | Float64Array
  /** For each row: how many trees left it out, and whether they get it wrong or by what squared error. */
  readonly #voters: Int32Array
  readonly #errors: Float64Array

  constructor(votes: Votes, target: ClassTarget | Float64Array) {
    this.#votes = votes
    this.#target = target
    this.#voters = new Int32Array(votes.sums[0].length)
    this.#errors = new Float64Array(this.#voters.length)
  }

  async add(tree: TreeState, leftOut: Int32Array): Promise<void> {
    const [votes, target, voters, errors] = [this.#votes, this.#target, this.#voters, this.#errors]
    await votes.add(tree, leftOut)
    for (const row of leftOut) {
      if (voters[row]++ === 0) this.rowsScored++
      if (target instanceof Float64Array) {
        const miss = votes.sums[0][row] / voters[row] - target[row]
        errors[row] = miss * miss
      } else errors[row] = Number(votes.winnerAt(row) !== target.codes[row])
    }
    let error = 0
    for (let row = 0; row < errors.length; row++) error += errors[row]
    const scale = target instanceof Float64Array ? this.#spreadOf(target) : this.rowsScored
    this.curve.push(scale > 0 ? 1 - error / scale : null)
  }

  /** The scored rows' sum of squares about their mean. */
  #spreadOf(amounts: Float64Array): number {
    const voters = this.#voters
    const origin = amounts[voters.findIndex(Boolean)]
    let [sum, squares] = [0, 0]
    for (let row = 0; row < voters.length; row++) {
      const gap = voters[row] > 0 ? amounts[row] - origin : 0
      sum += gap
      squares += gap * gap
    }
    return squares - (sum / this.rowsScored) * sum
  }
}
