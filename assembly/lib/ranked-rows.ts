// A ranked list holds one feature's rows in ascending order of value, with the missing ones last.
// An entry is 8 bytes: the row, then its rank.
// Equal values share a rank, so a search for splits never reads the values. While sorting, the rank is a sort key.
// The lists of all features lie end to end, as do the float64 columns they come from.
import { F64s, skip64 } from './arrays'

export type Entries = usize
export const ENTRY_BYTES: usize = 8
const RANK_OFFSET: usize = 4

// @inline
export function listOf(lists: Entries, rowCount: i32, feature: i32): Entries {
  return skip64(lists, feature * rowCount)
}

// @inline
export function columnOf(columns: F64s, rowCount: i32, feature: i32): F64s {
  return skip64(columns, feature * rowCount)
}

// @inline
export function rowAt(entry: Entries): i32 {
  return load<i32>(entry)
}

// @inline
export function rankAt(entry: Entries): u32 {
  return load<u32>(entry, RANK_OFFSET)
}

// @inline
export function setRank(entry: Entries, rank: u32): void {
  store<u32>(entry, rank, RANK_OFFSET)
}

// @inline
export function rankOf(whole: u64): u32 {
  return u32(whole >> 32)
}

// @inline
export function countOf(first: Entries, end: Entries): i32 {
  return i32((end - first) / ENTRY_BYTES)
}

/** Whether the sorted entries from `first` up to `end` hold more than one value. */
// @inline
export function varies(first: Entries, end: Entries): bool {
  return rankAt(first) !== rankAt(end - ENTRY_BYTES)
}

/** `memory.copy` leaves WASM for a slow routine when memory is shared. */
// @inline
export function copyEntries(target: Entries, source: Entries, bytes: usize): void {
  let offset: usize = 0
  for (; offset + 2 * ENTRY_BYTES <= bytes; offset += 2 * ENTRY_BYTES) {
    v128.store(target + offset, v128.load(source + offset))
  }
  if (offset < bytes) store<u64>(target + offset, load<u64>(source + offset))
}
