// Cuts features into at most 255 bins, so that a value is a byte. A missing value comes here as infinity.
import { F64s, getF64, I32s, setF64, skip64, U8s } from './lib/arrays'
import { BIN_COUNT, HAS_MISSING, IS_CATEGORY, traitsOf } from './lib/histograms'
import { columnOf, Entries, ENTRY_BYTES, listOf, rankAt, rowAt } from './lib/ranked-rows'

const EDGES_PER_FEATURE = 256

/** Never the higher value, even when no number lies between the two. */
// @inline
function midpoint(low: f64, high: f64): f64 {
  const middle = (low + high) / 2
  return middle < high ? middle : low
}

function edgesBetweenValues(first: Entries, end: Entries, column: F64s, edges: F64s): i32 {
  let count = 0
  for (let entry = first + ENTRY_BYTES; entry < end; entry += ENTRY_BYTES) {
    const before = entry - ENTRY_BYTES
    if (rankAt(entry) !== rankAt(before))
      setF64(edges, count++, midpoint(getF64(column, rowAt(before)), getF64(column, rowAt(entry))))
  }
  return count
}

/** Quantiles by the averaged inverse of the distribution function, without repeats. `weights` may be 0, for none. */
function edgesAtQuantiles(
  first: Entries,
  end: Entries,
  column: F64s,
  weights: F64s,
  bins: i32,
  edges: F64s,
): i32 {
  let total = f64((end - first) / ENTRY_BYTES)
  if (weights) {
    total = 0
    for (let entry = first; entry < end; entry += ENTRY_BYTES) total += getF64(weights, rowAt(entry))
  }
  const last = end - ENTRY_BYTES
  let count = 0
  let entry = first
  let reached = weights ? getF64(weights, rowAt(first)) : 1
  for (let step = 1; step < bins; step++) {
    const wanted = total * ((f64(step) * (100 / f64(bins))) / 100)
    while (reached < wanted && entry < last) {
      entry += ENTRY_BYTES
      reached += weights ? getF64(weights, rowAt(entry)) : 1
    }
    let edge = getF64(column, rowAt(entry))
    if (reached === wanted && entry < last) edge = midpoint(edge, getF64(column, rowAt(entry + ENTRY_BYTES)))
    if (count === 0 || edge > getF64(edges, count - 1)) setF64(edges, count++, edge)
  }
  return count
}

/**
 * Bins ranked columns. A value goes in the first bin whose edge is not below it, and a category's code is its bin.
 * `traits`, `edges` and the column-major `bins` start at the first of these columns.
 */
export function binColumns(
  from: i32,
  to: i32,
  columns: F64s,
  lists: I32s,
  rowCount: i32,
  isWeighted: bool,
  weights: F64s,
  mostBins: i32,
  traits: I32s,
  edges: F64s,
  bins: U8s,
): void {
  for (let feature = from; feature < to; feature++) {
    const column = columnOf(columns, rowCount, feature)
    const own = traitsOf(traits, feature)
    const ownEdges = skip64(edges, feature * EDGES_PER_FEATURE)
    const out = bins + usize(feature) * usize(rowCount)
    const first = listOf(lists, rowCount, feature)
    const listEnd = skip64(first, rowCount)
    let end = listEnd
    while (end > first && !isFinite(getF64(column, rowAt(end - ENTRY_BYTES)))) end -= ENTRY_BYTES
    store<i32>(own, i32(end < listEnd), HAS_MISSING)

    if (load<i32>(own, IS_CATEGORY)) {
      const missingBin = f64(load<i32>(own, BIN_COUNT))
      for (let row = 0; row < rowCount; row++) store<u8>(out + row, i32(min(getF64(column, row), missingBin)))
      continue
    }
    const edgeCount =
      end === first || i32(rankAt(end - ENTRY_BYTES)) < mostBins
        ? edgesBetweenValues(first, end, column, ownEdges)
        : edgesAtQuantiles(first, end, column, isWeighted ? weights : 0, mostBins, ownEdges)
    setF64(ownEdges, edgeCount, F64.POSITIVE_INFINITY)
    store<i32>(own, edgeCount + 1, BIN_COUNT)
    let bin = 0
    for (let entry = first; entry < end; entry += ENTRY_BYTES) {
      while (getF64(column, rowAt(entry)) > getF64(ownEdges, bin)) bin++
      store<u8>(out + rowAt(entry), bin)
    }
    for (let entry = end; entry < listEnd; entry += ENTRY_BYTES) store<u8>(out + rowAt(entry), edgeCount + 1)
  }
}

/** Copies column-major bins into rows of `stride` bytes. */
export function binsToRows(
  from: i32,
  to: i32,
  byColumn: U8s,
  rowCount: i32,
  featureCount: i32,
  stride: i32,
  byRow: U8s,
): void {
  for (let feature = 0; feature < featureCount; feature++) {
    const column = byColumn + usize(feature) * usize(rowCount)
    for (let row = from; row < to; row++) store<u8>(byRow + row * stride + feature, load<u8>(column + row))
  }
}
