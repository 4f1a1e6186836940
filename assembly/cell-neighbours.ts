// Nearest neighbours among the rows of a few cells. Each cell's rows have a run of "slots", padded to a multiple of 8,
// and are packed as lib/rounded-tile's panels, with no norms. They are measured from the cell's centre, so that rounding stays small
// beside the distances within the cell. A slot's `owners` item is its row, or −1.
import { F32s, getF32, getFour, getI32, I32s, rowOf, setF32, setI32, skip32, skip64 } from './lib/arrays'
import { PANEL_WIDTH, panelAt } from './lib/distance-tile'
import { getRanked, ranked, rankedRow, rankedValue, selectRanked, setRanked, sortRanked } from './lib/ranked'
import { scoreFourRounded } from './lib/rounded-tile'
import { roundInTurn, unitOf } from './lib/stretched'
import { ownScratch } from './lib/thread'
import { addProduct, squaredDistance } from './lib/vectors'

const TILE_SLOTS = 64

// Byte offsets in a query's shortlist, which has room for twice the neighbours wanted, and a tile more.
const COUNT: usize = 0
const LIMIT: usize = 4
// Of the query less the centre of the cell in hand.
const SQUARED_LENGTH: usize = 8
const ITEMS: usize = 16

/** Writes point − centre as words, `step` apart, and returns its squared length. */
// @inline
function shorten(point: F32s, centre: F32s, stride: i32, words: I32s, step: i32): f32 {
  const squaredLength = squaredDistance(point, centre, stride)
  const stretch = f32x4.splat(1 / unitOf(squaredLength))
  for (let column = 0; column < stride; column += 4) {
    const gap = f32x4.sub(getFour(point, column), getFour(centre, column))
    const two = roundInTurn(gap, gap, stretch)
    v128.store32_lane(words, two, 0)
    v128.store32_lane(skip32(words, step), two, 1)
    words = skip32(words, 2 * step)
  }
  return squaredLength
}

/** Packs a range of slots. `homes` has each row's cell. An empty slot is infinitely far. */
export function packCells(
  from: i32,
  to: i32,
  points: F32s,
  stride: i32,
  centres: F32s,
  homes: I32s,
  owners: I32s,
  panels: I32s,
  squaredLengths: F32s,
  units: F32s,
): void {
  for (let slot = from; slot < to; slot++) {
    const row = getI32(owners, slot)
    setF32(squaredLengths, slot, F32.POSITIVE_INFINITY)
    if (row < 0) continue
    const lane = slot % PANEL_WIDTH
    const words = skip32(panelAt(panels, stride / 2, slot / PANEL_WIDTH), PANEL_WIDTH + lane)
    const centre = rowOf(centres, stride, getI32(homes, row))
    const squaredLength = shorten(rowOf(points, stride, row), centre, stride, words, PANEL_WIDTH)
    setF32(squaredLengths, slot, squaredLength)
    setF32(units, slot, unitOf(squaredLength))
  }
}

// @inline
function shortlistAt(shortlists: usize, wanted: i32, query: i32): usize {
  return shortlists + usize(query) * skip64(ITEMS, 2 * wanted + TILE_SLOTS)
}

function trim(shortlist: usize, wanted: i32): void {
  selectRanked(shortlist + ITEMS, 0, load<i32>(shortlist, COUNT), wanted - 1)
  store<i32>(shortlist, wanted, COUNT)
  store<f32>(shortlist, rankedValue(getRanked(shortlist + ITEMS, wanted - 1)), LIMIT)
}

/** Turns a query's products with `size` slots into squared distances, and lists those below its limit. */
function offer(
  shortlist: usize,
  wanted: i32,
  row: i32,
  products: I32s,
  size: i32,
  owners: I32s,
  squaredLengths: F32s,
  units: F32s,
): void {
  const own = v128.load32_splat(shortlist, SQUARED_LENGTH)
  const factor = f32x4.splat(-2 * unitOf(load<f32>(shortlist, SQUARED_LENGTH)))
  const limit = v128.load32_splat(shortlist, LIMIT)
  let hopefuls: u64 = 0
  for (let at = 0; at < size; at += 4) {
    const product = f32x4.mul(f32x4.convert_i32x4_s(getFour(products, at)), getFour(units, at))
    const distances = addProduct(f32x4.add(own, getFour(squaredLengths, at)), factor, product)
    v128.store(skip32(products, at), distances)
    hopefuls |= u64(i32x4.bitmask(f32x4.lt(distances, limit))) << u64(at)
  }
  let count = load<i32>(shortlist, COUNT)
  for (; hopefuls; hopefuls &= hopefuls - 1) {
    const at = i32(ctz(hopefuls))
    setRanked(shortlist + ITEMS, count, ranked(getF32(products, at), getI32(owners, at)))
    count += i32(getI32(owners, at) !== row)
  }
  store<i32>(shortlist, count, COUNT)
  if (count >= 2 * wanted) trim(shortlist, wanted)
}

/** Measures the winners by subtraction, and writes them nearest first. */
function finish(
  shortlist: usize,
  wanted: i32,
  query: F32s,
  points: F32s,
  stride: i32,
  rows: I32s,
  measures: F32s,
): void {
  const items = shortlist + ITEMS
  trim(shortlist, wanted)
  for (let rank = 0; rank < wanted; rank++) {
    const other = rankedRow(getRanked(items, rank))
    setRanked(items, rank, ranked(squaredDistance(query, rowOf(points, stride, other), stride), other))
  }
  sortRanked(items, 0, wanted)
  for (let rank = 0; rank < wanted; rank++) {
    setI32(rows, rank, rankedRow(getRanked(items, rank)))
    setF32(measures, rank, rankedValue(getRanked(items, rank)))
  }
}

/** Sets a query's bit in `askers` for each cell that it probes: for all of them, if its own may hold too few rows. */
function ask(
  askers: usize,
  bit: u64,
  probes: I32s,
  probeCount: i32,
  starts: I32s,
  cellCount: i32,
  wanted: i32,
): void {
  let sure = 0
  for (let rank = 0; rank < probeCount; rank++) {
    const cell = getI32(probes, rank)
    sure += max(getI32(starts, cell + 1) - getI32(starts, cell) - (PANEL_WIDTH - 1), 0)
  }
  for (let rank = 0, end = sure > wanted ? probeCount : cellCount; rank < end; rank++) {
    const mask = skip64(askers, sure > wanted ? getI32(probes, rank) : rank)
    store<u64>(mask, load<u64>(mask) | bit)
  }
}

/**
 * Finds `wanted` other rows for each of at most 64 `queries`, which are rows. A query's item of `places` says which
 * row of `probes` lists its cells, and which row of `rows` and `measures` it gets. `starts` has each cell's first slot.
 * `scratch` has `scratchCount` items a thread, zero at first, for the parts named below.
 */
export function searchCells(
  from: i32,
  to: i32,
  queries: I32s,
  places: I32s,
  probes: I32s,
  probeCount: i32,
  wanted: i32,
  points: F32s,
  stride: i32,
  centres: F32s,
  cellCount: i32,
  starts: I32s,
  owners: I32s,
  panels: I32s,
  squaredLengths: F32s,
  units: F32s,
  rows: I32s,
  measures: F32s,
  scratch: F32s,
  scratchCount: i32,
): void {
  const pairs = stride / 2
  const queryCount = to - from
  const products = ownScratch(scratch, scratchCount)
  const members = skip32(products, 4 * TILE_SLOTS)
  const words = skip32(members, 64)
  const askers = rowOf(words, pairs, 64)
  const shortlists = skip64(askers, cellCount)
  queries = skip32(queries, from)
  places = skip32(places, from)
  for (let query = 0; query < queryCount; query++) {
    store<i32>(shortlistAt(shortlists, wanted, query), 0, COUNT)
    store<f32>(shortlistAt(shortlists, wanted, query), F32.POSITIVE_INFINITY, LIMIT)
    const own = rowOf(probes, probeCount, getI32(places, query))
    ask(askers, u64(1) << u64(query), own, probeCount, starts, cellCount, wanted)
  }

  // Each cell is read once for all who ask. The nearest go first, so that the limits tighten early.
  const listed = probeCount * queryCount
  for (let turn = 0; turn < listed + cellCount; turn++) {
    const cell =
      turn < listed
        ? getI32(probes, getI32(places, turn % queryCount) * probeCount + turn / queryCount)
        : turn - listed
    let memberCount = 0
    for (let mask = load<u64>(skip64(askers, cell)); mask; mask &= mask - 1) {
      const query = i32(ctz(mask))
      const point = rowOf(points, stride, getI32(queries, query))
      const lane = skip32(rowOf(words, pairs, memberCount & ~3), memberCount & 3)
      const length = shorten(point, rowOf(centres, stride, cell), stride, lane, 4)
      store<f32>(shortlistAt(shortlists, wanted, query), length, SQUARED_LENGTH)
      setI32(members, memberCount++, query)
    }
    if (memberCount === 0) continue
    store<u64>(skip64(askers, cell), 0)
    for (let slot = getI32(starts, cell), end = getI32(starts, cell + 1); slot < end; slot += TILE_SLOTS) {
      const size = min(TILE_SLOTS, end - slot)
      const firstPanel = panelAt(panels, pairs, slot / PANEL_WIDTH)
      for (let member = 0; member < memberCount; member++) {
        if (member % 4 === 0)
          scoreFourRounded(rowOf(words, pairs, member), pairs, firstPanel, size / PANEL_WIDTH, products)
        const query = getI32(members, member)
        offer(
          shortlistAt(shortlists, wanted, query),
          wanted,
          getI32(queries, query),
          rowOf(products, size, member % 4),
          size,
          skip32(owners, slot),
          skip32(squaredLengths, slot),
          skip32(units, slot),
        )
      }
    }
  }

  for (let query = 0; query < queryCount; query++) {
    const out = getI32(places, query) * wanted
    const point = rowOf(points, stride, getI32(queries, query))
    finish(
      shortlistAt(shortlists, wanted, query),
      wanted,
      point,
      points,
      stride,
      skip32(rows, out),
      skip32(measures, out),
    )
  }
}
