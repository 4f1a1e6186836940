// From frequent sets to rules, at a support that is given or searched for.
import { CoppiceError } from '../../core/errors.ts'
import { nearestWord } from '../../core/nearest-word.ts'
import type { Pacer } from '../../core/pacer.ts'
import { formatCount, listWords, plural, quote } from '../../core/words.ts'
import { Explosion, frequentItemsets } from './apriori.ts'
import type { Itemset } from './apriori.ts'
import type { Baskets } from './baskets.ts'
import type { RulesSettings } from './options.ts'

const MOST_RULES = 100_000
const SUPPORTS = [0.9, 0.7, 0.5, 0.4, 0.3, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001]
/** The search for a support ends at this many rules of some lift, or before rules would rest on fewer baskets. */
const [ENOUGH_RULES, SOME_LIFT, FEWEST_BASKETS] = [50, 1.2, 5]
const ITEMSETS_PER_CHECKPOINT = 1024

/** Its items are places among the baskets' items. */
export interface FoundRule {
  readonly antecedent: readonly number[]
  readonly consequent: number
  readonly count: number
  readonly support: number
  readonly confidence: number
  readonly lift: number
}

export interface Mined {
  readonly minSupport: number
  readonly itemsets: readonly Pick<Itemset, 'items' | 'count'>[]
  /** By lift, then confidence, then support, the highest first. */
  readonly rules: readonly FoundRule[]
}

/** For each item, whether a rule may lead to it. */
function goalsOf({ items }: Baskets, wanted: string): boolean[] {
  const squeezed = (text: string) => text.trim().replace(/\s*=\s*/, '=')
  const goals = items.map(
    ({ label, column }) => wanted === '' || column === wanted || squeezed(label) === squeezed(wanted),
  )
  if (wanted === '' || goals.includes(true)) return goals
  const labels = items.map(({ label }) => label)
  const near = nearestWord(wanted, [...labels, ...new Set(items.map(({ column }) => column))])
  const offer =
    near === undefined
      ? `The items are ${listWords(labels.map(quote), 'and', 6)}.`
      : `Did you mean ${quote(near)}?`
  throw new CoppiceError('invalid-parameter', `No item or column is called ${quote(wanted)}. ${offer}`)
}

/** The fewest baskets whose share reaches a support. The product alone can be a rounding too high. */
function countFor(support: number, baskets: number): number {
  const count = Math.ceil(support * baskets)
  return Math.max((count - 1) / baskets >= support ? count - 1 : count, 1)
}

async function mineAt(
  minSupport: number,
  baskets: Baskets,
  settings: RulesSettings,
  pacer: Pacer,
): Promise<Mined> {
  const { minConfidence, minLift, maxLength, dropRedundant } = settings
  const goals = goalsOf(baskets, settings.consequent)
  const itemsets = await frequentItemsets(baskets, countFor(minSupport, baskets.count), maxLength, pacer)
  const rules: FoundRule[] = []
  // For each item of a set, the best confidence of a rule that leads to it from any of the others.
  const bests = new Map<Itemset, number[]>()
  for (const [index, itemset] of itemsets.entries()) {
    const { items, count, subsets } = itemset
    if (items.length === 1) continue
    const best = items.map((consequent, at) => {
      const simpler = Math.max(
        ...subsets.map((subset, dropped) =>
          dropped === at ? 0 : (bests.get(subset)?.[dropped < at ? at - 1 : at] ?? 0),
        ),
      )
      const { items: antecedent, count: applies } = subsets[at]
      const confidence = count / applies
      const lift = (count * baskets.count) / (applies * baskets.items[consequent].baskets.length)
      if (goals[consequent] && confidence >= minConfidence && lift >= minLift && confidence > simpler)
        rules.push({ antecedent, consequent, count, support: count / baskets.count, confidence, lift })
      return Math.max(confidence, simpler)
    })
    if (dropRedundant) bests.set(itemset, best)
    if (rules.length > MOST_RULES) throw new Explosion(`over ${formatCount(MOST_RULES)} rules`)
    if (index % ITEMSETS_PER_CHECKPOINT === 0) await pacer.checkpoint()
  }
  rules.sort((a, b) => b.lift - a.lift || b.confidence - a.confidence || b.count - a.count)
  return { minSupport, itemsets, rules }
}

async function unlessExploding(mining: Promise<Mined>): Promise<Mined | Explosion> {
  return mining.catch((thrown: unknown) => {
    if (thrown instanceof Explosion) return thrown
    throw thrown
  })
}

function stopped(support: number, { message }: Explosion, workable: Mined | undefined): CoppiceError {
  const advice = workable
    ? `Raise the least support to ${workable.minSupport}, which gives ${plural(workable.rules.length, 'rule')}, or allow`
    : 'Allow'
  return new CoppiceError(
    'limit-exceeded',
    `At a support of ${support} there would be ${message}. ${advice} fewer items in a rule, or use fewer columns.`,
  )
}

export async function mine(baskets: Baskets, settings: RulesSettings, pacer: Pacer): Promise<Mined> {
  const attempt = (support: number) => unlessExploding(mineAt(support, baskets, settings, pacer))
  /** The last that works, going down. */
  async function descend(supports: readonly number[], isEnough: (mined: Mined, next: number) => boolean) {
    let workable: Mined | undefined
    for (const support of supports) {
      if (workable && isEnough(workable, support)) break
      const mined = await attempt(support)
      if (mined instanceof Explosion) return { workable, explosion: mined }
      workable = mined
    }
    return { workable }
  }

  const { minSupport } = settings
  if (minSupport === 'auto') {
    const { workable, explosion } = await descend(SUPPORTS, ({ rules }, next) => {
      const telling = rules.filter(({ lift }) => lift >= SOME_LIFT).length
      return telling >= ENOUGH_RULES || (telling > 0 && next * baskets.count < FEWEST_BASKETS)
    })
    if (workable) return workable
    throw stopped(SUPPORTS[0], explosion!, undefined)
  }
  const mined = await attempt(minSupport)
  if (!(mined instanceof Explosion)) return mined
  const higher = SUPPORTS.filter((support) => support > minSupport)
  throw stopped(minSupport, mined, (await descend(higher, () => false)).workable)
}
