import { U8s } from './lib/arrays'
import { setThreadIndex } from './lib/thread'

export function becomeThread(index: i32): void {
  setThreadIndex(index)
}

/** The first address past the module's own constants. */
export function heapStart(): i32 {
  return i32(__heap_base)
}

/** Faster than a typed array's `fill` on shared memory. */
export function clearBytes(bytes: U8s, count: u32): void {
  memory.fill(bytes, 0, count)
}
