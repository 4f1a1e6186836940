// A Gini scan (see split-scans) that only counts its way through the blocks of entries where no cut can win.
//
// A cut's gain is Σ surplus² × rows / (leftRows × rightRows), where a class's surplus is its count on the right
// less its fair share of the right's rows. Within a block, a surplus is highest if the class's rows come first and
// lowest if they come last, which bounds the gain of every cut in the block from the block's counts alone.
import { getFour, I32s, setFour, skip32, U16s } from './arrays'
import { Entries, ENTRY_BYTES, rowAt } from './ranked-rows'
import { scanGini } from './split-scans'
import { countsOf, Node, Problem } from './tree-records'
import { addProduct, sumOfLanes } from './vectors'

// A byte of a vector counts each.
const MOST_CLASSES = 16
const MOST_IN_A_BYTE = 255
const FEWEST_ENTRIES: usize = 32
// For each row of the node, more than rounding can take from a float32 surplus or add to a float64 gain.
const SURPLUS_SLACK: f32 = 1e-6
const GAIN_SLACK: f64 = 1e-12
const BOUND_SLACK: f64 = 1.0001

let repeatedRows = 0

// @inline
export function isWorthBlocks(last: Entries, end: Entries, classCount: i32): bool {
  return classCount <= MOST_CLASSES && end - last >= FEWEST_ENTRIES * ENTRY_BYTES
}

/** A longer block costs less a row but has a looser bound, which matters less in a larger node. */
// @inline
function blockLength(size: i32): i32 {
  if (size < 256) return 8
  return size < 2048 ? 16 : 64
}

/** −1 in the byte of the entry's class. */
// @inline
function classMask(classes: U16s, entry: Entries, labels: v128): v128 {
  return i8x16.eq(v128.load8_splat(classes + (usize(rowAt(entry)) << 1)), labels)
}

// @inline
function countClasses(first: Entries, end: Entries, classes: U16s, labels: v128): v128 {
  let tally = i8x16.splat(0)
  for (let entry = first; entry < end; entry += 4 * ENTRY_BYTES) {
    tally = i8x16.sub(tally, classMask(classes, entry, labels))
    tally = i8x16.sub(tally, classMask(classes, entry + ENTRY_BYTES, labels))
    tally = i8x16.sub(tally, classMask(classes, entry + 2 * ENTRY_BYTES, labels))
    tally = i8x16.sub(tally, classMask(classes, entry + 3 * ENTRY_BYTES, labels))
  }
  return tally
}

/** The same for repeated rows. The count of them all is left in `repeatedRows`. */
// @inline
function countRepeatedClasses(
  first: Entries,
  end: Entries,
  classes: U16s,
  repeats: I32s,
  labels: v128,
): v128 {
  let tally = i8x16.splat(0)
  let total = 0
  for (let entry = first; entry < end; entry += 2 * ENTRY_BYTES) {
    const one = skip32(repeats, rowAt(entry))
    const other = skip32(repeats, rowAt(entry + ENTRY_BYTES))
    tally = i8x16.add(tally, v128.and(classMask(classes, entry, labels), v128.load8_splat(one)))
    tally = i8x16.add(
      tally,
      v128.and(classMask(classes, entry + ENTRY_BYTES, labels), v128.load8_splat(other)),
    )
    total += load<i32>(one) + load<i32>(other)
  }
  repeatedRows = total
  return tally
}

// @inline
function firstFour(tally: v128): v128 {
  return i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(tally))
}

// @inline
function afterFirstFour(tally: v128): v128 {
  return v128.shuffle<i32>(tally, tally, 1, 2, 3, 0)
}

/** The most that Σ surplus² can be while `length` rows, counted in `tally`, join the `passed` on the right. */
// @inline
function surplusBound(
  tally: v128,
  length: i32,
  passed: i32,
  size: i32,
  classCount: i32,
  counts: I32s,
  moved: I32s,
): f64 {
  const perRow = f32x4.splat(1 / f32(size))
  const slack = f32x4.splat(SURPLUS_SLACK * f32(size))
  let sum = f32x4.splat(0)
  for (let label = 0, rest = tally; label < classCount; label += 4, rest = afterFirstFour(rest)) {
    const isClass = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(classCount - label))
    const share = f32x4.mul(f32x4.convert_i32x4_s(v128.and(getFour(counts, label), isClass)), perRow)
    const onRight = f32x4.convert_i32x4_s(getFour(moved, label))
    const surplus = f32x4.sub(onRight, f32x4.mul(share, f32x4.splat(f32(passed))))
    const own = f32x4.convert_i32x4_s(firstFour(rest))
    const rise = f32x4.sub(own, f32x4.mul(own, share))
    const fall = f32x4.mul(f32x4.sub(f32x4.splat(f32(length)), own), share)
    const farthest = f32x4.add(f32x4.pmax(f32x4.add(surplus, rise), f32x4.sub(fall, surplus)), slack)
    sum = addProduct(sum, farthest, farthest)
  }
  return f64(sumOfLanes(sum))
}

/** A feature that cannot equal the node's record may be given less than its due. */
export function scanGiniInBlocks(
  problem: Problem,
  node: Node,
  last: Entries,
  highest: Entries,
  end: Entries,
  moved: I32s,
  cut: I32s,
): f64 {
  const classes = problem.classes
  const classCount = problem.classCount
  const repeats = problem.repeats
  const counts = countsOf(problem, node)
  const labels = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15)
  const entries = blockLength(node.end - node.start)
  const bytes = usize(entries) * ENTRY_BYTES
  const rows = node.weight
  const size = i32(rows)
  const record = changetype<usize>(node) + offsetof<Node>('record')
  const rival = reinterpret<f64>(atomic.load<i64>(record))
  let toBeat = rival
  let bestGain = -Infinity
  let bestEntry: Entries = 0
  for (let top = end, passed = 0, length = 0; top > last; top -= bytes, passed += length) {
    const isWhole = top - last >= bytes
    if (isWhole) {
      const tally = repeats
        ? countRepeatedClasses(top - bytes, top, classes, repeats, labels)
        : countClasses(top - bytes, top, classes, labels)
      length = repeats ? repeatedRows : entries
      const bound = surplusBound(tally, length, passed, size, classCount, counts, moved)
      // leftRows × rightRows is least at the end of the block that is nearer to an end of the node.
      const fewest = f64(min(passed + 1, size - passed - length))
      const cannotWin = bound * rows * BOUND_SLACK < (toBeat - rows * GAIN_SLACK) * fewest * (rows - fewest)
      if (cannotWin && length <= MOST_IN_A_BYTE) {
        for (let label = 0, rest = tally; label < classCount; label += 4, rest = afterFirstFour(rest)) {
          setFour(moved, label, i32x4.add(getFour(moved, label), firstFour(rest)))
        }
        continue
      }
    }
    const gain = scanGini(problem, node, isWhole ? top - bytes : last, highest, top, passed, moved, cut)
    if (!load<Entries>(cut) || gain < bestGain) continue
    bestGain = gain
    bestEntry = load<Entries>(cut)
    if (gain > toBeat) toBeat = gain
  }
  if (toBeat > rival) atomic.store<i64>(record, reinterpret<i64>(toBeat))
  store<Entries>(cut, bestEntry)
  return bestGain
}
