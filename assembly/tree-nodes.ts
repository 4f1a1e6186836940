// Sums up a batch of a tree's nodes, and moves their rows together. A node is the entries `start` to `end` of every
// ranked list (see lib/ranked-rows). Nodes 2k and 2k + 1 of a batch are siblings. Until they are partitioned, only the
// list of the feature that split them, `sources[node]`, has their rows apart.
import { F32s, F64s, getI32, I32s, setF64, skip64, U16s, U8s } from './lib/arrays'
import { describeNode, wholeNumberScale } from './lib/node-sums'
import { copyEntries, Entries, ENTRY_BYTES, listOf, rowAt, varies } from './lib/ranked-rows'
import { ownScratch } from './lib/thread'
import { nodeAt, Problem } from './lib/tree-records'

/** k log₂ k for k from `from` to `to`, rounded so that sums of them are exact, whatever their order. */
export function tabulateEntropy(from: i32, to: i32, rowCount: i32, entropyTerms: F64s): void {
  const scale = wholeNumberScale(f64(rowCount) * Math.log2(f64(rowCount)))
  for (let count = max(from, 1); count < to; count++) {
    setF64(entropyTerms, count, nearest(f64(count) * Math.log2(f64(count)) * scale) / scale)
  }
}

/** Fills in the record of a `Problem` (see lib/tree-records), which the other tree kernels then take. */
export function poseTreeProblem(
  record: U8s,
  columns: F64s,
  rowCount: i32,
  featureCount: i32,
  categoryCounts: I32s,
  missingRanks: I32s,
  criterion: i32,
  classCount: i32,
  classes: U16s,
  entropyTerms: F64s,
  amounts: F64s,
  residuals: F64s,
  isWeighted: i32,
  weights: F64s,
  leastRows: i32,
  nodeBytes: i32,
): void {
  const problem = changetype<Problem>(record)
  problem.columns = columns
  problem.rowCount = rowCount
  problem.featureCount = featureCount
  problem.categoryCounts = categoryCounts
  problem.missingRanks = missingRanks
  problem.criterion = criterion
  problem.classCount = classCount
  problem.classes = classes
  problem.entropyTerms = entropyTerms
  problem.amounts = amounts
  problem.residuals = residuals
  problem.weights = isWeighted ? weights : 0
  problem.leastRows = leastRows
  problem.width = max(classCount, 1)
  problem.nodeBytes = nodeBytes
}

/** Also marks each row's side, as how far it advances the right side in a partition: nothing, or one entry. */
export function describeNodes(
  record: U8s,
  nodes: F64s,
  nodeCount: i32,
  sources: I32s,
  lists: I32s,
  sides: U8s,
): void {
  const problem = changetype<Problem>(record)
  for (let index = 0; index < nodeCount; index++) {
    const node = nodeAt(problem, nodes, index)
    const list = listOf(lists, problem.rowCount, getI32(sources, index))
    const first = skip64(list, node.start)
    const end = skip64(list, node.end)
    describeNode(problem, node, first, end)
    const mark = usize(index & 1) * ENTRY_BYTES
    for (let entry = first; entry < end; entry += ENTRY_BYTES) store<u8>(sides + usize(rowAt(entry)), mark)
  }
}

/** Writes an entry to both sides, since a branch would be a coin toss, and returns the right side's step. */
// @inline
function place(entry: u64, left: Entries, right: Entries, sides: U8s): usize {
  store<u64>(left, entry)
  store<u64>(right, entry)
  return usize(load<u8>(sides + usize(u32(entry))))
}

// @inline
function partition(first: Entries, end: Entries, sides: U8s, spare: Entries): void {
  let next = first
  let moved: usize = 0
  for (; next + 4 * ENTRY_BYTES <= end; next += 4 * ENTRY_BYTES) {
    moved += place(load<u64>(next), next - moved, spare + moved, sides)
    moved += place(load<u64>(next, ENTRY_BYTES), next - moved + ENTRY_BYTES, spare + moved, sides)
    moved += place(load<u64>(next, 2 * ENTRY_BYTES), next - moved + 2 * ENTRY_BYTES, spare + moved, sides)
    moved += place(load<u64>(next, 3 * ENTRY_BYTES), next - moved + 3 * ENTRY_BYTES, spare + moved, sides)
  }
  for (; next < end; next += ENTRY_BYTES) moved += place(load<u64>(next), next - moved, spare + moved, sides)
  copyEntries(end - moved, spare, moved)
}

/**
 * In the lists of features `from` to `to`, puts each left node's rows before its sibling's, keeping their order.
 * It passes over siblings of which neither `isOpen`, and over a feature that is constant in them: its entries
 * then name the wrong rows, but still show it as constant, so nothing reads them.
 * `scratch` has room for one list a thread.
 */
export function partitionNodes(
  from: i32,
  to: i32,
  record: U8s,
  nodes: F64s,
  nodeCount: i32,
  sources: I32s,
  isOpen: U8s,
  lists: I32s,
  sides: U8s,
  scratch: F32s,
  scratchCount: i32,
): void {
  const problem = changetype<Problem>(record)
  const spare = ownScratch(scratch, scratchCount)
  for (let feature = from; feature < to; feature++) {
    const list = listOf(lists, problem.rowCount, feature)
    for (let index = 0; index + 1 < nodeCount; index += 2) {
      const eitherIsOpen = load<u16>(isOpen + usize(index)) !== 0
      if (!eitherIsOpen || getI32(sources, index) === feature) continue
      const first = skip64(list, nodeAt(problem, nodes, index).start)
      const end = skip64(list, nodeAt(problem, nodes, index + 1).end)
      if (varies(first, end)) partition(first, end, sides, spare)
    }
  }
}
