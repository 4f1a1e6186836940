// A binary search tree, plain or kept in balance by rotations (G. Adelson-Velsky and E. Landis, 1962).
// Each operation is a generator, and the tree is whole at every pause. Nothing recurses: a plain tree can be a long chain.
import type { Traversal } from '../../core/search-tree-terms.ts'

export type Key = number | string
type Side = 'left' | 'right'

interface Node<K> {
  key: K
  /** In levels: 1 for a leaf. */
  height: number
  left?: Node<K>
  right?: Node<K>
}

export type TreeEvent<K> =
  | { readonly kind: 'compare'; readonly key: K; readonly side?: Side }
  | { readonly kind: 'add' | 'seekHeir' | 'cut'; readonly key: K }
  /** `key` has taken the place of the one removed. */
  | { readonly kind: 'inherit'; readonly key: K }
  /** `key` has risen above `other`. */
  | { readonly kind: 'rotate'; readonly key: K; readonly other: K; readonly side: Side }

/** Ends with whether the key was added, found or removed. */
export type Steps<K> = Generator<TreeEvent<K>, boolean, void>

const OPPOSITE = { left: 'right', right: 'left' } as const

const heightOf = (node?: Node<unknown>) => node?.height ?? 0

function measure(node: Node<unknown>): void {
  node.height = 1 + Math.max(heightOf(node.left), heightOf(node.right))
}

export class SteppedTree<K extends Key> {
  size = 0
  readonly #isBalanced: boolean
  #root?: Node<K>

  constructor(isBalanced: boolean) {
    this.#isBalanced = isBalanced
  }

  get height(): number {
    return heightOf(this.#root)
  }

  *find(key: K): Steps<K> {
    return (yield* this.#descend(key)).at(-1)?.key === key
  }

  *insert(key: K): Steps<K> {
    const path = yield* this.#descend(key)
    const parent = path.at(-1)
    if (parent?.key === key) return false
    if (parent) parent[key < parent.key ? 'left' : 'right'] = { key, height: 1 }
    else this.#root = { key, height: 1 }
    this.size++
    yield { kind: 'add', key }
    yield* this.#mend(path)
    return true
  }

  *remove(key: K): Steps<K> {
    const path = yield* this.#descend(key)
    const holder = path.at(-1)
    if (holder?.key !== key) return false
    // A node with two children stays, and takes the next larger key, whose own node has at most one.
    for (let heir = holder.left && holder.right; heir; heir = heir.left) {
      path.push(heir)
      yield { kind: 'seekHeir', key: heir.key }
    }
    const spare = path.pop()!
    this.#replace(path.at(-1), spare, spare.left ?? spare.right)
    holder.key = spare.key
    this.size--
    yield spare === holder ? { kind: 'cut', key } : { kind: 'inherit', key: spare.key }
    yield* this.#mend(path)
    return true
  }

  traverse(order: Traversal): K[] {
    if (order === 'levelorder') {
      const queue = this.#root ? [this.#root] : []
      for (const { left, right } of queue) queue.push(...[left, right].filter((child) => child !== undefined))
      return queue.map(({ key }) => key)
    }
    const keys: K[] = []
    const stack: (Node<K> | K | undefined)[] = [this.#root]
    while (stack.length > 0) {
      const next = stack.pop()
      if (typeof next === 'object') {
        const { key, left, right } = next
        const turns = {
          preorder: [key, left, right],
          inorder: [left, key, right],
          postorder: [left, right, key],
        }
        stack.push(...turns[order].reverse())
      } else if (next !== undefined) keys.push(next)
    }
    return keys
  }

  /** Ends with the nodes from the root to the key, or to where it would hang. */
  *#descend(key: K): Generator<TreeEvent<K>, Node<K>[], void> {
    const path: Node<K>[] = []
    for (let node = this.#root; node;) {
      path.push(node)
      const towards = key < node.key ? 'left' : 'right'
      const side: Side | undefined = key === node.key ? undefined : towards
      yield { kind: 'compare', key: node.key, side }
      node = side && node[side]
    }
    return path
  }

  *#mend(path: Node<K>[]): Generator<TreeEvent<K>, void, void> {
    for (let node = path.pop(); node; node = path.pop()) {
      measure(node)
      const lean = heightOf(node.left) - heightOf(node.right)
      if (!this.#isBalanced || Math.abs(lean) < 2) continue
      const heavy = lean > 0 ? 'left' : 'right'
      const [child, light] = [node[heavy]!, OPPOSITE[heavy]]
      if (heightOf(child[light]) > heightOf(child[heavy])) yield this.#rotate(node, child, heavy)
      yield this.#rotate(path.at(-1), node, light)
    }
  }

  /** Sinks `node` towards `side`, and lifts its child from the other. */
  #rotate(parent: Node<K> | undefined, node: Node<K>, side: Side): TreeEvent<K> {
    const risen = node[OPPOSITE[side]]!
    node[OPPOSITE[side]] = risen[side]
    risen[side] = node
    measure(node)
    measure(risen)
    this.#replace(parent, node, risen)
    return { kind: 'rotate', key: risen.key, other: node.key, side }
  }

  #replace(parent: Node<K> | undefined, old: Node<K>, node: Node<K> | undefined): void {
    if (parent) parent[parent.left === old ? 'left' : 'right'] = node
    else this.#root = node
  }
}
