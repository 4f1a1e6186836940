// Adds the leaves that rows reach in many trees to their scores.
import { F64s, getF64, getI32, I32s, setF64, skip64 } from './lib/arrays'

// Byte offsets in a node. Its right child follows the left, and a leaf's left child is −1.
const FEATURE: usize = 0
const LEFT: usize = 4
const MISSING_GO_LEFT: usize = 8
/** Where its 256 bits start in `categories`, or −1 for an amount. */
const CATEGORIES: usize = 12
const THRESHOLD: usize = 16
const VALUE: usize = 24

/** Trees take turns through the `outputs` columns of `scores`. */
export function addLeafValues(
  from: i32,
  to: i32,
  columns: F64s,
  rowCount: i32,
  roots: I32s,
  treeCount: i32,
  nodes: F64s,
  categories: I32s,
  outputs: i32,
  scores: F64s,
): void {
  for (let tree = 0; tree < treeCount; tree++) {
    const root = skip64(nodes, 4 * getI32(roots, tree))
    const own = skip64(scores, (tree % outputs) * rowCount)
    for (let row = from; row < to; row++) {
      let node = root
      for (let left = load<i32>(node, LEFT); left >= 0; left = load<i32>(node, LEFT)) {
        const value = getF64(columns, load<i32>(node, FEATURE) * rowCount + row)
        const bits = load<i32>(node, CATEGORIES)
        let goesLeft = i32(value <= load<f64>(node, THRESHOLD))
        if (isNaN(value)) goesLeft = load<i32>(node, MISSING_GO_LEFT)
        else if (bits >= 0)
          goesLeft = (getI32(categories, bits + (i32(value) >> 5)) >>> (i32(value) & 31)) & 1
        node = skip64(root, 4 * (left + 1 - goesLeft))
      }
      setF64(own, row, getF64(own, row) + load<f64>(node, VALUE))
    }
  }
}
