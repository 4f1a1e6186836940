// One thread's tree in the making. All that it knows is in this record, so it can stop between any two steps.
import { F64s, I32s, skip32 } from './arrays'
import { Entries } from './ranked-rows'

const MOST_RANKS_BY_ROW = 1 << 20

/**
 * In a small table a row's ranks lie together, so that a cache line or two serve every trial in a branch. In a large
 * one each feature's do, so that a trial reads from no more than fits in the cache.
 */
// @inline
export function rowStride(rowCount: i32, featureCount: i32): i32 {
  return rowCount * featureCount <= MOST_RANKS_BY_ROW ? featureCount : 1
}

// @inline
export function firstRankOf(ranks: I32s, rowCount: i32, featureCount: i32, feature: i32): I32s {
  return skip32(ranks, rowStride(rowCount, featureCount) > 1 ? feature : feature * rowCount)
}

export class Grower {
  randomState: u64 = 0
  /** A `Problem`. */
  record: usize = 0
  /** Each row's rank in each feature, laid out as `rowStride` says. 0 if thresholds are drawn at random. */
  ranks: I32s = 0
  /** How many rows the bootstrap draws, or 0 to use every row once. */
  draws: i32 = 0
  /** Running totals of the rows' chances of being drawn, or 0 if they are equal. */
  chances: F64s = 0
  featuresToDraw: i32 = 0
  maxDepth: i32 = 0
  leastToSplit: i32 = 0
  /** 0 for no limit. */
  maxLeaves: i32 = 0
  /** For each unit of the root's weight. */
  leastGain: f64 = 0

  /** The tree's rows. Each node's are together. */
  entries: Entries = 0
  /** The present node's rows as the feature being tried orders them, and as the best so far did. */
  tried: Entries = 0
  best: Entries = 0
  spare: Entries = 0
  /** The features, with those drawn for the present node first. */
  features: I32s = 0
  counters: I32s = 0
  scratch: usize = 0
  nodes: usize = 0
  /** A binary heap of the leaves that have a split. */
  buds: I32s = 0
  capacity: i32 = 0

  nodeCount: i32 = 0
  budCount: i32 = 0
  /** The node whose split is being sought. All before it have been searched. */
  present: i32 = 0
  drawn: i32 = 0
  anyVaries: bool = false
  triedCut: Entries = 0
  bestCut: Entries = 0
}

/** SplitMix64 (G. Steele, D. Lea and C. Flood, 2014). */
// @inline
export function randomBits(grower: Grower): u64 {
  let bits = (grower.randomState += 0x9e3779b97f4a7c15)
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb
  return bits ^ (bits >> 31)
}

/** In [0, 1). */
// @inline
export function randomShare(grower: Grower): f64 {
  return f64(i64(randomBits(grower) >> 11)) * (f64.EPSILON / 2)
}

// @inline
export function randomBelow(grower: Grower, bound: i32): i32 {
  return i32(randomShare(grower) * f64(bound))
}
