// Sorts one node's rows by a feature. A forest's node tries few features, so that costs less than keeping every list sorted.
import { getFour, getI32, I32s, setFour, setI32, skip32, skip64 } from './arrays'
import { Entries, ENTRY_BYTES, rankOf, rowAt, setRank } from './ranked-rows'

const PLACE_BITS = 6
const MOST_TO_COUNT = 1 << PLACE_BITS
const WIDEST_DIGIT = 11

/** Each entry's place is the number of keys below its own. That has no branches, and counts for eight at a time. */
function sortFew(source: Entries, count: i32, lowest: u32, target: Entries, keys: I32s): void {
  const places = skip32(keys, MOST_TO_COUNT)
  for (let index = 0; index < count; index++) {
    setI32(keys, index, (i32(rankOf(load<u64>(skip64(source, index))) - lowest) << PLACE_BITS) | index)
  }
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
    store<u64>(skip64(target, getI32(places, index)), load<u64>(skip64(source, index)))
}

/** One pass of a radix sort, on `bits` bits of rank − lowest from `shift` up. */
function distribute(
  source: Entries,
  count: i32,
  lowest: u32,
  shift: u32,
  bits: i32,
  target: Entries,
  counters: I32s,
): void {
  const mask = (1 << bits) - 1
  const end = skip64(source, count)
  for (let digit = 0; digit <= mask; digit += 4) setFour(counters, digit, i32x4.splat(0))
  for (let entry = source; entry < end; entry += ENTRY_BYTES) {
    const counter = skip32(counters, i32((rankOf(load<u64>(entry)) - lowest) >> shift) & mask)
    store<u32>(counter, load<u32>(counter) + u32(ENTRY_BYTES))
  }
  for (let digit = 0, next = target; digit <= mask; digit++) {
    const bytes = usize(getI32(counters, digit))
    store<Entries>(skip32(counters, digit), next)
    next += bytes
  }
  for (let entry = source; entry < end; entry += ENTRY_BYTES) {
    const whole = load<u64>(entry)
    const counter = skip32(counters, i32((rankOf(whole) - lowest) >> shift) & mask)
    const place = load<Entries>(counter)
    store<u64>(place, whole)
    store<Entries>(counter, place + ENTRY_BYTES)
  }
}

/**
 * Gives `count` entries their rows' `ranks`, and returns whether those vary. If so, `sorted` gets them in order.
 * `spare` has room for as many, and `counters` for 2,048.
 */
export function sortByRank(
  entries: Entries,
  count: i32,
  ranks: I32s,
  sorted: Entries,
  spare: Entries,
  counters: I32s,
): bool {
  let lowest = u32.MAX_VALUE
  let highest: u32 = 0
  for (let entry = entries, end = skip64(entries, count); entry < end; entry += ENTRY_BYTES) {
    const rank = u32(getI32(ranks, rowAt(entry)))
    setRank(entry, rank)
    lowest = min(lowest, rank)
    highest = max(highest, rank)
  }
  if (lowest === highest) return false
  const bits = 32 - i32(clz(highest - lowest))
  if (count <= MOST_TO_COUNT && bits + PLACE_BITS < 32) {
    sortFew(entries, count, lowest, sorted, counters)
    return true
  }
  // A pass costs about as much for each counter as for each entry.
  const widest = min(WIDEST_DIGIT, 33 - clz(count))
  const passes = (bits + widest - 1) / widest
  const digitBits = (bits + passes - 1) / passes
  for (let pass = 0, source = entries; pass < passes; pass++) {
    const target = (passes - pass) & 1 ? sorted : spare
    distribute(source, count, lowest, pass * digitBits, digitBits, target, counters)
    source = target
  }
  return true
}
