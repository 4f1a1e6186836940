// Sorts float64 columns into ranked lists (see lib/ranked-rows): a stable radix sort on the high half of each
// value's bits, then on the low half for the few runs that the high half leaves tied.
// `scratch` has `scratchCount` items a thread: three tables of 2,048 counters, then room for one list.
import { F32s, F64s, getF64, getI32, I32s, setFour, setI32, skip32, skip64 } from './lib/arrays'
import {
  columnOf,
  copyEntries,
  countOf,
  Entries,
  ENTRY_BYTES,
  listOf,
  rankAt,
  rankOf,
  rowAt,
  setRank,
} from './lib/ranked-rows'
import { ownScratch } from './lib/thread'

const DIGIT_BITS = 11
const DIGIT_VALUES = 1 << DIGIT_BITS
const PASSES = 3
const MOST_FOR_INSERTION = 96

/** Bits that compare, unsigned, as the numbers do. Adding zero turns −0 into 0, and any NaN comes last. */
// @inline
function orderedBits(value: f64): u64 {
  const bits = reinterpret<i64>(value + 0)
  return select<u64>(u64.MAX_VALUE, u64(bits ^ ((bits >> 63) | i64.MIN_VALUE)), isNaN(value))
}

// @inline
function digitOf(key: u32, pass: i32): i32 {
  return i32(key >> u32(pass * DIGIT_BITS)) & (DIGIT_VALUES - 1)
}

// @inline
function takeNext(counters: I32s, index: i32): i32 {
  const count = getI32(counters, index)
  setI32(counters, index, count + 1)
  return count
}

function insertionSort(first: Entries, end: Entries): void {
  for (let next = first + ENTRY_BYTES; next < end; next += ENTRY_BYTES) {
    const entry = load<u64>(next)
    let hole = next
    for (; hole > first && rankAt(hole - ENTRY_BYTES) > rankOf(entry); hole -= ENTRY_BYTES) {
      store<u64>(hole, load<u64>(hole - ENTRY_BYTES))
    }
    store<u64>(hole, entry)
  }
}

function isSorted(first: Entries, end: Entries): bool {
  for (let entry = first + ENTRY_BYTES; entry < end; entry += ENTRY_BYTES) {
    if (rankAt(entry - ENTRY_BYTES) > rankAt(entry)) return false
  }
  return true
}

function countDigits(first: Entries, end: Entries, tables: I32s): void {
  for (let index = 0; index < PASSES * DIGIT_VALUES; index += 4) setFour(tables, index, i32x4.splat(0))
  for (let entry = first; entry < end; entry += ENTRY_BYTES) {
    const key = rankAt(entry)
    takeNext(tables, digitOf(key, 0))
    takeNext(tables, DIGIT_VALUES + digitOf(key, 1))
    takeNext(tables, 2 * DIGIT_VALUES + digitOf(key, 2))
  }
}

function distribute(source: Entries, target: Entries, count: i32, counters: I32s, pass: i32): void {
  for (let digit = 0, before = 0; digit < DIGIT_VALUES; digit++) {
    const size = getI32(counters, digit)
    setI32(counters, digit, before)
    before += size
  }
  for (let index = 0; index < count; index++) {
    const entry = load<u64>(skip64(source, index))
    store<u64>(skip64(target, takeNext(counters, digitOf(rankOf(entry), pass))), entry)
  }
}

function sortByKey(first: Entries, end: Entries, tables: I32s): void {
  const count = countOf(first, end)
  if (count <= MOST_FOR_INSERTION) {
    insertionSort(first, end)
    return
  }
  if (isSorted(first, end)) return
  countDigits(first, end, tables)
  let source = first
  let target = skip32(tables, PASSES * DIGIT_VALUES)
  for (let pass = 0; pass < PASSES; pass++) {
    const counters = skip32(tables, pass * DIGIT_VALUES)
    if (getI32(counters, digitOf(rankAt(source), pass)) === count) continue
    distribute(source, target, count, counters, pass)
    const filled = target
    target = source
    source = filled
  }
  if (source !== first) copyEntries(first, source, end - first)
}

/** Fills the lists of columns `from` to `to`, in the order of the values' high halves. */
export function sortColumnsRoughly(
  from: i32,
  to: i32,
  columns: F64s,
  rowCount: i32,
  lists: I32s,
  scratch: F32s,
  scratchCount: i32,
): void {
  for (let feature = from; feature < to; feature++) {
    const column = columnOf(columns, rowCount, feature)
    const list = listOf(lists, rowCount, feature)
    for (let row = 0; row < rowCount; row++) {
      const highHalf = (orderedBits(getF64(column, row)) >> 32) << 32
      store<u64>(skip64(list, row), highHalf | u64(row))
    }
    sortByKey(list, skip64(list, rowCount), ownScratch(scratch, scratchCount))
  }
}

/** Sorts a run of equal high halves, ranks it from `firstRank` on, and returns the last rank given. */
function rankRun(first: Entries, end: Entries, column: F64s, firstRank: u32, tables: I32s): u32 {
  for (let entry = first; entry < end; entry += ENTRY_BYTES) {
    setRank(entry, u32(orderedBits(getF64(column, rowAt(entry)))))
  }
  sortByKey(first, end, tables)
  let rank = firstRank
  let previous = rankAt(first)
  for (let entry = first; entry < end; entry += ENTRY_BYTES) {
    const key = rankAt(entry)
    rank += u32(key !== previous)
    previous = key
    setRank(entry, rank)
  }
  return rank
}

/** Finishes what `sortColumnsRoughly` began, and numbers each column's distinct values from 0. */
export function rankColumns(
  from: i32,
  to: i32,
  columns: F64s,
  rowCount: i32,
  lists: I32s,
  scratch: F32s,
  scratchCount: i32,
): void {
  const tables = ownScratch(scratch, scratchCount)
  for (let feature = from; feature < to; feature++) {
    const column = columnOf(columns, rowCount, feature)
    let first = listOf(lists, rowCount, feature)
    const listEnd = skip64(first, rowCount)
    for (let rank: u32 = 0; first < listEnd; rank++) {
      let end = first + ENTRY_BYTES
      while (end < listEnd && rankAt(end) === rankAt(first)) end += ENTRY_BYTES
      if (end === first + ENTRY_BYTES) setRank(first, rank)
      else rank = rankRun(first, end, column, rank, tables)
      first = end
    }
  }
}
