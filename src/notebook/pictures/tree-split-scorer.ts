// Scores every split of one node's rows. The learner's kernels keep only the winner, and a picture needs the losers too.

export type Measure = 'Gini impurity' | 'entropy' | 'squared error'

// With more groups than this, only cuts through an ordering of them are tried.
const MOST_FOR_ALL_SUBSETS = 12
// And if they have fewer rows each than this, only one against the rest, as in assembly/lib/category-splits.ts.
const LEAST_ROWS_PER_GROUP = 10

interface Scoring {
  readonly measure: Measure
  /** For each row of the table, its class or amount. */
  readonly target: ArrayLike<number>
  readonly weights?: ArrayLike<number>
  readonly rows: Int32Array
  readonly leastRows: number
}

export interface Scan {
  readonly thresholds: number[]
  readonly gains: number[]
  /** Its threshold is Infinity if it only parts missing values from the rest. */
  readonly best?: { readonly gain: number; readonly threshold: number; readonly missingGoesLeft: boolean }
}

/** Of some rows: their count, their weight, and then each class's weight or the weighted sum of the amounts. */
type Tally = Float64Array
const [COUNT, WEIGHT, FIRST_SUM] = [0, 1, 2]

const plus = (a: Tally, b: Tally) => a.map((item, at) => item + b[at])
const bits = (weight: number) => (weight > 0 ? weight * Math.log2(weight) : 0)

export class SplitScorer {
  readonly #scoring: Scoring
  readonly #whole: Tally
  /** Amounts are centred, or their squares would lose the digits that matter. */
  readonly #centre: number

  constructor(scoring: Scoring) {
    const { measure, target, rows } = scoring
    const isAmount = measure === 'squared error'
    this.#scoring = scoring
    this.#centre = isAmount ? rows.reduce((sum, row) => sum + target[row], 0) / rows.length : 0
    const sums = isAmount ? 1 : 1 + rows.reduce((most, row) => Math.max(most, target[row]), 0)
    this.#whole = new Float64Array(FIRST_SUM + sums)
    for (const row of rows) this.#add(this.#whole, row)
  }

  /** Every threshold between two values, with the missing values on whichever side is better. */
  scan(values: Float64Array): Scan {
    const { rows } = this.#scoring
    const present = rows.filter((row) => !Number.isNaN(values[row])).sort((a, b) => values[a] - values[b])
    const [left, withMissing] = [this.#empty(), this.#empty()]
    for (const row of rows) if (Number.isNaN(values[row])) this.#add(withMissing, row)
    const hasMissing = present.length < rows.length
    const [thresholds, gains]: number[][] = [[], []]
    let best: Scan['best']
    present.forEach((row, at) => {
      this.#add(left, row)
      this.#add(withMissing, row)
      const next = at + 1 < present.length ? values[present[at + 1]] : Infinity
      if (next === values[row]) return
      const [ifRight, ifLeft] = [this.#gain(left), hasMissing ? this.#gain(withMissing) : -Infinity]
      const [gain, threshold] = [Math.max(ifRight, ifLeft), values[row] / 2 + next / 2]
      if (gain > (best?.gain ?? -Infinity) * (1 + 1e-12))
        best = { gain, threshold, missingGoesLeft: ifLeft > ifRight }
      if (gain === -Infinity || threshold === Infinity) return
      thresholds.push(threshold)
      gains.push(gain)
    })
    return { thresholds, gains, best }
  }

  /** The best way to deal categories to two sides. Missing is a category. */
  bestSubset(codes: Float64Array): { gain: number; left: Set<number> } | undefined {
    const groups = new Map<number, Tally>()
    for (const row of this.#scoring.rows) {
      if (!groups.has(codes[row])) groups.set(codes[row], this.#empty())
      this.#add(groups.get(codes[row])!, row)
    }
    const all = [...groups.keys()].toSorted((a, b) => a - b)
    let best: { gain: number; left: Set<number> } | undefined
    const consider = (tally: Tally, left: () => number[]) => {
      const gain = this.#gain(tally)
      if (gain > (best?.gain ?? -Infinity)) best = { gain, left: new Set(left()) }
    }
    if (all.length <= MOST_FOR_ALL_SUBSETS) {
      for (let subset = 1; subset < 2 ** (all.length - 1); subset++) {
        const left = all.filter((_, at) => (subset >> at) & 1)
        consider(left.map((code) => groups.get(code)!).reduce(plus), () => left)
      }
      return best
    }
    if (this.#whole[COUNT] < LEAST_ROWS_PER_GROUP * all.length) {
      for (const code of all) consider(groups.get(code)!, () => [code])
      return best
    }
    // Exact for amounts and for two classes (Breiman and others, 1984).
    for (let sum = FIRST_SUM; sum < this.#whole.length; sum++) {
      const meanOf = (code: number) => groups.get(code)![sum] / groups.get(code)![WEIGHT]
      const order = all.toSorted((a, b) => meanOf(a) - meanOf(b))
      let tally = this.#empty()
      for (const [at, code] of order.entries()) {
        tally = plus(tally, groups.get(code)!)
        consider(tally, () => order.slice(0, at + 1))
      }
    }
    return best
  }

  #empty(): Tally {
    return new Float64Array(this.#whole.length)
  }

  #add(tally: Tally, row: number): void {
    const { measure, target, weights } = this.#scoring
    const weight = weights?.[row] ?? 1
    tally[COUNT]++
    tally[WEIGHT] += weight
    if (measure === 'squared error') tally[FIRST_SUM] += weight * (target[row] - this.#centre)
    else tally[FIRST_SUM + target[row]] += weight
  }

  /** The node's impurity less the weighted mean of its children's. −Infinity if a side has too few rows. */
  #gain(left: Tally): number {
    const whole = this.#whole
    const { measure, leastRows } = this.#scoring
    const [weight, leftWeight, rightWeight] = [whole[WEIGHT], left[WEIGHT], whole[WEIGHT] - left[WEIGHT]]
    if (Math.min(left[COUNT], whole[COUNT] - left[COUNT]) < leastRows || !(leftWeight > 0 && rightWeight > 0))
      return -Infinity
    const isEntropy = measure === 'entropy'
    let gained = isEntropy ? bits(weight) - bits(leftWeight) - bits(rightWeight) : 0
    for (let at = FIRST_SUM; at < whole.length; at++) {
      const right = whole[at] - left[at]
      gained += isEntropy
        ? bits(left[at]) + bits(right) - bits(whole[at])
        : left[at] ** 2 / leftWeight + right ** 2 / rightWeight - whole[at] ** 2 / weight
    }
    return Math.max(gained / weight, 0)
  }
}
