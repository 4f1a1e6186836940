// A histogram has a row of bins for each feature, `binStride` bins apart. A feature's last bin is for missing values.
// A bin is two 64-bit integers: the sums of gradients and of hessians in fixed point, shifted up by `countBits`, with
// the count of rows in the bits that this frees under the hessian. One vector addition therefore adds a row. Integer
// sums are exact, so neither the threads' order nor subtracting one histogram from another changes a bit.
import { I32s, skip32 } from './arrays'

export const BIN_BYTES: usize = 16

// Byte offsets in the four integers that describe a feature.
/** Without the bin for missing values. */
export const BIN_COUNT: usize = 0
export const IS_CATEGORY: usize = 4
export const HAS_MISSING: usize = 8
/** A bit for each of the two nodes being searched, set if it may not use the feature. */
export const BARRED: usize = 12

// A thread's scratch starts with the number of the last pass that it took part in. Its own histogram follows.
export const OWN_HISTOGRAM: usize = 64

// @inline
export function traitsOf(traits: I32s, feature: i32): I32s {
  return skip32(traits, 4 * feature)
}

// @inline
export function binAt(bins: usize, index: i32): usize {
  return bins + usize(index) * BIN_BYTES
}
