// Arrays are raw addresses. In a kernel's signature, these aliases tell the build which typed block to ask for.
// A matrix is row-major float32. Its `stride` is a multiple of 4 and its row count is rounded up to a multiple
// of 8, with zeros in the padding, so that vector loops need no remainder.

export type F32s = usize
export type F64s = usize
export type I32s = usize
export type U16s = usize
export type U8s = usize

/** The address `count` 4-byte items further on. */
// @inline
export function skip32(array: usize, count: i32): usize {
  return array + (usize(count) << 2)
}

/** The address `count` 8-byte items further on. */
// @inline
export function skip64(array: usize, count: i32): usize {
  return array + (usize(count) << 3)
}

// @inline
export function rowOf(matrix: F32s, stride: i32, row: i32): F32s {
  return skip32(matrix, row * stride)
}

// @inline
export function getF32(array: F32s, index: i32): f32 {
  return load<f32>(skip32(array, index))
}

// @inline
export function setF32(array: F32s, index: i32, value: f32): void {
  store<f32>(skip32(array, index), value)
}

// @inline
export function getF64(array: F64s, index: i32): f64 {
  return load<f64>(skip64(array, index))
}

// @inline
export function setF64(array: F64s, index: i32, value: f64): void {
  store<f64>(skip64(array, index), value)
}

// @inline
export function getI32(array: I32s, index: i32): i32 {
  return load<i32>(skip32(array, index))
}

// @inline
export function setI32(array: I32s, index: i32, value: i32): void {
  store<i32>(skip32(array, index), value)
}

/** Four 4-byte items, starting at `index`. */
// @inline
export function getFour(array: usize, index: i32): v128 {
  return v128.load(skip32(array, index))
}

// @inline
export function setFour(array: usize, index: i32, value: v128): void {
  v128.store(skip32(array, index), value)
}
