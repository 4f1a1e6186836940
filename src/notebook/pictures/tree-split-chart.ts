// The small chart on a split's card: the node's rows along the column that it asks about.
import { plural } from '../../core/words.ts'
import { unscale } from '../../ml/prepare/preparation.ts'
import { spacedRows } from '../../table/spaced-rows.ts'
import type { Colouring } from './shapes.ts'
import { amountInWords, MISSING } from './tree-words.ts'
import type { Question } from './tree-words.ts'

const BINS = 20
const MISSING_SLOTS = 3
const MOST_LEVELS_A_SIDE = 10
const MOST_DOTS = 150

/** Rows that go left lie left of the cut, whether they are amounts, categories or missing. */
interface Slots {
  readonly slots: number
  /** How many slots lie left of the cut. */
  readonly cut: number
  /** The name of each slot, for a category. */
  readonly names?: readonly string[]
  /** What to write under each end. */
  readonly ends: readonly string[]
  /** Which end holds the missing values, and how many slots of it. */
  readonly missing?: { readonly isLeft: boolean; readonly slots: number }
}

export interface SplitChart extends Slots {
  /** For classes, three numbers for each part of a bar: its slot, its class's colour and its rows. */
  readonly bars?: Float32Array
  /** For amounts, three numbers for each of a sample of rows: its place in slots, its height from 0 to 1, and its amount. */
  readonly dots?: Float64Array
  /** For amounts, the height of the mean on each side. */
  readonly steps?: readonly number[]
}

type Placing = Slots & { readonly placeOf: (row: number) => number }

/** Spreads rows that share a slot, the same way each time. */
const within = (row: number) => 0.2 + 0.6 * ((row * 0.618034) % 1)

function placeLevels({ subject: { values, levels }, goesLeft }: Question, rows: Int32Array): Placing {
  const counts = new Map<number, number>()
  for (const row of rows) counts.set(values[row], (counts.get(values[row]) ?? 0) + 1)
  const present = [...counts.keys()].toSorted((a, b) => counts.get(b)! - counts.get(a)!)
  const slotOf = new Map<number, number>()
  const names: string[] = []
  const [cut] = [true, false].map((isLeft) => {
    const side = present.filter((value) => goesLeft(value) === isLeft)
    for (const [rank, value] of side.entries()) {
      if (rank < MOST_LEVELS_A_SIDE) {
        const [first, second] = levels!.filter((level) => Object.is(level.value, value))
        const isShared =
          second || !first || (rank === MOST_LEVELS_A_SIDE - 1 && side.length > MOST_LEVELS_A_SIDE)
        names.push(isShared ? 'other' : first.name)
      }
      slotOf.set(value, names.length - 1)
    }
    return names.length
  })
  const lefts = present.filter(goesLeft).length
  const ends = [lefts, present.length - lefts].map((count) => plural(count, 'kind'))
  return { slots: names.length, cut, names, ends, placeOf: (row) => slotOf.get(values[row])! + within(row) }
}

/** Of a column with few values, such as a count, the gap between the closest two. Otherwise 0. */
function leastStep(values: Float64Array, rows: Int32Array): number {
  const seen = new Set<number>()
  for (const row of rows) if (!Number.isNaN(values[row]) && seen.add(values[row]).size > BINS) return 0
  const sorted = [...seen].toSorted((a, b) => a - b)
  return seen.size < 2 ? 0 : Math.min(...sorted.slice(1).map((value, at) => value - sorted[at]))
}

/** The threshold is an edge between bins, so that no bar holds rows of both sides. */
function placeAmounts({ subject, threshold, goesLeft }: Question, rows: Int32Array): Placing {
  const { values } = subject
  let [min, max, hasMissing] = [Infinity, -Infinity, false]
  for (const row of rows) {
    if (values[row] < min) min = values[row]
    if (values[row] > max) max = values[row]
    hasMissing ||= Number.isNaN(values[row])
  }
  const edge = Math.min(Math.max(threshold, min), max)
  const width = Math.max((max - min) / BINS, leastStep(values, rows)) || 1
  const below = threshold < min ? 0 : Math.floor((edge - min) / width) + 1
  const above = Math.ceil((max - edge) / width) + Number(threshold < min)
  const missing = hasMissing ? { isLeft: goesLeft(NaN), slots: MISSING_SLOTS } : undefined
  const cut = below + (missing?.isLeft ? MISSING_SLOTS : 0)
  const slots = below + above + (missing ? MISSING_SLOTS : 0)
  // Ends that lie close together need more digits.
  const span = unscale(subject.feature, max) - unscale(subject.feature, min) || Infinity
  const [first, last] = [min, max].map((end) =>
    amountInWords(
      subject,
      end,
      Math.min(3 + Math.max(Math.floor(Math.log10(Math.abs(unscale(subject.feature, end)) / span)), 0), 7),
    ),
  )
  return {
    slots,
    cut,
    missing,
    ends: [missing?.isLeft ? MISSING : first, missing?.isLeft === false ? MISSING : last],
    placeOf(row) {
      if (Number.isNaN(values[row])) return (missing!.isLeft ? 1 : slots - 2) + within(row)
      const place = cut + (values[row] - edge) / width
      return goesLeft(values[row]) ? Math.max(place - 1e-6, 0) : Math.min(place, cut + above - 1e-6)
    },
  }
}

function barsOf({ placeOf }: Placing, rows: Int32Array, codes: Int32Array, classCount: number): Float32Array {
  const tally = new Map<number, number>()
  for (const row of rows) {
    const key = Math.floor(placeOf(row)) * classCount + codes[row]
    tally.set(key, (tally.get(key) ?? 0) + 1)
  }
  const parts = [...tally].toSorted(([a], [b]) => a - b)
  return new Float32Array(
    parts.flatMap(([key, count]) => [Math.floor(key / classCount), key % classCount, count]),
  )
}

/** `sides` are the rows that go left and right. */
export function splitChart(
  question: Question,
  rows: Int32Array,
  sides: readonly Int32Array[],
  colouring: Colouring,
): SplitChart {
  const placing = (question.subject.levels ? placeLevels : placeAmounts)(question, rows)
  const { placeOf, ...slots } = placing
  if (colouring.kind === 'classes')
    return { ...slots, bars: barsOf(placing, rows, colouring.codes, colouring.labels.length) }
  const { values } = colouring
  const sample = Array.from(spacedRows(rows.length, MOST_DOTS), (index) => rows[index])
  const means = sides.map((side) => side.reduce((sum, row) => sum + values[row], 0) / side.length)
  const shown = [...sample.map((row) => values[row]), ...means.filter(Number.isFinite)]
  const [low, high] = [Math.min(...shown), Math.max(...shown)]
  const heightOf = (amount: number) => (high > low ? (amount - low) / (high - low) : 0.5)
  return {
    ...slots,
    dots: new Float64Array(sample.flatMap((row) => [placeOf(row), heightOf(values[row]), values[row]])),
    steps: means.map(heightOf),
  }
}
