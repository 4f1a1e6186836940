// Apriori (R. Agrawal and R. Srikant, 1994): a set is counted only if every set of one item fewer is frequent.
// Each item's baskets are a row of bits, so counting a set is an AND and a count of ones.
import type { Pacer } from '../../core/pacer.ts'
import { formatCount } from '../../core/words.ts'
import type { Baskets } from './baskets.ts'

const MOST_ITEMSETS = 200_000
const MOST_WORDS = 2 ** 26
/** In words of bits read. */
const MOST_WORK = 2e9
const WORK_PER_CANDIDATE = 30
const WORK_PER_CHECKPOINT = 1e6

export interface Itemset {
  /** Places among the baskets' items, ascending. */
  readonly items: readonly number[]
  readonly count: number
  /** The set without its first item, without its second, and so on. */
  readonly subsets: readonly Itemset[]
  /** The frequent sets that have one later item more, by that item. */
  supersets?: Map<number, Itemset>
}

/** A threshold lets through more than can be handled. The message completes "there would be …". */
export class Explosion extends Error {}

function countOnes(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555)
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333)
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24
}

/** The baskets that hold a set, as only those words that are not 0: most are, for rare items. */
class Holders {
  length = 0
  readonly #places: Int32Array
  readonly #words: Int32Array

  constructor(wordCount: number) {
    this.#places = new Int32Array(wordCount)
    this.#words = new Int32Array(wordCount)
  }

  find(rows: readonly Int32Array[]): void {
    this.length = 0
    for (let place = 0; place < this.#places.length; place++) {
      let word = -1
      for (let row = 0; row < rows.length; row++) word &= rows[row][place]
      if (word === 0) continue
      this.#places[this.length] = place
      this.#words[this.length++] = word
    }
  }

  countWith(row: Int32Array): number {
    const [places, words] = [this.#places, this.#words]
    let count = 0
    for (let at = 0; at < this.length; at++) count += countOnes(words[at] & row[places[at]])
    return count
  }
}

/** Every set of up to `maxLength` items that is in at least `minCount` baskets, the shorter first. */
export async function frequentItemsets(
  baskets: Baskets,
  minCount: number,
  maxLength: number,
  pacer: Pacer,
): Promise<Itemset[]> {
  const wordCount = Math.ceil(baskets.count / 32)
  const empty: Itemset = { items: [], count: baskets.count, subsets: [] }
  const found: Itemset[] = []
  function add(smaller: Itemset, item: number, count: number): void {
    const subsets = [...smaller.subsets.map((subset) => subset.supersets!.get(item)!), smaller]
    const itemset = { items: [...smaller.items, item], count, subsets }
    ;(smaller.supersets ??= new Map()).set(item, itemset)
    if (found.push(itemset) > MOST_ITEMSETS)
      throw new Explosion(`over ${formatCount(MOST_ITEMSETS)} frequent sets of items`)
  }

  const bits = new Map<number, Int32Array>()
  for (const [item, { baskets: holding }] of baskets.items.entries()) {
    if (holding.length < minCount) continue
    add(empty, item, holding.length)
    if (found.length * wordCount > MOST_WORDS) throw new Explosion('too many frequent items to hold')
    const row = new Int32Array(wordCount)
    for (const basket of holding) row[basket >>> 5] |= 1 << (basket & 31)
    bits.set(item, row)
    await pacer.checkpoint()
  }

  const holders = new Holders(wordCount)
  let [work, paced] = [0, 0]
  // The list grows as it is read, so each length is complete before the next is extended.
  for (const itemset of found) {
    const { items, subsets } = itemset
    if (items.length === maxLength) break
    holders.find(items.map((item) => bits.get(item)!))
    work += wordCount * items.length
    const last = items.at(-1)!
    for (const item of subsets.at(-1)!.supersets!.keys()) {
      work += WORK_PER_CANDIDATE
      if (item > last && subsets.every(({ supersets }) => supersets?.has(item))) {
        const count = holders.countWith(bits.get(item)!)
        work += holders.length
        if (count >= minCount) add(itemset, item, count)
      }
      if (work - paced < WORK_PER_CHECKPOINT) continue
      if (work > MOST_WORK) throw new Explosion('too many sets of items to count')
      paced = work
      await pacer.checkpoint()
    }
  }
  return found
}
