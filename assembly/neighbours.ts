// Exact nearest neighbours by brute force. The fast scores of lib/distance-tile only rule targets out, with room
// for their rounding error; every target that might be a winner is measured by subtraction.
// Each query has a shortlist: a count, the ranked item to beat, then room for twice the neighbours wanted.
import { F32s, getFour, I32s, rowOf, setF32, setI32, skip32, skip64 } from './lib/arrays'
import { PANEL_WIDTH, panelAt, scoreFourPoints, scoreTolerance } from './lib/distance-tile'
import { getRanked, ranked, rankedRow, rankedValue, selectRanked, setRanked, sortRanked } from './lib/ranked'
import { ownScratch } from './lib/thread'
import { squaredDistance, squaredNorm } from './lib/vectors'

const COUNT = 0
const TO_BEAT = 1
const FIRST = 2
// A prime above any tile count. Stepping by it visits every tile, and spares sorted data from offering
// ever nearer targets.
const TILE_STEP: u64 = 2654435761

// @inline
function shortlistAt(shortlists: usize, wanted: i32, index: i32): usize {
  return skip64(shortlists, index * (FIRST + 2 * wanted))
}

// @inline
function offer(shortlist: usize, wanted: i32, item: i64): void {
  let count = i32(getRanked(shortlist, COUNT))
  setRanked(shortlist, FIRST + count, item)
  count += i32(item < getRanked(shortlist, TO_BEAT))
  if (count === 2 * wanted) {
    selectRanked(shortlist, FIRST, FIRST + count, FIRST + wanted - 1)
    setRanked(shortlist, TO_BEAT, getRanked(shortlist, FIRST + wanted - 1))
    count = wanted
  }
  setRanked(shortlist, COUNT, count)
}

/** No target with a higher score can get on the shortlist. NaN, which rules out nothing, until it first fills. */
// @inline
function scoreLimit(shortlist: usize, query: F32s, columns: i32, stride: i32): f32 {
  const reach = rankedValue(getRanked(shortlist, TO_BEAT))
  const norm = squaredNorm(query, stride)
  // |t|² is at most 2 |p|² + 2 |p − t|².
  return (reach - norm + scoreTolerance(columns, 3 * norm + 3 * reach)) / 2
}

/** A bit for each of 32 scores, set unless it is above the limit. */
// @inline
function withinLimit(scores: F32s, limit: v128): u32 {
  return ~(aboveLimit(scores, limit) | (aboveLimit(skip32(scores, 16), limit) << 16))
}

// @inline
function aboveLimit(scores: F32s, limit: v128): u32 {
  const low = i16x8.narrow_i32x4_s(f32x4.gt(getFour(scores, 0), limit), f32x4.gt(getFour(scores, 4), limit))
  const high = i16x8.narrow_i32x4_s(f32x4.gt(getFour(scores, 8), limit), f32x4.gt(getFour(scores, 12), limit))
  return i8x16.bitmask(i8x16.narrow_i16x8_s(low, high))
}

/**
 * Writes `wanted` targets for each query from `firstQuery + from` on, nearest first, with squared distances.
 * With `skipOwnRow`, the queries are the targets and none is its own neighbour. `firstQuery + from` is a multiple
 * of 4. `scratch` has `scratchCount` items a thread: four rows of scores for `tilePanels` panels, then shortlists.
 */
export function findNeighbours(
  from: i32,
  to: i32,
  firstQuery: i32,
  queries: F32s,
  targets: F32s,
  panels: F32s,
  targetCount: i32,
  columns: i32,
  stride: i32,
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
  const shortlists = skip32(tile, 4 * tileSize)
  for (let index = 0; index < to - from; index++) {
    setRanked(shortlistAt(shortlists, wanted, index), COUNT, 0)
    setRanked(shortlistAt(shortlists, wanted, index), TO_BEAT, I64.MAX_VALUE)
  }

  for (let visit = 0; visit < tileCount; visit++) {
    const firstTarget = i32((u64(visit) * TILE_STEP) % u64(tileCount)) * tileSize
    const size = min(tileSize, targetCount - firstTarget)
    const panelCount = (size + PANEL_WIDTH - 1) / PANEL_WIDTH
    const firstPanel = panelAt(panels, columns, firstTarget / PANEL_WIDTH)
    for (let index = 0; index < to - from; index++) {
      const row = firstQuery + from + index
      const query = rowOf(queries, stride, row)
      if (index % 4 === 0) {
        const second = rowOf(query, stride, 1)
        const third = rowOf(query, stride, 2)
        scoreFourPoints(query, second, third, rowOf(query, stride, 3), columns, firstPanel, panelCount, tile)
      }
      const scores = rowOf(tile, panelCount * PANEL_WIDTH, index % 4)
      const shortlist = shortlistAt(shortlists, wanted, index)
      const limit = f32x4.splat(scoreLimit(shortlist, query, columns, stride))
      for (let offset = 0; offset < size; offset += 32) {
        for (let hopefuls = withinLimit(skip32(scores, offset), limit); hopefuls; hopefuls &= hopefuls - 1) {
          const target = firstTarget + offset + i32(ctz(hopefuls))
          if (target >= targetCount || (skipOwnRow && target === row)) continue
          const distance = squaredDistance(query, rowOf(targets, stride, target), stride)
          offer(shortlist, wanted, ranked(distance, target))
        }
      }
    }
  }

  for (let index = 0; index < to - from; index++) {
    const shortlist = shortlistAt(shortlists, wanted, index)
    selectRanked(shortlist, FIRST, FIRST + i32(getRanked(shortlist, COUNT)), FIRST + wanted - 1)
    sortRanked(shortlist, FIRST, FIRST + wanted)
    const out = (firstQuery + from + index) * wanted
    for (let rank = 0; rank < wanted; rank++) {
      const item = getRanked(shortlist, FIRST + rank)
      setI32(rows, out + rank, rankedRow(item))
      setF32(squaredDistances, out + rank, rankedValue(item))
    }
  }
}
