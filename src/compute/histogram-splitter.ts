import { sequence } from '../core/random.ts'
import { EDGES_PER_FEATURE, TRAITS } from './binned-features.ts'
import type { BinnedFeatures } from './binned-features.ts'
import { roundUp } from './block.ts'
import type { Block } from './block.ts'
import type { Slopes } from './boost-scores.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

// Places in a candidate; see assembly/boost-splits.ts.
const CANDIDATE = { gain: 0, lastLeftBin: 1, missingGoLeft: 2, left: 3, node: 6, categories: 12, length: 16 }
const FEWEST_ROWS_PER_CHUNK = 512
const MOST_ROWS_PER_CHUNK = 4096
const VALUES_PER_CHUNK = 2 ** 20
const OPERATIONS_PER_BIN = 512
// Beyond this, a waiting node gives up its histogram, and has it built again when its turn comes.
const HISTOGRAM_BYTES = 2 ** 26

export interface Sums {
  readonly gradient: number
  readonly hessian: number
  readonly rows: number
}

export interface BinSplit {
  readonly feature: number
  readonly gain: number
  /** For an amount. */
  readonly lastLeftBin: number
  readonly threshold: number
  /** For a category: 256 bits, set for those that go left. */
  readonly leftCategories?: Int32Array
  readonly missingGoLeft: boolean
  readonly sides: readonly [left: Sums, right: Sums]
}

export interface BinNode {
  /** Where its rows start in the splitter's three lists: all rows in order, then two that depths take turns in. */
  readonly place: number
  readonly sums: Sums
  /** The best one, if any gains. */
  readonly split?: BinSplit
  readonly histogram?: Block<Float64Array>
}

export interface SplitterRules {
  readonly l2: number
  readonly minSamplesLeaf: number
  /** The features that the next node may not use. */
  readonly drawBarred?: () => Iterable<number>
}

/** The greatest power of two that keeps `mass` within `bits` bits. */
function fixedPointScale(mass: number, bits: number): number {
  let scale = 2 ** bits
  while (mass * scale > 2 ** bits) scale /= 2
  while (mass > 0 && mass * scale * 2 <= 2 ** bits) scale *= 2
  return scale
}

/** For each mask of four 4-byte lanes, the order of 16 bytes that puts those lanes first. */
function lanePackers(): number[] {
  const lanes = [0, 1, 2, 3]
  return Array.from({ length: 16 }, (_, mask) =>
    lanes.toSorted((a, b) => ((mask >> b) & 1) - ((mask >> a) & 1)),
  )
    .flat()
    .flatMap((lane) => lanes.map((byte) => 4 * lane + byte))
}

/** Finds and makes the splits of one tree after another. */
export class HistogramSplitter {
  readonly #space: Workspace
  readonly #features: BinnedFeatures
  readonly #rules: SplitterRules
  readonly #args
  readonly #histograms: Block<Float64Array>[] = []
  #spare: Block<Float64Array>[] = []
  #stretch = 1

  constructor(space: Workspace, features: BinnedFeatures, rules: SplitterRules) {
    const { rowCount, featureCount, stride, traits } = features
    this.#space = space
    this.#features = features
    this.#rules = rules
    const binCounts = traits.items.filter((_, at) => at % TRAITS.length === TRAITS.binCount)
    // The odd number of cache lines keeps features out of each other's cache sets.
    const binStride = roundUp(binCounts.reduce((most, count) => Math.max(most, count)) + 1, 8) + 4
    const fitting = Math.min(VALUES_PER_CHUNK / stride, MOST_ROWS_PER_CHUNK)
    const room = roundUp(Math.max(fitting, FEWEST_ROWS_PER_CHUNK), 16) + 16
    const scratchCount = roundUp(16 + 4 * stride * binStride + 14 * room, 16)
    const rows = space.allocate(Int32Array, 3 * rowCount)
    rows.items.set(sequence(rowCount))
    const scratch = space.scratch(scratchCount)
    const candidates = space.allocate(Float64Array, 2 * featureCount * CANDIDATE.length)
    const ofAllTrees = {
      l2: rules.l2,
      minSamplesLeaf: rules.minSamplesLeaf,
      threads: space.threads,
      countBits: 32 - Math.clz32(rowCount),
      goesLeft: space.allocate(Uint8Array, 256),
      packers: space.copyIn(Uint8Array, lanePackers()),
      cursors: space.allocate(Int32Array, 2),
    }
    const ofTree = { slopes: scratch, gradientScale: 1, hessianScale: 1 }
    const ofPass = {
      pass: 0,
      source: 0,
      feature: -1,
      side: -1,
      swept: candidates,
      hasParent: 0,
      parent: candidates,
    }
    // One object serves every call, as a tree makes many short ones.
    this.#args = {
      ...features,
      ...ofAllTrees,
      ...ofTree,
      ...ofPass,
      binStride,
      room,
      scratch,
      scratchCount,
      rows,
      candidates,
    }
  }

  /** Starts a tree. */
  async root({ pairs, gradientMass, hessianMass, stretch }: Slopes): Promise<BinNode> {
    const args = this.#args
    const bits = Math.min(62 - args.countBits, 50)
    args.slopes = pairs
    args.gradientScale = fixedPointScale(gradientMass, bits)
    args.hessianScale = fixedPointScale(hessianMass, bits)
    this.#stretch = stretch
    this.#spare = [...this.#histograms]
    await this.#sweep(0, args.rowCount, -1, -1)
    const histogram = await this.#search()
    return this.#searched(0, this.#sumsAt(CANDIDATE.node), 0, histogram)
  }

  /** Makes a node's split. With `searches`, the children come with their own. */
  async divide(node: BinNode, split: BinSplit, searches: boolean): Promise<BinNode[]> {
    const { rowCount, cursors } = this.#args
    const { sides, feature } = split
    let parent = node.histogram
    if (searches && !parent) {
      await this.#sweep(node.place, node.sums.rows, -1, -1)
      parent = await this.#search(undefined, false)
    }
    const place = node.place < 2 * rowCount ? node.place + rowCount : node.place - rowCount
    const places = [place, place + sides[0].rows]
    const smaller = sides[0].rows < sides[1].rows ? 0 : 1
    cursors.items.set(places)
    this.#route(split)
    await this.#sweep(node.place, node.sums.rows, feature, searches ? smaller : -1)
    if (!searches || !parent) {
      if (parent) this.#spare.push(parent)
      return sides.map((sums, side) => ({ place: places[side], sums }))
    }
    const histograms = [await this.#search(parent), parent]
    return sides.map((sums, side) =>
      this.#searched(places[side], sums, side ^ smaller, histograms[side ^ smaller]),
    )
  }

  /** A leaf's rows, in no fixed order. */
  rowsOf({ place, sums }: BinNode): Block<Int32Array> {
    return this.#args.rows.part(place, place + sums.rows)
  }

  async addToScores(leaf: BinNode, value: number, scores: Block<Float64Array>): Promise<void> {
    await this.#space.spread('addToScores', chunksOf(leaf.sums.rows, 16), {
      rows: this.rowsOf(leaf),
      value,
      scores,
    })
  }

  #trait(feature: number, trait: number): number {
    return this.#features.traits.items[feature * TRAITS.length + trait]
  }

  #route({ feature, lastLeftBin, leftCategories, missingGoLeft }: BinSplit): void {
    const { items } = this.#args.goesLeft
    const binCount = this.#trait(feature, TRAITS.binCount)
    for (let bin = 0; bin < binCount; bin++) {
      items[bin] = leftCategories ? (leftCategories[bin >> 5] >>> bin) & 1 : Number(bin <= lastLeftBin)
    }
    items[binCount] = Number(missingGoLeft)
  }

  #sweep(source: number, count: number, feature: number, side: number): Promise<void> {
    const args = Object.assign(this.#args, { source, feature, side, pass: this.#args.pass + 1 })
    const grain = Math.min(Math.max(Math.ceil(count / 8), FEWEST_ROWS_PER_CHUNK), args.room)
    return this.#space.spread('sweepNodeRows', { count, grain }, args)
  }

  async #search(parent?: Block<Float64Array>, draws = true): Promise<Block<Float64Array>> {
    const { featureCount, binStride, traits } = this.#args
    let swept = this.#spare.pop()
    if (!swept)
      this.#histograms.push((swept = this.#space.allocate(Float64Array, 2 * featureCount * binStride)))
    const { drawBarred } = this.#rules
    if (drawBarred && draws) {
      for (let at = TRAITS.barred; at < traits.items.length; at += TRAITS.length) traits.items[at] = 0
      for (const bit of parent ? [1, 2] : [1])
        for (const feature of drawBarred()) traits.items[feature * TRAITS.length + TRAITS.barred] |= bit
    }
    const args = Object.assign(this.#args, { swept, hasParent: parent ? 1 : 0, parent: parent ?? swept })
    await this.#space.spread('searchHistograms', chunksOf(featureCount, OPERATIONS_PER_BIN * binStride), args)
    return swept
  }

  #sumsAt(at: number): Sums {
    const { candidates, gradientScale } = this.#args
    const { items } = candidates
    return {
      gradient: items[at] / gradientScale / this.#stretch,
      hessian: items[at + 1],
      rows: items[at + 2],
    }
  }

  /** `which` is 0 for the node that was swept, and 1 for its sibling. A tie goes to the earlier feature. */
  #searched(place: number, sums: Sums, which: number, histogram: Block<Float64Array>): BinNode {
    const { items } = this.#args.candidates
    let best = which * CANDIDATE.length
    for (let at = best; at < items.length; at += 2 * CANDIDATE.length) if (items[at] > items[best]) best = at
    const split = items[best] > 0 ? this.#splitAt(best, sums) : undefined
    const bytesHeld = (this.#histograms.length - this.#spare.length) * histogram.items.byteLength
    if (split && bytesHeld <= HISTOGRAM_BYTES) return { place, sums, split, histogram }
    this.#spare.push(histogram)
    return { place, sums, split }
  }

  #splitAt(at: number, sums: Sums): BinSplit {
    const { candidates, gradientScale, edges } = this.#args
    const { items } = candidates
    const feature = Math.floor(at / (2 * CANDIDATE.length))
    const left = this.#sumsAt(at + CANDIDATE.left)
    const right = {
      gradient: sums.gradient - left.gradient,
      hessian: sums.hessian - left.hessian,
      rows: sums.rows - left.rows,
    }
    const leftCategories = this.#trait(feature, TRAITS.isCategory)
      ? new Int32Array(items.buffer, items.byteOffset + 8 * (at + CANDIDATE.categories), 8).slice()
      : undefined
    const missingBin = this.#trait(feature, TRAITS.binCount)
    const learned = leftCategories
      ? (leftCategories[missingBin >> 5] >>> missingBin) & 1
      : items[at + CANDIDATE.missingGoLeft]
    const lastLeftBin = items[at + CANDIDATE.lastLeftBin]
    const unit = 1 / gradientScale / this.#stretch
    return {
      feature,
      gain: items[at + CANDIDATE.gain] * unit * unit,
      lastLeftBin,
      threshold: leftCategories ? 0 : edges.items[feature * EDGES_PER_FEATURE + lastLeftBin],
      leftCategories,
      // With none to learn from, missing values follow the majority.
      missingGoLeft: this.#trait(feature, TRAITS.hasMissing) ? learned === 1 : left.rows > right.rows,
      sides: [left, right],
    }
  }
}
