// UMAP's descent, one edge after another. Points are x, y, z, 0, with z at zero throughout on a flat map. Edges that
// share no point can be followed in any order, so a run of such edges makes a batch that is worked on side by side.
import { F32s, getFour, getI32, I32s, setFour, setI32, skip32, U8s } from './lib/arrays'
import { exponentialPlus } from './lib/exponential'
import { depthsOf, firsts, interleaved, plusSquares, pointAt, seconds } from './lib/map-points'
import { ownScratch } from './lib/thread'
import { logOfFour } from './lib/vector-log'
import { addProduct } from './lib/vectors'

const LONGEST_MOVE: f32 = 4
const SOFTENING: f32 = 0.001
const LEAST_SQUARED_GAP: f32 = 1e-12

// A batch has up to BATCH edges, as arrays at these byte offsets.
const BATCH = 64
const HEADS: usize = 0
const TAILS: usize = 4 * BATCH
const KEYS: usize = 8 * BATCH
const STRANGERS: usize = 12 * BATCH
// Where the heads are.
const XS: usize = 16 * BATCH
const YS: usize = 20 * BATCH
const ZS: usize = 24 * BATCH
// The squared gaps, and then the strengths.
const WORK: usize = 28 * BATCH
// The gaps, and then the moves.
const DXS: usize = 32 * BATCH
const DYS: usize = 36 * BATCH
const DZS: usize = 40 * BATCH
const BATCH_ITEMS = 11 * BATCH

// @inline
function moveAlong(places: F32s, gaps: F32s, strength: v128, rate: v128, longest: v128): void {
  const wanted = f32x4.mul(strength, v128.load(gaps))
  const move = f32x4.mul(rate, f32x4.pmin(f32x4.pmax(wanted, f32x4.neg(longest)), longest))
  v128.store(gaps, move)
  v128.store(places, f32x4.add(v128.load(places), move))
}

/**
 * Moves each head towards or from one of `others`. With q = a d²ᵇ, the move is `force` × the gap over (1 + q) d², and
 * times q for a pull. Short loops let the processor work on many edges at once.
 */
function nudge(
  batch: usize,
  size: i32,
  others: F32s,
  isPull: bool,
  a: f32,
  b: f32,
  force: f32,
  rate: f32,
): void {
  const end = skip32(batch, size)
  for (let four = batch; four < end; four += 16) {
    const chosen = four + (isPull ? TAILS : STRANGERS)
    const first = pointAt(others, load<i32>(chosen), true)
    const second = pointAt(others, load<i32>(chosen, 4), true)
    const third = pointAt(others, load<i32>(chosen, 8), true)
    const fourth = pointAt(others, load<i32>(chosen, 12), true)
    const low = interleaved(first, second)
    const high = interleaved(third, fourth)
    const dx = f32x4.sub(v128.load(four, XS), firsts(low, high))
    const dy = f32x4.sub(v128.load(four, YS), seconds(low, high))
    const dz = f32x4.sub(v128.load(four, ZS), depthsOf(first, second, third, fourth))
    v128.store(four, dx, DXS)
    v128.store(four, dy, DYS)
    v128.store(four, dz, DZS)
    v128.store(four, plusSquares(f32x4.splat(LEAST_SQUARED_GAP), dx, dy, dz, true), WORK)
  }
  for (let four = batch; four < end; four += 16) {
    const squared = v128.load(four, WORK)
    const q = f32x4.mul(f32x4.splat(a), exponentialPlus(f32x4.mul(f32x4.splat(b), logOfFour(squared)), 0))
    const above = isPull ? f32x4.mul(f32x4.splat(force), q) : f32x4.splat(force)
    const softened = isPull ? squared : f32x4.add(squared, f32x4.splat(SOFTENING))
    v128.store(four, f32x4.div(above, addProduct(softened, softened, q)), WORK)
  }
  const rates = f32x4.splat(rate)
  const longest = f32x4.splat(LONGEST_MOVE)
  for (let four = batch; four < end; four += 16) {
    const strength = v128.load(four, WORK)
    moveAlong(four + XS, four + DXS, strength, rates, longest)
    moveAlong(four + YS, four + DYS, strength, rates, longest)
    moveAlong(four + ZS, four + DZS, strength, rates, longest)
  }
}

/** A whole number below `bound` that depends on the key alone. */
// @inline
function scatteredBelow(key: u32, bound: i32): i32 {
  const mixed = (key ^ (key >> 16)) * 0x9e3779b1
  return i32((u64((mixed ^ (mixed >> 15)) * 0x85ebca6b) * u64(bound)) >> 32)
}

// @inline
function pointOf(item: usize): v128 {
  return f32x4(load<f32>(item), load<f32>(item, YS - XS), load<f32>(item, ZS - XS), 0)
}

function followBatch(
  batch: usize,
  size: i32,
  salt: u32,
  moving: F32s,
  isBusy: U8s,
  fixed: F32s,
  fixedCount: i32,
  isTraining: bool,
  a: f32,
  b: f32,
  pushes: i32,
  repulsion: f32,
  rate: f32,
): void {
  const end = skip32(batch, size)
  for (let item = batch; item < end; item += 4) {
    const head = getFour(moving, 4 * load<i32>(item, HEADS))
    v128.store32_lane(item + XS, head, 0)
    v128.store32_lane(item + YS, head, 1)
    v128.store32_lane(item + ZS, head, 2)
  }
  nudge(batch, size, isTraining ? moving : fixed, true, a, b, -2 * b, rate)
  for (let item = batch; isTraining && item < end; item += 4) {
    const tail = load<i32>(item, TAILS)
    setFour(moving, 4 * tail, f32x4.sub(getFour(moving, 4 * tail), pointOf(item + DXS)))
    store<u8>(isBusy + tail, 0)
  }
  const skipsOwn = i32(isTraining)
  for (let push = 0; push < pushes; push++, salt += 0x632be5ab) {
    for (let item = batch; item < end; item += 4) {
      const drawn = scatteredBelow(load<u32>(item, KEYS) + salt, fixedCount - skipsOwn)
      store<i32>(item, drawn + (skipsOwn & i32(drawn >= load<i32>(item, HEADS))), STRANGERS)
    }
    nudge(batch, size, fixed, false, a, b, 2 * b * repulsion, rate)
  }
  for (let item = batch; item < end; item += 4) {
    setFour(moving, 4 * load<i32>(item, HEADS), pointOf(item + XS))
    store<u8>(isBusy + load<i32>(item, HEADS), 0)
  }
}

/**
 * One epoch for a range of the buckets of src/compute/umap-edges.ts. An edge of weight w is due in that share of the
 * epochs. It pulls its head, in `moving`, towards its tail. Then `pushes` of the `fixedCount` points of `fixed`, drawn
 * by its key and the `salt`, push the head. If `isTraining`, tails are in `moving` too and are pulled as far, and `fixed`
 * is where the points were. `isBusy` has a zero for each moving point, and `scratch` 11 × 64 items a thread.
 */
export function followEdges(
  from: i32,
  to: i32,
  starts: I32s,
  heads: I32s,
  tails: I32s,
  weights: F32s,
  keys: I32s,
  epoch: f32,
  salt: u32,
  moving: F32s,
  isBusy: U8s,
  fixed: F32s,
  fixedCount: i32,
  isTraining: bool,
  a: f32,
  b: f32,
  pushes: i32,
  repulsion: f32,
  rate: f32,
  scratch: F32s,
): void {
  const batch = ownScratch(scratch, BATCH_ITEMS)
  let size = 0
  for (let four = getI32(starts, from), end = getI32(starts, to); four < end; four += 4) {
    const before = f32x4.floor(f32x4.mul(getFour(weights, four), f32x4.splat(epoch)))
    const after = f32x4.floor(f32x4.mul(getFour(weights, four), f32x4.splat(epoch + 1)))
    for (let due = i32x4.bitmask(f32x4.ne(before, after)); due; due &= due - 1) {
      const edge = four + ctz(due)
      const head = getI32(heads, edge)
      const tail = getI32(tails, edge)
      const other = isTraining ? tail : head
      if (size === BATCH || load<u8>(isBusy + head) | load<u8>(isBusy + other)) {
        followBatch(
          batch,
          size,
          salt,
          moving,
          isBusy,
          fixed,
          fixedCount,
          isTraining,
          a,
          b,
          pushes,
          repulsion,
          rate,
        )
        size = 0
      }
      store<u8>(isBusy + head, 1)
      store<u8>(isBusy + other, 1)
      setI32(batch + HEADS, size, head)
      setI32(batch + TAILS, size, tail)
      setI32(batch + KEYS, size++, getI32(keys, edge))
    }
  }
  followBatch(batch, size, salt, moving, isBusy, fixed, fixedCount, isTraining, a, b, pushes, repulsion, rate)
}
