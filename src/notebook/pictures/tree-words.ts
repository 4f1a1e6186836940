// A tree's splits and leaves in the columns' own words and units.
import { formatNumber } from '../../core/words.ts'
import type { ModelData } from '../../ml/model.ts'
import { featuresOf, unscale } from '../../ml/prepare/preparation.ts'
import type { Feature } from '../../ml/prepare/preparation.ts'
import type { TreeState } from '../../ml/trees/tree.ts'
import { formatDate } from '../../table/column.ts'

export interface Turn {
  readonly node: number
  readonly goesLeft: boolean
}

export class TreeWords {
  readonly features: readonly Feature[]
  readonly #data: ModelData<TreeState>
  readonly #parents: Int32Array

  constructor(data: ModelData<TreeState>) {
    this.#data = data
    this.features = featuresOf(data.preparation)
    const { left } = data.state
    this.#parents = new Int32Array(left.length).fill(-1)
    left.forEach((child, node) => child >= 0 && this.#parents.fill(node, child, child + 2))
  }

  /** The turns from the root to a node. */
  pathTo(target: number): Turn[] {
    const turns: Turn[] = []
    for (let child = target; child > 0; child = this.#parents[child]) {
      const node = this.#parents[child]
      turns.push({ node, goesLeft: this.#data.state.left[node] === child })
    }
    return turns.toReversed()
  }

  /** What is written on a branch: "≤ 2.45", or "not Biscoe". */
  branch({ node, goesLeft }: Turn): string {
    const { feature, threshold } = this.#data.state
    const { recipe, level } = this.features[feature[node]]
    if (recipe.kind === 'category') return goesLeft ? `not ${level}` : level!
    const value = unscale(this.features[feature[node]], threshold[node])
    // Five digits, because a midpoint has one more than the values on either side of it.
    return `${goesLeft ? '≤' : '>'} ${recipe.isDate ? formatDate(Math.floor(value)) : formatNumber(value, 5)}`
  }

  /** The conditions that lead to a node, without those that a later one makes redundant. */
  rule(target: number): string {
    const { feature } = this.#data.state
    const conditions = new Map<string, string>()
    for (const turn of this.pathTo(target)) {
      const { recipe } = this.features[feature[turn.node]]
      const verb = recipe.kind === 'category' ? ' is' : ''
      conditions.set(`${feature[turn.node]} ${turn.goesLeft}`, `${recipe.column}${verb} ${this.branch(turn)}`)
    }
    return [...conditions.values()].join(' and ')
  }

  shares(node: number): Float64Array {
    const { value, valueWidth } = this.#data.state
    return value.subarray(node * valueWidth, (node + 1) * valueWidth)
  }

  /** The index of the commonest class, or the mean. */
  outcome(node: number): number {
    const shares = this.shares(node)
    return this.#data.target?.classes ? shares.indexOf(Math.max(...shares)) : shares[0]
  }

  prediction(node: number): string {
    const { classes, type } = this.#data.target!
    const value = classes ? classes[this.outcome(node)] : this.outcome(node)
    if (type === 'date') return formatDate(Math.round(Number(value)))
    return classes ? String(value) : formatNumber(Number(value))
  }
}
