// The records that the tree kernels share. They are laid over blocks that the caller owns, and never allocated here.
import { F64s, getF64, getI32, I32s, skip64, U16s } from './arrays'
import { Entries, rowAt } from './ranked-rows'

export enum Criterion {
  Gini = 0,
  Entropy = 1,
  SquaredError = 2,
}

export const NO_GAIN: f64 = -1
export const LEAF = -1
/** A set of categories has a bit for each of 256 codes. */
export const SET_BYTES: usize = 32

/** What one tree learns from. */
export class Problem {
  columns: F64s = 0
  rowCount: i32 = 0
  featureCount: i32 = 0
  /** For each feature, how many codes it has, or 0 if it is an amount. */
  categoryCounts: I32s = 0
  /** For each feature, the rank of a missing value, or −1 if it has none. */
  missingRanks: I32s = 0
  criterion: i32 = 0
  /** 0 for amounts. */
  classCount: i32 = 0
  classes: U16s = 0
  entropyTerms: F64s = 0
  amounts: F64s = 0
  residuals: F64s = 0
  /** How often a bootstrap drew each row, or 0 without one. */
  repeats: I32s = 0
  /** Multiples of one power of two, so that their sums are exact. 0 without them; never together with `repeats`. */
  weights: F64s = 0
  /** On each side of a split. */
  leastRows: i32 = 0
  /** The items in a node's value: one for each class, or one. */
  width: i32 = 0
  nodeBytes: usize = 0
}

/**
 * src/compute/node-records.ts reads the fields up to `depth`, and sizes the tail that follows the last: the set of
 * categories that go left, the value, the exact sums behind the value, and those sums as whole numbers.
 */
export class Node {
  weight: f64 = 0
  impurity: f64 = 0
  /** The fall in weight × impurity at its split. */
  gain: f64 = 0
  threshold: f64 = 0
  /** Its rows are the entries `start` to `end` of a list, and those of its right child begin at `middle`. */
  start: i32 = 0
  middle: i32 = 0
  end: i32 = 0
  feature: i32 = 0
  missingGoLeft: i32 = 0
  asksCategory: i32 = 0
  isMixed: i32 = 0
  left: i32 = 0
  depth: i32 = 0
  /** What its scans start from: Σ count², Σ count × log₂ count, or the total of the residuals. */
  base: f64 = 0
  /** Residuals are distances times this. */
  scale: f64 = 0
  /** The highest gain that a feature has reached so far. Threads share it, and any such value is safe. */
  record: f64 = 0
}

// @inline
export function nodeAt(problem: Problem, nodes: usize, index: i32): Node {
  return changetype<Node>(nodes + usize(index) * problem.nodeBytes)
}

// @inline
export function setOf(node: Node): I32s {
  return changetype<usize>(node) + offsetof<Node>()
}

// @inline
export function valuesOf(node: Node): F64s {
  return setOf(node) + SET_BYTES
}

/** Each class's weight, or the total of the residuals. */
// @inline
export function sumsOf(problem: Problem, node: Node): F64s {
  return skip64(valuesOf(node), problem.width)
}

/** Only without `weights`. There is room to read them four at a time. */
// @inline
export function countsOf(problem: Problem, node: Node): I32s {
  return skip64(valuesOf(node), 2 * problem.width)
}

// @inline
export function classOf(classes: U16s, entry: Entries): i32 {
  return i32(load<u16>(classes + (usize(rowAt(entry)) << 1)))
}

// @inline
export function repeatsOf(repeats: I32s, entry: Entries): i32 {
  return repeats ? getI32(repeats, rowAt(entry)) : 1
}

// @inline
export function weightOf(weights: F64s, repeats: I32s, entry: Entries): f64 {
  return weights ? getF64(weights, rowAt(entry)) : f64(repeatsOf(repeats, entry))
}

// @inline
export function isInSet(set: I32s, code: i32): i32 {
  return (getI32(set, code >> 5) >>> code) & 1
}
