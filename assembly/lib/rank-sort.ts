// Sorts one node's rows by a feature. A forest's node tries few features, so that costs less than keeping every list sorted.
import { getFour, getI32, I32s, setFour, setI32, skip32, skip64 } from './arrays'
import { Entries, ENTRY_BYTES, rankOf, rowAt } from './ranked-rows'

const PLACE_BITS = 6
const MOST_TO_COUNT = 1 << PLACE_BITS
const MOST_ROWS_TO_COUNT = 1 << (31 - PLACE_BITS)
const DIGIT_BITS = 8
const DIGIT_VALUES = 1 << DIGIT_BITS

/** Gives an entry its row's rank, and returns the rank. */
// @inline
function takeRank(entry: Entries, ranks: I32s, stride: i32): i32 {
  const row = rowAt(entry)
  const rank = getI32(ranks, row * stride)
  store<u64>(entry, (u64(u32(rank)) << 32) | u64(u32(row)))
  return rank
}

/** Each entry's place is the number of keys below its own. That has no branches, and counts for eight at a time. */
function sortFew(entries: Entries, count: i32, ranks: I32s, stride: i32, sorted: Entries, keys: I32s): bool {
  const places = skip32(keys, MOST_TO_COUNT)
  const firstRank = takeRank(entries, ranks, stride)
  let differing = 0
  for (let index = 0; index < count; index++) {
    const rank = takeRank(skip64(entries, index), ranks, stride)
    differing |= rank ^ firstRank
    setI32(keys, index, (rank << PLACE_BITS) | index)
  }
  if (differing === 0) return false
  const end = skip32(keys, count)
  for (let index = 0; index < count; index += 8) {
    const early = getFour(keys, index)
    const late = getFour(keys, index + 4)
    let belowEarly = i32x4.splat(0)
    let belowLate = i32x4.splat(0)
    for (let key = keys; key < end; key += 4) {
      const other = v128.load32_splat(key)
      belowEarly = i32x4.sub(belowEarly, i32x4.gt_s(early, other))
      belowLate = i32x4.sub(belowLate, i32x4.gt_s(late, other))
    }
    setFour(places, index, belowEarly)
    setFour(places, index + 4, belowLate)
  }
  for (let index = 0; index < count; index++)
    store<u64>(skip64(sorted, getI32(places, index)), load<u64>(skip64(entries, index)))
  return true
}

// @inline
function counterOf(counters: I32s, rank: u32, shift: u32): I32s {
  return skip32(counters, i32(rank >> shift) & (DIGIT_VALUES - 1))
}

/** Counters count in bytes, so that their running totals are addresses. Returns the value before. */
// @inline
function advance(counter: I32s): Entries {
  const before = load<Entries>(counter)
  store<Entries>(counter, before + ENTRY_BYTES)
  return before
}

// @inline
function clearCounters(counters: I32s, count: i32): void {
  for (let digit = 0; digit < count; digit += 8) {
    setFour(counters, digit, i32x4.splat(0))
    setFour(counters, digit + 4, i32x4.splat(0))
  }
}

/** One pass of a radix sort, on a digit that has been counted. */
function distribute(source: Entries, end: Entries, shift: u32, target: Entries, counters: I32s): void {
  const zero = i32x4.splat(0)
  let before = i32x4.splat(i32(target))
  for (let digit = 0; digit < DIGIT_VALUES; digit += 4) {
    const sizes = getFour(counters, digit)
    const pairs = i32x4.add(sizes, v128.shuffle<i32>(zero, sizes, 3, 4, 5, 6))
    const totals = i32x4.add(before, i32x4.add(pairs, v128.shuffle<i32>(zero, pairs, 2, 3, 4, 5)))
    setFour(counters, digit, i32x4.sub(totals, sizes))
    before = v128.shuffle<i32>(totals, totals, 3, 3, 3, 3)
  }
  for (let entry = source; entry < end; entry += ENTRY_BYTES) {
    const whole = load<u64>(entry)
    store<u64>(advance(counterOf(counters, rankOf(whole), shift)), whole)
  }
}

/**
 * Gives `count` entries their rows' ranks, which lie `stride` apart, and returns whether those vary. If so, `sorted`
 * gets them in order. `spare` has room for as many, and `counters` for 512. Every rank is below `rowCount`.
 */
export function sortByRank(
  entries: Entries,
  count: i32,
  ranks: I32s,
  stride: i32,
  rowCount: i32,
  sorted: Entries,
  spare: Entries,
  counters: I32s,
): bool {
  if (count <= MOST_TO_COUNT && rowCount <= MOST_ROWS_TO_COUNT)
    return sortFew(entries, count, ranks, stride, sorted, counters)
  const end = skip64(entries, count)
  const later = skip32(counters, DIGIT_VALUES)
  const firstRank = takeRank(entries, ranks, stride)
  let differing = 0
  clearCounters(counters, 2 * DIGIT_VALUES)
  // A loop of its own keeps more of these cache misses in flight.
  for (let entry = entries; entry < end; entry += ENTRY_BYTES)
    differing |= takeRank(entry, ranks, stride) ^ firstRank
  for (let entry = entries; entry < end; entry += ENTRY_BYTES) {
    const rank = rankOf(load<u64>(entry))
    advance(counterOf(counters, rank, 0))
    advance(counterOf(later, rank, DIGIT_BITS))
  }
  const passes = (32 - clz(differing) + DIGIT_BITS - 1) / DIGIT_BITS
  for (let pass = 0, source = entries; pass < passes; pass++) {
    const shift = pass * DIGIT_BITS
    const target = (passes - pass) & 1 ? sorted : spare
    if (pass > 1) {
      clearCounters(later, DIGIT_VALUES)
      for (let entry = entries; entry < end; entry += ENTRY_BYTES)
        advance(counterOf(later, rankOf(load<u64>(entry)), shift))
    }
    distribute(source, skip64(source, count), shift, target, pass === 0 ? counters : later)
    source = target
  }
  return passes > 0
}
