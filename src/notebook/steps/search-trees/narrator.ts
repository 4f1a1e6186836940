// Works a binary search tree, and tells each step as a scene. A key is its rank among `labels`, which are sorted.
import type { KeyOperation, Traversal } from '../../../core/search-tree-terms.ts'
import { plural } from '../../../core/words.ts'
import { SteppedTree } from '../../../ml/search-trees/stepped-tree.ts'
import type { TreeEvent } from '../../../ml/search-trees/stepped-tree.ts'

export interface Scene {
  /** The tree's keys, which fix its shape. */
  readonly preorder: readonly number[]
  /** The keys that the operation passes, of which the first `passed` are behind it. */
  readonly trail: readonly number[]
  readonly passed: number
  readonly focus?: number
  readonly words: string
}

const RULES: Record<Traversal, string> = {
  inorder: 'Left, itself, right',
  preorder: 'Itself, left, right',
  postorder: 'Left, right, itself',
  levelorder: 'Level by level',
}

const ENDINGS: Record<KeyOperation, readonly [failed: string, done: string]> = {
  insert: ['is there already', 'is added'],
  find: ['is not there', 'is found'],
  remove: ['is not there', 'is removed'],
}

export class Narrator {
  readonly tree: SteppedTree<number>
  /** Over all operations so far. */
  readonly costs = { comparisons: 0, rotations: 0 }
  readonly #labels: readonly string[]
  #preorder: readonly number[] = []

  constructor(isBalanced: boolean, labels: readonly string[]) {
    this.tree = new SteppedTree(isBalanced)
    this.#labels = labels
  }

  still(words: string): Scene {
    return { preorder: this.#preorder, trail: [], passed: 0, words }
  }

  /** What the operations so far have cost. */
  tally(): Scene {
    return this.still(`Built with ${costInWords(this.costs)}.`)
  }

  /** With `isBrief`, only the steps that change the tree. */
  operate(verb: KeyOperation, key: number, isBrief = false): Scene[] {
    const scenes: Scene[] = []
    const trail: number[] = []
    const before = { ...this.costs }
    const sceneOf = (words: string, focus?: number) => ({
      ...this.still(words),
      trail,
      passed: trail.length,
      focus,
    })
    const steps = this.tree[verb](key)
    let step = steps.next()
    for (; !step.done; step = steps.next()) {
      const event = step.value
      const onlyLooks = event.kind === 'compare' || event.kind === 'seekHeir'
      if (onlyLooks) trail.push(event.key)
      else this.#preorder = this.tree.traverse('preorder')
      if (event.kind === 'compare') this.costs.comparisons++
      if (event.kind === 'rotate') this.costs.rotations++
      if (!onlyLooks || !isBrief) scenes.push(sceneOf(this.#tell(event, key), event.key))
    }
    const cost = costInWords({
      comparisons: this.costs.comparisons - before.comparisons,
      rotations: this.costs.rotations - before.rotations,
    })
    const ending = `${this.#labels[key]} ${ENDINGS[verb][Number(step.value)]}, after ${cost}.`
    return isBrief ? scenes : [...scenes, sceneOf(ending, key)]
  }

  traverse(order: Traversal): Scene[] {
    const trail = this.tree.traverse(order)
    if (trail.length === 0) return [this.still('The tree is empty.')]
    return trail.map((focus, index) => ({
      ...this.still(`${RULES[order]}:`),
      trail,
      passed: index + 1,
      focus,
    }))
  }

  #tell(event: TreeEvent<number>, key: number): string {
    const [own, met] = [this.#labels[key], this.#labels[event.key]]
    switch (event.kind) {
      case 'compare':
        if (!event.side) return `${own} = ${met}: here it is.`
        return `${own} ${event.side === 'left' ? '<' : '>'} ${met}: go ${event.side}.`
      case 'add':
        return this.tree.size === 1 ? `${own} is the root.` : `${own} hangs where the search for it ends.`
      case 'seekHeir':
        return `It has two children, so look for the least key on its right: ${met}?`
      case 'inherit':
        return `${met}, the next larger key, takes the place of ${own}.`
      case 'cut':
        return `${own} is cut out, and any child moves up.`
      case 'rotate':
        return `Out of balance: rotate ${event.side}, lifting ${met} above ${this.#labels[event.other]}.`
    }
  }
}

function costInWords({ comparisons, rotations }: Narrator['costs']): string {
  return plural(comparisons, 'comparison') + (rotations > 0 ? ` and ${plural(rotations, 'rotation')}` : '')
}
