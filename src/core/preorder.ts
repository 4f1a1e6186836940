export interface Placed {
  readonly key: number
  readonly parent?: number
  /** 0 at the root. */
  readonly depth: number
}

/** The keys of a binary search tree in preorder are all that it takes to know its shape. */
export function shapeFromPreorder(keys: readonly number[]): Placed[] {
  // The ancestors that have no right child yet, the deepest last.
  const open: Placed[] = []
  return keys.map((key) => {
    let parent = open.at(-1)
    while (open.length > 0 && open.at(-1)!.key < key) parent = open.pop()
    const placed = { key, parent: parent?.key, depth: parent ? parent.depth + 1 : 0 }
    open.push(placed)
    return placed
  })
}
