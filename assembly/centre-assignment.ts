// Each point's nearest centre, skipping the groups of centres that bounds rule out (Y. Ding and others, "Yinyang
// k-means", 2015). `upper` bounds the distance to the point's own centre, and `lower` the distance to any other in each
// group. A label of −1 means that the point has no centre or bounds yet.
import { F32s, getF32, getFour, getI32, I32s, rowOf, setF32, setFour, setI32, skip32 } from './lib/arrays'
import { PANEL_WIDTH, panelAt } from './lib/distance-tile'
import { DOUBT_ITEMS, GROUPS, LOWEST, NORM, PLACE, ROW, RUNNER_UP, searchGroup, UPPER } from './lib/doubts'
import { ownScratch } from './lib/thread'
import { squaredDistance, squaredDistancesToFour } from './lib/vectors'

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

/** The groups that may hold a centre within `reach`, as bits. */
// @inline
function groupsWithin(bounds: F32s, boundCount: i32, reach: f32): i32 {
  let groups = 0
  for (let group = 0; group < boundCount; group += 4)
    groups |= i32x4.bitmask(f32x4.le(getFour(bounds, group), f32x4.splat(reach))) << group
  return groups
}

/**
 * `panels` has the centres group by group, `groupPanels` panels to a group, and `placed` says which centre is in each
 * place. `groupOf` is each centre's group. `moves` holds how far each centre has gone since the last call, and
 * `groupMoves` the most in each group. `lower` has `boundCount` items a point, a multiple of 4; the spare ones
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
  boundCount: i32,
  scratch: F32s,
  scratchCount: i32,
): void {
  const panelCount = (centreCount + PANEL_WIDTH - 1) / PANEL_WIDTH
  const groupCount = (panelCount + groupPanels - 1) / groupPanels
  const allGroups = (1 << groupCount) - 1
  const tile = ownScratch(scratch, scratchCount)
  const doubts = skip32(tile, 4 * PANEL_WIDTH * panelCount)
  const list = rowOf(doubts, DOUBT_ITEMS, to - from)
  const suspects = loosenBounds(from, to, labels, upper, lower, boundCount, moves, groupMoves, list)

  // The true distance to its own centre settles some points, and rules out some groups for the others.
  for (let index = 0; index < suspects; index++) {
    const row = getI32(list, index)
    const label = getI32(labels, row)
    if (label < 0) continue
    setF32(
      upper,
      row,
      sqrt(squaredDistance(rowOf(points, stride, row), rowOf(centres, stride, label), stride)),
    )
  }
  let end = doubts
  for (let index = 0; index < suspects; index++) {
    const row = getI32(list, index)
    const label = getI32(labels, row)
    const reach = getF32(upper, row) * BOUND_SLACK
    const groups =
      allGroups & ((label >> 31) | groupsWithin(rowOf(lower, boundCount, row), boundCount, reach))
    store<i32>(end, row, ROW)
    store<i32>(end, groups | (1 << getI32(groupOf, max(label, 0))), GROUPS)
    store<f32>(end, getF32(norms, row), NORM)
    store<f32>(end, F32.POSITIVE_INFINITY, LOWEST)
    store<i32>(end, 0, PLACE)
    end = rowOf(end, DOUBT_ITEMS, i32(groups !== 0))
  }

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
      boundCount,
      list,
      tile,
    )
  }

  for (let doubt = doubts; doubt < end; doubt = skip32(doubt, DOUBT_ITEMS)) {
    const row = load<i32>(doubt, ROW)
    const label = getI32(placed, load<i32>(doubt, PLACE))
    const group = getI32(groupOf, label)
    const bounds = rowOf(lower, boundCount, row)
    const farthest = load<f32>(doubt, UPPER)
    const runnerUp = load<f32>(doubt, RUNNER_UP)
    const rivals = groupsWithin(bounds, boundCount, farthest) & load<i32>(doubt, GROUPS) & ~(1 << group)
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
  boundCount: i32,
  moves: F32s,
  groupMoves: F32s,
  suspects: I32s,
): i32 {
  let count = 0
  for (let row = from; row < to; row++) {
    const label = getI32(labels, row)
    const bounds = rowOf(lower, boundCount, row)
    const farthest = (getF32(upper, row) + getF32(moves, max(label, 0))) * BOUND_SLACK
    setF32(upper, row, farthest)
    let isWithin = i32x4.splat(label >> 31)
    for (let group = 0; group < boundCount; group += 4) {
      const slackened = f32x4.mul(getFour(bounds, group), f32x4.splat(1 / BOUND_SLACK))
      const least = f32x4.sub(slackened, getFour(groupMoves, group))
      setFour(bounds, group, least)
      isWithin = v128.or(isWithin, f32x4.le(least, f32x4.splat(farthest)))
    }
    setI32(suspects, count, row)
    count += i32(v128.any_true(isWithin))
  }
  return count
}
