// Each thread has its own instance of the module, and so its own copy of this global.
let index: i32 = 0

export function setThreadIndex(value: i32): void {
  index = value
}

/** This thread's part of a block made by `Workspace.scratch`, where each part has `count` 4-byte items. */
// @inline
export function ownScratch(scratch: usize, count: i32): usize {
  // Parts start on separate cache lines.
  return scratch + usize(index) * ((usize(count) * 4 + 63) & ~63)
}
