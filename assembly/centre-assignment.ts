// Each point's nearest centre, skipping the groups of centres that bounds rule out (Y. Ding and others, "Yinyang
// k-means", 2015). `upper` bounds the distance to the point's own centre, and `lower` the distance to any other in each
// group. At first every label is −1: no point has a centre or bounds.
import { F32s, getF32, getI32, I32s, rowOf, setF32, setFour, setI32, skip32 } from './lib/arrays'
import { PANEL_WIDTH, panelAt, storeEight } from './lib/distance-tile'
import {
  DOUBT_ITEMS,
  GROUPS,
  LOWEST,
  MOST_GROUPS,
  NORM,
  PLACE,
  ROW,
  RUNNER_UP,
  searchGroup,
  UPPER,
} from './lib/doubts'
import { ownScratch } from './lib/thread'
import { addSquaredGap, squaredDistancesToFour, sumsOfLanes } from './lib/vectors'

// Keeps the bounds true in spite of float32 rounding.
const BOUND_SLACK: f32 = 1.00001

/** The nearest centre by subtraction. A tie goes to the first. */
function nearestExactly(point: F32s, centres: F32s, centreCount: i32, stride: i32, distances: F32s): i32 {
  for (let centre = 0; centre < centreCount; centre += 4)
    setFour(distances, centre, squaredDistancesToFour(point, rowOf(centres, stride, centre), stride))
  let nearest = 0
  for (let centre = 1; centre < centreCount; centre++)
    if (getF32(distances, centre) < getF32(distances, nearest)) nearest = centre
  return nearest
}

/** Of a point's 8 `bounds`, those within `reach`, as bits. */
// @inline
function groupsWithin(bounds: F32s, reach: f32): i32 {
  const reaches = f32x4.splat(reach)
  const both = i16x8.narrow_i32x4_s(
    f32x4.le(v128.load(bounds), reaches),
    f32x4.le(v128.load(bounds, 16), reaches),
  )
  return i16x8.bitmask(both)
}

/**
 * `panels` has the centres group by group, `groupPanels` panels to a group, and `placed` says which centre is in each
 * place. `groupOf` is each centre's group. `moves` holds how far each centre has gone since the last call, and
 * `groupMoves` the most in each group. `lower` has 8 items a point; the spare ones
 * are infinite. `norms` are the points' squared norms.
 * `scratch` has `scratchCount` items a thread: 4 for each place, and 9 for each row of a chunk, plus 3.
 */
export function assignCentres(
  from: i32,
  to: i32,
  points: F32s,
  columns: i32,
  stride: i32,
  norms: F32s,
  centres: F32s,
  centreCount: i32,
  panels: F32s,
  groupPanels: i32,
  placed: I32s,
  groupOf: I32s,
  moves: F32s,
  groupMoves: F32s,
  labels: I32s,
  upper: F32s,
  lower: F32s,
  scratch: F32s,
  scratchCount: i32,
): void {
  const panelCount = (centreCount + PANEL_WIDTH - 1) / PANEL_WIDTH
  const groupCount = (panelCount + groupPanels - 1) / groupPanels
  const allGroups = (1 << groupCount) - 1
  const tile = ownScratch(scratch, scratchCount)
  const doubts = skip32(tile, 4 * PANEL_WIDTH * panelCount)
  const list = rowOf(doubts, DOUBT_ITEMS, to - from)
  const suspects = loosenBounds(from, to, labels, upper, lower, moves, groupMoves, list)

  // The true distance to its own centre settles some points, and rules out some groups for the others.
  measureOwnDistances(list, suspects, points, centres, stride, labels, upper)
  const end = recordDoubts(list, suspects, labels, upper, lower, allGroups, groupOf, norms, doubts)
  for (let group = 0; group < groupCount; group++) {
    const first = group * groupPanels
    const own = panelAt(panels, columns, first)
    const width = min(groupPanels, panelCount - first) * PANEL_WIDTH
    searchGroup(
      doubts,
      end,
      group,
      points,
      columns,
      stride,
      own,
      first * PANEL_WIDTH,
      width,
      lower,
      list,
      tile,
    )
  }

  for (let doubt = doubts; doubt < end; doubt = skip32(doubt, DOUBT_ITEMS)) {
    const row = load<i32>(doubt, ROW)
    const label = getI32(placed, load<i32>(doubt, PLACE))
    const group = getI32(groupOf, label)
    const bounds = rowOf(lower, MOST_GROUPS, row)
    const farthest = load<f32>(doubt, UPPER)
    const runnerUp = load<f32>(doubt, RUNNER_UP)
    const rivals = groupsWithin(bounds, farthest) & load<i32>(doubt, GROUPS) & ~(1 << group)
    setF32(upper, row, farthest)
    if (rivals === 0 && runnerUp > farthest) {
      setF32(bounds, group, runnerUp)
      setI32(labels, row, label)
    } else setI32(labels, row, nearestExactly(rowOf(points, stride, row), centres, centreCount, stride, tile))
  }
}

/** Allows for the centres' moves. Lists the rows that may then have a nearer centre, and returns their number. */
function loosenBounds(
  from: i32,
  to: i32,
  labels: I32s,
  upper: F32s,
  lower: F32s,
  moves: F32s,
  groupMoves: F32s,
  suspects: I32s,
): i32 {
  const lowMoves = v128.load(groupMoves)
  const highMoves = v128.load(groupMoves, 16)
  const slack = f32x4.splat(1 / BOUND_SLACK)
  let count = 0
  let bounds = rowOf(lower, MOST_GROUPS, from)
  for (let row = from; row < to; row++) {
    const label = getI32(labels, row)
    const farthest = (getF32(upper, row) + getF32(moves, max(label, 0))) * BOUND_SLACK
    const low = f32x4.sub(f32x4.mul(v128.load(bounds), slack), lowMoves)
    const high = f32x4.sub(f32x4.mul(v128.load(bounds, 16), slack), highMoves)
    setF32(upper, row, farthest)
    storeEight(bounds, 0, low, high)
    bounds = skip32(bounds, MOST_GROUPS)
    setI32(suspects, count, row)
    count += i32(v128.any_true(f32x4.le(f32x4.pmin(low, high), f32x4.splat(farthest)))) | (label >>> 31)
  }
  return count
}

/** Four rows at a time, which keeps more cache misses in flight. */
function measureOwnDistances(
  rows: I32s,
  count: i32,
  points: F32s,
  centres: F32s,
  stride: i32,
  labels: I32s,
  upper: F32s,
): void {
  const bytes = usize(stride) << 2
  for (let index = 0; index < count; index += 4) {
    const rowA = getI32(rows, index)
    const rowB = getI32(rows, min(index + 1, count - 1))
    const rowC = getI32(rows, min(index + 2, count - 1))
    const rowD = getI32(rows, min(index + 3, count - 1))
    if (getI32(labels, rowA) < 0) return
    const distances = f32x4.sqrt(
      sumsOfLanes(
        squaredGaps(rowOf(points, stride, rowA), rowOf(centres, stride, getI32(labels, rowA)), bytes),
        squaredGaps(rowOf(points, stride, rowB), rowOf(centres, stride, getI32(labels, rowB)), bytes),
        squaredGaps(rowOf(points, stride, rowC), rowOf(centres, stride, getI32(labels, rowC)), bytes),
        squaredGaps(rowOf(points, stride, rowD), rowOf(centres, stride, getI32(labels, rowD)), bytes),
      ),
    )
    v128.store32_lane(skip32(upper, rowA), distances, 0)
    v128.store32_lane(skip32(upper, rowB), distances, 1)
    v128.store32_lane(skip32(upper, rowC), distances, 2)
    v128.store32_lane(skip32(upper, rowD), distances, 3)
  }
}

/** Their sum is spread over the lanes. */
// @inline
function squaredGaps(a: F32s, b: F32s, bytes: usize): v128 {
  let sums = f32x4.splat(0)
  const end = a + bytes
  for (; a + 64 <= end; a += 64, b += 64) {
    sums = addSquaredGap(sums, v128.load(a), v128.load(b))
    sums = addSquaredGap(sums, v128.load(a, 16), v128.load(b, 16))
    sums = addSquaredGap(sums, v128.load(a, 32), v128.load(b, 32))
    sums = addSquaredGap(sums, v128.load(a, 48), v128.load(b, 48))
  }
  for (; a < end; a += 16, b += 16) sums = addSquaredGap(sums, v128.load(a), v128.load(b))
  return sums
}

/** Returns where the doubts end. */
function recordDoubts(
  rows: I32s,
  count: i32,
  labels: I32s,
  upper: F32s,
  lower: F32s,
  allGroups: i32,
  groupOf: I32s,
  norms: F32s,
  doubts: usize,
): usize {
  for (let index = 0; index < count; index++) {
    const row = getI32(rows, index)
    const label = getI32(labels, row)
    const near = groupsWithin(rowOf(lower, MOST_GROUPS, row), getF32(upper, row) * BOUND_SLACK)
    const groups = allGroups & (near | (label >> 31))
    store<i32>(doubts, row, ROW)
    store<i32>(doubts, groups | (1 << getI32(groupOf, max(label, 0))), GROUPS)
    store<f32>(doubts, getF32(norms, row), NORM)
    store<f32>(doubts, F32.POSITIVE_INFINITY, LOWEST)
    store<i32>(doubts, 0, PLACE)
    doubts = rowOf(doubts, DOUBT_ITEMS, i32(groups !== 0))
  }
  return doubts
}
