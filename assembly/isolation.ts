// Sends rows down isolation trees. A tree is complete, so that no step branches: node 1 is its root, node n has the
// children 2n and 2n + 1, and the nodes from `leafCount` on are leaves.
import { F64s, getF64, getI32, I32s, setF64, skip32, skip64 } from './lib/arrays'

// @inline
function descend(node: i32, row: F64s, rowCount: i32, features: I32s, thresholds: F64s): i32 {
  return 2 * node + i32(getF64(row, getI32(features, node) * rowCount) > getF64(thresholds, node))
}

/** Adds each row's path lengths, tree by tree, to its total. The arrays of the trees have `leafCount` items for each. */
export function addPathLengths(
  from: i32,
  to: i32,
  columns: F64s,
  rowCount: i32,
  treeCount: i32,
  leafCount: i32,
  features: I32s,
  thresholds: F64s,
  lengths: F64s,
  totals: F64s,
): void {
  for (let start = 0; start < treeCount * leafCount; start += leafCount) {
    const tested = skip32(features, start)
    const cuts = skip64(thresholds, start)
    const ends = skip64(lengths, start - leafCount)
    // Four rows at once hide the wait for each load.
    for (let row = from; row < to; row += 4) {
      const last = to - 1
      let first = 1
      let second = 1
      let third = 1
      let fourth = 1
      while (first < leafCount) {
        first = descend(first, skip64(columns, row), rowCount, tested, cuts)
        second = descend(second, skip64(columns, min(row + 1, last)), rowCount, tested, cuts)
        third = descend(third, skip64(columns, min(row + 2, last)), rowCount, tested, cuts)
        fourth = descend(fourth, skip64(columns, min(row + 3, last)), rowCount, tested, cuts)
      }
      setF64(totals, row, getF64(totals, row) + getF64(ends, first))
      if (row + 1 < to) setF64(totals, row + 1, getF64(totals, row + 1) + getF64(ends, second))
      if (row + 2 < to) setF64(totals, row + 2, getF64(totals, row + 2) + getF64(ends, third))
      if (row + 3 < to) setF64(totals, row + 3, getF64(totals, row + 3) + getF64(ends, fourth))
    }
  }
}
