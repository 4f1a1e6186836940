// A. Bifet and R. Gavaldà, "Learning from time-changing data with adaptive windowing", 2007: ADWIN2, with the bound of 3.2.
import { checkParams } from '../../core/check-params.ts'
import { CoppiceError } from '../../core/errors.ts'
import type { ParamValues } from '../../core/params.ts'
import { portableLog } from '../../core/random.ts'
import { quote } from '../../core/words.ts'
import { adwinParams } from './declarations.ts'

// The fewest values on either side of a cut.
const LEAST_PART = 5
const LARGEST_VALUE = 1e100

export type ADWINOptions = Partial<ParamValues<typeof adwinParams>>

/** Some values in a row. `squares` is the sum of their squared distances from their mean. */
interface Bucket {
  readonly count: number
  readonly total: number
  readonly squares: number
}

const EMPTY: Bucket = { count: 0, total: 0, squares: 0 }

function merged(first: Bucket, second: Bucket): Bucket {
  const count = first.count + second.count
  const gap = first.total / first.count - second.total / second.count || 0
  const between = (gap * gap * first.count * second.count) / count
  return { count, total: first.total + second.total, squares: first.squares + second.squares + between }
}

/** Keeps the longest window of recent values within which the mean has not changed, in logarithmic space. */
export class ADWIN {
  readonly #options: Required<ADWINOptions>
  /** The buckets of level i hold 2^i values each. Higher levels are older, and within one the first is oldest. */
  readonly #levels: Bucket[][] = [[]]
  #window = EMPTY
  #seen = 0

  constructor(options: ADWINOptions = {}) {
    this.#options = checkParams('ADWIN', adwinParams, options)
  }

  /** How many values the window holds. */
  get width(): number {
    return this.#window.count
  }

  /** Of the window, or 0 while it is empty. */
  get mean(): number {
    return this.#window.total / this.#window.count || 0
  }

  /** Takes the next value. True means that the mean has changed, up or down, and the values before that are dropped. */
  update(value: number): boolean {
    if (typeof value !== 'number' || !(Math.abs(value) <= LARGEST_VALUE))
      throw new CoppiceError('invalid-data', `ADWIN takes a number up to 1e100 in size; got ${quote(value)}.`)
    this.#add({ count: 1, total: value, squares: 0 })
    if (++this.#seen % this.#options.clock !== 0) return false
    const before = this.width
    while (this.#canBeCut()) this.#dropOldest()
    return this.width < before
  }

  #add(bucket: Bucket): void {
    const levels = this.#levels
    this.#window = merged(this.#window, bucket)
    levels[0].push(bucket)
    for (let level = 0; levels[level].length > this.#options.maxBuckets; level++) {
      const pair = merged(levels[level].shift()!, levels[level].shift()!)
      if (level + 1 === levels.length) levels.push([])
      levels[level + 1].push(pair)
    }
  }

  #dropOldest(): void {
    const levels = this.#levels
    levels.at(-1)!.shift()
    if (levels.at(-1)!.length === 0) levels.pop()
    // Summed again rather than subtracted, which would leave the rounding of large old values behind.
    this.#window = levels.flat().reduce(merged)
  }

  /** Whether some older part and the rest have means too far apart for chance. */
  #canBeCut(): boolean {
    const { count, total, squares } = this.#window
    if (count < 2 * LEAST_PART) return false
    const surprise = portableLog(2 * portableLog(count)) - portableLog(this.#options.delta)
    let [olderCount, olderTotal] = [0, 0]
    for (const bucket of this.#levels.toReversed().flat()) {
      olderCount += bucket.count
      olderTotal += bucket.total
      const newerCount = count - olderCount
      if (Math.min(olderCount, newerCount) < LEAST_PART) continue
      const slack = (1 / olderCount + 1 / newerCount) * surprise
      const bound = Math.sqrt((2 * slack * squares) / count) + (2 / 3) * slack
      if (Math.abs(olderTotal / olderCount - (total - olderTotal) / newerCount) > bound) return true
    }
    return false
  }
}
