// A "doubt" is a record of a point whose centre may have changed, and of the nearest centre found for it so far.
import { F32s, getFour, getI32, I32s, rowOf, setI32, skip32 } from './arrays'
import { PANEL_WIDTH, scoreFourPoints, scoreTolerance } from './distance-tile'
import { setFourColumns } from './transpose'
import { addProduct } from './vectors'

// The offsets of its items. The first four change together.
export const LOWEST = 0
export const PLACE = 4
/** No less than the distance to that centre. */
export const UPPER = 8
/** No more than the distance to any other in its group. */
export const RUNNER_UP = 12
export const ROW = 16
/** The groups to search, as bits. */
export const GROUPS = 20
export const NORM = 24
export const DOUBT_ITEMS = 8

/** Each point has a bound for each. */
export const MOST_GROUPS = 8

// Stands in for the infinite score of an empty place.
const FAR: f32 = 1e36

/** The most (with a `side` of 1) or the least (−1) that the distances can be which have these scores. */
// @inline
function distanceBounds(scores: v128, norms: v128, columns: i32, side: f32): v128 {
  const squared = addProduct(norms, f32x4.splat(2), f32x4.pmin(scores, f32x4.splat(FAR)))
  // |t|² is at most 2 |p|² + 2 |p − t|².
  const sizes = addProduct(f32x4.mul(norms, f32x4.splat(3)), f32x4.splat(2), f32x4.abs(squared))
  const widened = addProduct(squared, f32x4.splat(side * scoreTolerance(columns, 1)), sizes)
  return f32x4.sqrt(f32x4.pmax(widened, f32x4.splat(0)))
}

/** Lists the doubts that concern one group, padded to a multiple of 4 with the last, and returns their number. */
function listMembers(doubts: usize, end: usize, group: i32, members: I32s): i32 {
  let count = 0
  for (let doubt = doubts; doubt < end; doubt = skip32(doubt, DOUBT_ITEMS)) {
    setI32(members, count, i32(doubt))
    count += (load<i32>(doubt, GROUPS) >> group) & 1
  }
  for (let padding = count; padding % 4; padding++) setI32(members, padding, getI32(members, count - 1))
  return count
}

// @inline
function keepIfLower(doubt: usize, found: F32s): void {
  const isLower = f32x4.lt(v128.load32_splat(found), v128.load32_splat(doubt))
  v128.store(doubt, v128.bitselect(v128.load(found), v128.load(doubt), isLower))
}

/** Scores a group's doubts against its `width` places, renews their bound for it, and notes any nearer centre. */
export function searchGroup(
  doubts: usize,
  end: usize,
  group: i32,
  points: F32s,
  columns: i32,
  stride: i32,
  panels: F32s,
  firstPlace: i32,
  width: i32,
  lower: F32s,
  members: I32s,
  tile: F32s,
): void {
  const count = listMembers(doubts, end, group, members)
  const bounds = skip32(lower, group)
  for (let index = 0; index < count; index += 4) {
    const a = usize(getI32(members, index))
    const b = usize(getI32(members, index + 1))
    const c = usize(getI32(members, index + 2))
    const d = usize(getI32(members, index + 3))
    scoreFourPoints(
      rowOf(points, stride, load<i32>(a, ROW)),
      rowOf(points, stride, load<i32>(b, ROW)),
      rowOf(points, stride, load<i32>(c, ROW)),
      rowOf(points, stride, load<i32>(d, ROW)),
      columns,
      panels,
      width / PANEL_WIDTH,
      tile,
    )

    // From here on, each lane is one of the four points.
    let lowest = f32x4.splat(F32.POSITIVE_INFINITY)
    let second = lowest
    let places = i32x4.splat(0)
    let place = i32x4.splat(firstPlace)
    for (let first = 0; first < width; first += 4) {
      const square = skip32(tile, first)
      setFourColumns(
        square,
        width,
        getFour(square, 0),
        getFour(square, width),
        getFour(square, 2 * width),
        getFour(square, 3 * width),
      )
      for (
        let cursor = square, last = rowOf(square, width, 4);
        cursor < last;
        cursor = skip32(cursor, width)
      ) {
        const scores = v128.load(cursor)
        places = i32x4.max_s(places, v128.and(place, f32x4.lt(scores, lowest)))
        place = i32x4.sub(place, i32x4.splat(-1))
        second = f32x4.pmin(second, f32x4.pmax(lowest, scores))
        lowest = f32x4.pmin(lowest, scores)
      }
    }
    let norms = v128.load32_splat(a, NORM)
    norms = v128.load32_lane(b, norms, 1, NORM)
    norms = v128.load32_lane(c, norms, 2, NORM)
    norms = v128.load32_lane(d, norms, 3, NORM)
    const least = distanceBounds(lowest, norms, columns, -1)
    v128.store32_lane(rowOf(bounds, MOST_GROUPS, load<i32>(a, ROW)), least, 0)
    v128.store32_lane(rowOf(bounds, MOST_GROUPS, load<i32>(b, ROW)), least, 1)
    v128.store32_lane(rowOf(bounds, MOST_GROUPS, load<i32>(c, ROW)), least, 2)
    v128.store32_lane(rowOf(bounds, MOST_GROUPS, load<i32>(d, ROW)), least, 3)
    setFourColumns(
      tile,
      4,
      lowest,
      places,
      distanceBounds(lowest, norms, columns, 1),
      distanceBounds(second, norms, columns, -1),
    )
    keepIfLower(a, tile)
    keepIfLower(b, skip32(tile, 4))
    keepIfLower(c, skip32(tile, 8))
    keepIfLower(d, skip32(tile, 12))
  }
}
