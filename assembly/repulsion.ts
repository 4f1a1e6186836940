// t-SNE's repulsion by Barnes and Hut's method (1986). The tree of lib/map-tree is walked once for each leaf,
// giving a list of "sources", single points or whole cells, that all the leaf's points share.
// Sources are four arrays, `capacity` items apart: x, y, mass and z.
// With u = 1 / (1 + d² / ν), the kernel k is u on a flat map, where ν is 1, and u^1.5 on a deep one, where ν is 2.
import { F32s, F64s, getI32, I32s, setF64, setFour, setI32, skip32 } from './lib/arrays'
import {
  BACK,
  BOTTOM,
  cellAt,
  familyAt,
  FRONT,
  laneOf,
  LEAF_SIZE,
  LEFT,
  MASS,
  parentOf,
  RIGHT,
  SQUARED_WIDTH,
  TOP,
  X,
  Y,
  Z,
} from './lib/map-tree'
import { plusSquares, pointAt } from './lib/map-points'
import { ownScratch } from './lib/thread'
import { setFourColumns } from './lib/transpose'
import { addProduct, sumOfLanes } from './lib/vectors'

// The kernel is flat near zero, so a small cell may stand for its points even at no distance.
const SOFTENING: f32 = 0.25

// For each set of lanes, as four bits, the swizzle that moves those lanes to the front.
const L0: u32 = 0x03020100
const L1: u32 = 0x07060504
const L2: u32 = 0x0b0a0908
const L3: u32 = 0x0f0e0d0c
// prettier-ignore
const PACKINGS = memory.data<u32>([
  0, 0, 0, 0,    L0, 0, 0, 0,    L1, 0, 0, 0,    L0, L1, 0, 0,
  L2, 0, 0, 0,   L0, L2, 0, 0,   L1, L2, 0, 0,   L0, L1, L2, 0,
  L3, 0, 0, 0,   L0, L3, 0, 0,   L1, L3, 0, 0,   L0, L1, L3, 0,
  L2, L3, 0, 0,  L0, L2, L3, 0,  L1, L2, L3, 0,  L0, L1, L2, L3,
], 16)

// @inline
function packed(values: v128, lanes: i32): v128 {
  return i8x16.swizzle(values, v128.load(skip32(PACKINGS, 4 * lanes)))
}

// @inline
function gapTo(values: v128, low: v128, high: v128): v128 {
  return f32x4.sub(values, f32x4.pmin(f32x4.pmax(values, low), high))
}

/** Lists the sources for a leaf, its own points apart, and returns how many. Breadth first, to avoid branches. */
// @inline
function listSources(
  families: F32s,
  isDeep: bool,
  leaf: i32,
  angle: f32,
  sources: F32s,
  capacity: i32,
  queue: I32s,
): i32 {
  const box = cellAt(families, leaf)
  const left = v128.load32_splat(box, LEFT)
  const right = v128.load32_splat(box, RIGHT)
  const bottom = v128.load32_splat(box, BOTTOM)
  const top = v128.load32_splat(box, TOP)
  const back = v128.load32_splat(box, BACK)
  const front = v128.load32_splat(box, FRONT)
  const squaredAngle = f32x4.splat(angle * angle)
  const softening = f32x4.splat(SOFTENING)
  const laneCells = i32x4(1, 2, 3, 4)

  // The walk starts from the siblings of the leaf and of each of its ancestors.
  let queued = 0
  let ancestor = leaf
  for (let cell = leaf; cell > 0; cell = parentOf(cell)) setI32(queue, queued++, parentOf(cell))
  let count = 0
  for (let next = 0; next < queued; next++) {
    const cell = getI32(queue, next)
    const family = familyAt(families, cell)
    const xs = v128.load(family, X)
    const ys = v128.load(family, Y)
    const zs = isDeep ? v128.load(family, Z) : ys
    const masses = v128.load(family, MASS)
    let lanes = i32x4.bitmask(i32x4.neg(masses))
    if (ancestor > 0) {
      lanes &= ~(1 << laneOf(ancestor))
      ancestor = cell
    }
    const distances = plusSquares(
      softening,
      gapTo(xs, left, right),
      gapTo(ys, bottom, top),
      gapTo(zs, back, front),
      isDeep,
    )
    const tooWide = f32x4.gt(v128.load(family, SQUARED_WIDTH), f32x4.mul(squaredAngle, distances))
    const opened = lanes & i32x4.bitmask(tooWide)
    const taken = lanes ^ opened
    setFour(sources, count, packed(xs, taken))
    setFour(sources, capacity + count, packed(ys, taken))
    setFour(sources, 2 * capacity + count, packed(masses, taken))
    if (isDeep) setFour(sources, 3 * capacity + count, packed(zs, taken))
    count += popcnt(taken)
    setFour(queue, queued, packed(i32x4.add(i32x4.splat(4 * cell), laneCells), opened))
    queued += popcnt(opened)
  }
  return count
}

/** Writes the forces on the four points of the leaf's bottom family `own`, and returns the sum of their kernels. */
// @inline
function pushFour(
  bottoms: F32s,
  isDeep: bool,
  own: i32,
  sources: F32s,
  count: i32,
  capacity: i32,
  forces: F32s,
): f32 {
  const xs = v128.load(familyAt(bottoms, own), X)
  const ys = v128.load(familyAt(bottoms, own), Y)
  const zs = v128.load(familyAt(bottoms, own), Z)
  const freedom = f32x4.splat(isDeep ? 2 : 1)
  let sum = f32x4.splat(0)
  let forceX = sum
  let forceY = sum
  let forceZ = sum
  const gap = usize(capacity) << 2
  for (let source = sources, end = skip32(sources, count); source < end; source += 4) {
    const dx = f32x4.sub(xs, v128.load32_splat(source))
    const dy = f32x4.sub(ys, v128.load32_splat(source + gap))
    const dz = isDeep ? f32x4.sub(zs, v128.load32_splat(source + 3 * gap)) : dy
    const u = f32x4.div(freedom, plusSquares(freedom, dx, dy, dz, isDeep))
    const weighted = f32x4.mul(kernelOf(u, isDeep), v128.load32_splat(source + 2 * gap))
    const strength = f32x4.mul(weighted, u)
    sum = f32x4.add(sum, weighted)
    forceX = addProduct(forceX, strength, dx)
    forceY = addProduct(forceY, strength, dy)
    if (isDeep) forceZ = addProduct(forceZ, strength, dz)
  }
  // Within the leaf each point is left out of its own sum: subtracting it later would swamp a small one.
  const slots = i32x4.add(i32x4.splat(4 * own), i32x4(0, 1, 2, 3))
  for (let slot = 0; slot < LEAF_SIZE; slot++) {
    const point = skip32(familyAt(bottoms, slot >> 2), slot & 3)
    const dx = f32x4.sub(xs, v128.load32_splat(point, X))
    const dy = f32x4.sub(ys, v128.load32_splat(point, Y))
    const dz = isDeep ? f32x4.sub(zs, v128.load32_splat(point, Z)) : dy
    const mass = v128.andnot(v128.load32_splat(point, MASS), i32x4.eq(slots, i32x4.splat(slot)))
    const u = f32x4.div(isDeep ? f32x4.add(mass, mass) : mass, plusSquares(freedom, dx, dy, dz, isDeep))
    const strength = f32x4.mul(kernelOf(u, isDeep), u)
    sum = f32x4.add(sum, kernelOf(u, isDeep))
    forceX = addProduct(forceX, strength, dx)
    forceY = addProduct(forceY, strength, dy)
    if (isDeep) forceZ = addProduct(forceZ, strength, dz)
  }
  if (isDeep) setFourColumns(forces, 4, forceX, forceY, forceZ, f32x4.splat(0))
  else {
    setFour(forces, 0, v128.shuffle<f32>(forceX, forceY, 0, 4, 1, 5))
    setFour(forces, 4, v128.shuffle<f32>(forceX, forceY, 2, 6, 3, 7))
  }
  return sumOfLanes(f32x4.mul(sum, v128.load(familyAt(bottoms, own), MASS)))
}

// @inline
function kernelOf(u: v128, isDeep: bool): v128 {
  return isDeep ? f32x4.mul(u, f32x4.sqrt(u)) : u
}

// @inline
function repelLeaf(
  families: F32s,
  isDeep: bool,
  firstBottom: i32,
  leaf: i32,
  angle: f32,
  forces: F32s,
  sources: F32s,
  capacity: i32,
): f64 {
  const queue = skip32(sources, 4 * capacity)
  const count = listSources(families, isDeep, parentOf(firstBottom) + leaf, angle, sources, capacity, queue)
  const bottoms = familyAt(families, firstBottom + 4 * leaf)
  let sum = 0.0
  for (let own = 0; own < 4; own++) {
    sum += pushFour(
      bottoms,
      isDeep,
      own,
      sources,
      count,
      capacity,
      pointAt(forces, leaf * LEAF_SIZE + 4 * own, isDeep),
    )
  }
  return sum
}

/**
 * Writes Σ k u (yᵢ − yⱼ) for each slot of a range of leaves, and Σ k for each leaf.
 * `scratch` has 5 × `capacity` items a thread, and `capacity` is at least 16 more than the number of points.
 */
export function repelLeaves(
  from: i32,
  to: i32,
  families: F32s,
  isDeep: bool,
  firstBottom: i32,
  angle: f32,
  forces: F32s,
  kernelSums: F64s,
  scratch: F32s,
  capacity: i32,
): void {
  const sources = ownScratch(scratch, 5 * capacity)
  for (let leaf = from; leaf < to; leaf++) {
    const sum = isDeep
      ? repelLeaf(families, true, firstBottom, leaf, angle, forces, sources, capacity)
      : repelLeaf(families, false, firstBottom, leaf, angle, forces, sources, capacity)
    setF64(kernelSums, leaf, sum)
  }
}
