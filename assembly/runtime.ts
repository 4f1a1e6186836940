import { U8s } from './lib/arrays'
import { setThreadIndex } from './lib/thread'

export function becomeThread(index: i32): void {
  setThreadIndex(index)
}

/** The first address past the module's own constants. */
export function constantsEnd(): i32 {
  return i32(__heap_base)
}

/** Zeroes a range of 64-byte lines, faster than a typed array's `fill` does on shared memory. */
export function clearLines(from: i32, to: i32, bytes: U8s): void {
  memory.fill(bytes + (usize(from) << 6), 0, usize(to - from) << 6)
}
