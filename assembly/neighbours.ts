// Exact nearest neighbours by brute force. The fast scores of lib/rounded-tile only rule targets out, with room
// for their rounding error; every target that might be a winner is measured by subtraction.
import { F32s, getFour, I32s, rowOf, setF32, setI32, skip32, skip64 } from './lib/arrays'
import { PANEL_WIDTH, panelAt } from './lib/distance-tile'
import { getRanked, ranked, rankedRow, rankedValue, selectRanked, setRanked, sortRanked } from './lib/ranked'
import { roundRow, scoreFourRounded, scoreLimit } from './lib/rounded-tile'
import { ownScratch } from './lib/thread'
import { squaredDistance } from './lib/vectors'

// Byte offsets in a query's shortlist. It has room for twice the neighbours wanted: the nearest so far, as ranked
// items, then rows waiting to be measured. No target with a score above the limit can get on it.
const COUNT: usize = 0
const SCORE_LIMIT: usize = 4
const TO_BEAT: usize = 8
const ROUNDED_NORM: usize = 16
const ITEMS: usize = 24
const NOTHING_TO_BEAT = I64.MAX_VALUE
// A prime above any tile count. Stepping by it visits every tile, and spares sorted data from offering
// ever nearer targets.
const TILE_STEP: u64 = 2654435761

// @inline
function shortlistAt(shortlists: usize, wanted: i32, index: i32): usize {
  return shortlists + usize(index) * skip64(ITEMS, 2 * wanted)
}

/**
 * Measures the rows that are waiting, keeps the nearest `wanted` and tightens the score limit. Measuring them
 * together lets their cache misses overlap.
 */
function settle(shortlist: usize, wanted: i32, query: F32s, targets: F32s, stride: i32, scale: f64): void {
  const items = shortlist + ITEMS
  const toBeat = load<i64>(shortlist, TO_BEAT)
  let kept = toBeat === NOTHING_TO_BEAT ? 0 : wanted
  for (let index = kept, count = load<i32>(shortlist, COUNT); index < count; index++) {
    const target = rankedRow(getRanked(items, index))
    const item = ranked(squaredDistance(query, rowOf(targets, stride, target), stride), target)
    setRanked(items, kept, item)
    kept += i32(item < toBeat)
  }
  store<i32>(shortlist, wanted, COUNT)
  if (kept === wanted && toBeat !== NOTHING_TO_BEAT) return
  selectRanked(items, 0, kept, wanted - 1)
  const farthest = getRanked(items, wanted - 1)
  store<i64>(shortlist, farthest, TO_BEAT)
  const norm = load<i32>(shortlist, ROUNDED_NORM)
  store<i32>(shortlist, scoreLimit(rankedValue(farthest), norm, stride, scale), SCORE_LIMIT)
}

/** A bit for each of 32 scores, set unless it is above the limit. */
// @inline
function withinLimit(scores: I32s, limit: v128): u32 {
  return ~(aboveLimit(scores, limit) | (aboveLimit(skip32(scores, 16), limit) << 16))
}

// @inline
function aboveLimit(scores: I32s, limit: v128): u32 {
  const low = i16x8.narrow_i32x4_s(
    i32x4.gt_s(getFour(scores, 0), limit),
    i32x4.gt_s(getFour(scores, 4), limit),
  )
  const high = i16x8.narrow_i32x4_s(
    i32x4.gt_s(getFour(scores, 8), limit),
    i32x4.gt_s(getFour(scores, 12), limit),
  )
  return i8x16.bitmask(i8x16.narrow_i16x8_s(low, high))
}

/** Packs a range of panels. A row has `pairs` pairs of columns. */
export function roundTargets(
  from: i32,
  to: i32,
  targets: F32s,
  pairs: i32,
  stride: i32,
  scale: f64,
  panels: I32s,
): void {
  for (let row = from * PANEL_WIDTH; row < to * PANEL_WIDTH; row++) {
    const lane = skip32(panelAt(panels, pairs, row / PANEL_WIDTH), row % PANEL_WIDTH)
    const words = skip32(lane, PANEL_WIDTH)
    store<i32>(lane, roundRow(rowOf(targets, stride, row), pairs, -scale, words, PANEL_WIDTH) / 2)
  }
}

/**
 * Writes `wanted` targets for each query from `firstQuery + from` on, nearest first, with squared distances.
 * With `skipOwnRow`, the queries are the targets and none is its own neighbour. `firstQuery + from` is a multiple
 * of 4. `scratch` has `scratchCount` items a thread: four rows of scores for `tilePanels` panels, the rounded
 * queries in fours, then shortlists.
 */
export function findNeighbours(
  from: i32,
  to: i32,
  firstQuery: i32,
  queries: F32s,
  targets: F32s,
  panels: I32s,
  targetCount: i32,
  pairs: i32,
  stride: i32,
  scale: f64,
  skipOwnRow: bool,
  wanted: i32,
  tilePanels: i32,
  rows: I32s,
  squaredDistances: F32s,
  scratch: F32s,
  scratchCount: i32,
): void {
  const tileSize = tilePanels * PANEL_WIDTH
  const tileCount = (targetCount + tileSize - 1) / tileSize
  const tile = ownScratch(scratch, scratchCount)
  const rounded = skip32(tile, 4 * tileSize)
  const shortlists = skip32(rounded, ((to - from + 3) & ~3) * pairs)
  for (let index = 0; index < to - from; index++) {
    const shortlist = shortlistAt(shortlists, wanted, index)
    store<i32>(shortlist, 0, COUNT)
    store<i32>(shortlist, I32.MAX_VALUE, SCORE_LIMIT)
    const words = skip32(rounded, (index & ~3) * pairs + (index & 3))
    const query = rowOf(queries, stride, firstQuery + from + index)
    store<i32>(shortlist, roundRow(query, pairs, scale, words, 4), ROUNDED_NORM)
    store<i64>(shortlist, NOTHING_TO_BEAT, TO_BEAT)
  }

  for (let visit = 0; visit < tileCount; visit++) {
    const firstTarget = i32((u64(visit) * TILE_STEP) % u64(tileCount)) * tileSize
    const size = min(tileSize, targetCount - firstTarget)
    const panelCount = (size + PANEL_WIDTH - 1) / PANEL_WIDTH
    const firstPanel = panelAt(panels, pairs, firstTarget / PANEL_WIDTH)
    for (let index = 0; index < to - from; index++) {
      const row = firstQuery + from + index
      const query = rowOf(queries, stride, row)
      if (index % 4 === 0)
        scoreFourRounded(skip32(rounded, index * pairs), pairs, firstPanel, panelCount, tile)
      const scores = rowOf(tile, panelCount * PANEL_WIDTH, index % 4)
      const shortlist = shortlistAt(shortlists, wanted, index)
      const limit = v128.load32_splat(shortlist, SCORE_LIMIT)
      for (let offset = 0; offset < size; offset += 32) {
        for (let hopefuls = withinLimit(skip32(scores, offset), limit); hopefuls; hopefuls &= hopefuls - 1) {
          const target = firstTarget + offset + i32(ctz(hopefuls))
          if (target >= targetCount || (skipOwnRow && target === row)) continue
          const count = load<i32>(shortlist, COUNT)
          setRanked(shortlist + ITEMS, count, target)
          store<i32>(shortlist, count + 1, COUNT)
          if (count + 1 === 2 * wanted) settle(shortlist, wanted, query, targets, stride, scale)
        }
      }
    }
  }

  for (let index = 0; index < to - from; index++) {
    const shortlist = shortlistAt(shortlists, wanted, index)
    const row = firstQuery + from + index
    settle(shortlist, wanted, rowOf(queries, stride, row), targets, stride, scale)
    sortRanked(shortlist + ITEMS, 0, wanted)
    const out = row * wanted
    for (let rank = 0; rank < wanted; rank++) {
      const item = getRanked(shortlist + ITEMS, rank)
      setI32(rows, out + rank, rankedRow(item))
      setF32(squaredDistances, out + rank, rankedValue(item))
    }
  }
}
