// Sums up a batch of a tree's nodes, and moves their rows together. A node is the entries `starts[node]` to
// `ends[node]` of every ranked list (see lib/ranked-rows). Nodes 2k and 2k + 1 of a batch are siblings. Until they
// are partitioned, only the list of the feature that split them, `sources[node]`, has their rows apart.
import { F32s, F64s, getF64, getI32, I32s, setF64, setI32, skip32, skip64, U16s, U8s } from './lib/arrays'
import { copyEntries, Entries, ENTRY_BYTES, listOf, rowAt, varies } from './lib/ranked-rows'
import { classOf, Criterion } from './lib/split-scans'
import { ownScratch } from './lib/thread'

const MANTISSA_BITS = 52
const EXPONENT_BIAS = 1023

/** The largest power of two by which numbers up to `reach` can be multiplied and stay below 2⁵². */
function wholeNumberScale(reach: f64): f64 {
  const exponent = i32(reinterpret<u64>(reach) >> MANTISSA_BITS) - EXPONENT_BIAS
  const power = min(MANTISSA_BITS - 1 - exponent, EXPONENT_BIAS - 1)
  return reinterpret<f64>(u64(power + EXPONENT_BIAS) << MANTISSA_BITS)
}

/** A row's mark is how far it advances the right side in a partition: nothing, or one entry. */
// @inline
function markSide(sides: U8s, row: i32, node: i32): void {
  store<u8>(sides + usize(row), usize(node & 1) * ENTRY_BYTES)
}

/** k log₂ k for k from `from` to `to`, rounded so that sums of them are exact, whatever their order. */
export function tabulateEntropy(from: i32, to: i32, rowCount: i32, entropyTerms: F64s): void {
  const scale = wholeNumberScale(f64(rowCount) * Math.log2(f64(rowCount)))
  for (let count = max(from, 1); count < to; count++) {
    setF64(entropyTerms, count, nearest(f64(count) * Math.log2(f64(count)) * scale) / scale)
  }
}

/**
 * Gives each node its class `counts`, their shares in `values`, its impurity, whether it `isMixed`, and in `sums`
 * the figure that its scans start from. Marks each row's side.
 */
export function describeClassNodes(
  nodeCount: i32,
  starts: I32s,
  ends: I32s,
  sources: I32s,
  lists: I32s,
  rowCount: i32,
  criterion: i32,
  classes: U16s,
  classCount: i32,
  entropyTerms: F64s,
  sides: U8s,
  counts: I32s,
  sums: F64s,
  values: F64s,
  impurities: F64s,
  isMixed: U8s,
): void {
  for (let node = 0; node < nodeCount; node++) {
    const list = listOf(lists, rowCount, getI32(sources, node))
    const own = skip32(counts, node * classCount)
    for (let label = 0; label < classCount; label++) setI32(own, label, 0)
    const end = skip64(list, getI32(ends, node))
    for (let entry = skip64(list, getI32(starts, node)); entry < end; entry += ENTRY_BYTES) {
      const label = classOf(classes, entry)
      setI32(own, label, getI32(own, label) + 1)
      markSide(sides, rowAt(entry), node)
    }

    const size = f64(getI32(ends, node) - getI32(starts, node))
    let sum: f64 = 0
    let entropy: f64 = 0
    let present = 0
    for (let label = 0; label < classCount; label++) {
      const count = getI32(own, label)
      const share = f64(count) / size
      setF64(values, node * classCount + label, share)
      if (count === 0) continue
      present++
      if (criterion === Criterion.Gini) {
        sum += f64(count) * f64(count)
      } else {
        sum += getF64(entropyTerms, count)
        entropy -= share * Math.log2(share)
      }
    }
    setF64(sums, node, sum)
    setF64(impurities, node, criterion === Criterion.Gini ? 1 - sum / (size * size) : entropy)
    store<u8>(isMixed + usize(node), present > 1)
  }
}

/**
 * As `describeClassNodes`, with the mean in `values`. Each row's residual is its distance from one of the node's
 * targets, times the node's entry in `scales`, as a whole number. Sums of residuals are then exact, so two features
 * that divide the rows alike tie exactly, and neither a large offset nor a tiny unit costs digits.
 */
export function describeAmountNodes(
  nodeCount: i32,
  starts: I32s,
  ends: I32s,
  sources: I32s,
  lists: I32s,
  rowCount: i32,
  amounts: F64s,
  sides: U8s,
  residuals: F64s,
  scales: F64s,
  sums: F64s,
  values: F64s,
  impurities: F64s,
  isMixed: U8s,
): void {
  for (let node = 0; node < nodeCount; node++) {
    const list = listOf(lists, rowCount, getI32(sources, node))
    const first = skip64(list, getI32(starts, node))
    const end = skip64(list, getI32(ends, node))
    const size = f64(getI32(ends, node) - getI32(starts, node))
    const origin = getF64(amounts, rowAt(first))
    let total: f64 = 0
    let reach: f64 = 0
    for (let entry = first; entry < end; entry += ENTRY_BYTES) {
      const gap = getF64(amounts, rowAt(entry)) - origin
      total += gap
      reach += abs(gap)
    }

    const shift = total / size
    const scale = wholeNumberScale(reach)
    let sum: f64 = 0
    let squares: f64 = 0
    for (let entry = first; entry < end; entry += ENTRY_BYTES) {
      const row = rowAt(entry)
      const gap = getF64(amounts, row) - origin
      const residual = nearest(gap * scale)
      setF64(residuals, row, residual)
      markSide(sides, row, node)
      sum += residual
      squares += (gap - shift) * (gap - shift)
    }
    setF64(scales, node, scale)
    setF64(sums, node, sum)
    setF64(values, node, origin + shift)
    setF64(impurities, node, squares / size)
    store<u8>(isMixed + usize(node), reach > 0)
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
  nodeCount: i32,
  starts: I32s,
  ends: I32s,
  sources: I32s,
  isOpen: U8s,
  lists: I32s,
  rowCount: i32,
  sides: U8s,
  scratch: F32s,
  scratchCount: i32,
): void {
  const spare = ownScratch(scratch, scratchCount)
  for (let feature = from; feature < to; feature++) {
    const list = listOf(lists, rowCount, feature)
    for (let node = 0; node + 1 < nodeCount; node += 2) {
      const eitherIsOpen = load<u16>(isOpen + usize(node)) !== 0
      if (!eitherIsOpen || getI32(sources, node) === feature) continue
      const first = skip64(list, getI32(starts, node))
      const end = skip64(list, getI32(ends, node + 1))
      if (varies(first, end)) partition(first, end, sides, spare)
    }
  }
}
