// How each group of rows differs from all the other rows in one column.
import type { CategoryColumn } from './column.ts'

/** For each row, its group from 0, or −1. A row of no group counts among the rest of every group. */
export interface Groups {
  readonly codes: ArrayLike<number>
  readonly count: number
}

export interface Gap {
  /** A mean, or a share of rows, within the group and among the rest. */
  readonly inside: number
  readonly outside: number
  /**
   * From −1 to 1: the correlation of the value with being in the group, were the group as large as the rest.
   * That is d / √(d² + 4) for the standardised mean difference d, and stays finite where neither side varies.
   */
  readonly strength: number
}

function gapOf(inside: number, outside: number, variances: number): Gap {
  const gap = inside - outside
  return { inside, outside, strength: gap / Math.sqrt(gap * gap + 2 * variances) || 0 }
}

export function shareGap(inside: number, outside: number): Gap {
  return gapOf(inside, outside, inside * (1 - inside) + outside * (1 - outside))
}

/** Of the finite values. `present` counts them in each group, and last in no group. */
export function meanGaps(
  values: Float64Array,
  { codes, count }: Groups,
): { gaps: Gap[]; present: Float64Array } {
  // Measuring from one of the values keeps the squares small, and makes a constant's gap exactly zero.
  const origin = Number(values.find(Number.isFinite))
  const tallies = [0, 1, 2].map(() => new Float64Array(count + 1))
  const [present, sums, squares] = tallies
  for (let row = 0; row < values.length; row++) {
    const value = values[row] - origin
    if (!Number.isFinite(value)) continue
    const group = codes[row] < 0 ? count : codes[row]
    present[group]++
    sums[group] += value
    squares[group] += value * value
  }
  const totals = tallies.map((tally) => tally.reduce((total, part) => total + part))
  const momentsOf = ([rows, sum, square]: number[]) => [
    sum / rows,
    Math.max(square / rows - (sum / rows) ** 2, 0),
  ]
  const gaps = Array.from({ length: count }, (_, group) => {
    const [inside, ownVariance] = momentsOf(tallies.map((tally) => tally[group]))
    const [outside, otherVariance] = momentsOf(tallies.map((tally, at) => totals[at] - tally[group]))
    const { strength } = gapOf(inside, outside, ownVariance + otherVariance)
    return { inside: origin + inside, outside: origin + outside, strength }
  })
  return { gaps, present }
}

/** For each group, the level whose share is furthest above its share of the rest. A level of −1 is "missing". */
export function levelGaps(column: CategoryColumn, { codes, count }: Groups): (Gap & { level: number })[] {
  const width = column.levels.length + 1
  const [counts, totals, sizes] = [count * width, width, count].map((length) => new Int32Array(length))
  for (let row = 0; row < codes.length; row++) {
    const place = column.codes[row] + 1
    totals[place]++
    if (codes[row] < 0) continue
    counts[codes[row] * width + place]++
    sizes[codes[row]]++
  }
  return Array.from(sizes, (size, group) => {
    let best = { inside: 0, outside: 0, strength: 0, level: -1 }
    totals.forEach((total, place) => {
      const own = counts[group * width + place]
      const gap = shareGap(own / size, (total - own) / (codes.length - size))
      if (gap.strength > best.strength) best = { ...gap, level: place - 1 }
    })
    return best
  })
}
