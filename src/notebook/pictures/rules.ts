// The leading rules in the reader's order, and the rows of the one that is asked for.
import { isRecord } from '../../core/json.ts'
import { formatCount, formatNumber, formatPercent, listWords, plural } from '../../core/words.ts'
import { spellRule } from '../../ml/rules/association-rules.ts'
import { rowsHolding } from '../../ml/rules/baskets.ts'
import type { Baskets } from '../../ml/rules/baskets.ts'
import type { FoundRule } from '../../ml/rules/mine.ts'
import { unitOf } from '../steps/rules/run.ts'
import type { RulesDetail } from '../steps/rules/run.ts'
import type { PictureBase } from './shapes.ts'
import type { ResultSource } from './source.ts'

const MOST_SHOWN = 1000
const SORTS = ['lift', 'confidence', 'support', 'antecedent', 'consequent'] as const
const LAYOUT_WORDS = {
  long: 'Each row is read as one item of a basket.',
  wide: 'Each column is read as an item.',
  lists: 'Each row is read as a list of items.',
  categories: '',
}

export type RuleSort = (typeof SORTS)[number]

export interface ShownRule extends Pick<FoundRule, 'support' | 'confidence' | 'lift'> {
  /** Its row in the step's table. */
  readonly index: number
  readonly antecedent: string
  readonly consequent: string
  /** Describes its rows, and tells it from the other rules. */
  readonly name: string
  readonly reading: string
}

export interface RulesPicture extends PictureBase {
  readonly kind: 'rules'
  readonly rules: readonly ShownRule[]
  readonly sort: { readonly column: RuleSort; readonly descending: boolean }
  readonly rowCount: number
  /** The answer to the hint `pick`. */
  readonly picked?: { readonly request: number; readonly name: string; readonly rows: Uint8Array }
  readonly caption: string
}

function show(baskets: Baskets, rule: FoundRule, index: number): ShownRule {
  const { antecedent: conditions, consequent, count, support, confidence, lift } = spellRule(baskets, rule)
  const antecedent = listWords(conditions)
  const reading =
    `Of ${plural(Math.round(count / confidence), unitOf(baskets))} with ${antecedent}, ${formatCount(count)} (${formatPercent(confidence)}) ` +
    `also ${count === 1 ? 'has' : 'have'} ${consequent}: ${formatNumber(lift, 3)} times the usual ${formatPercent(confidence / lift)}.`
  return {
    index,
    antecedent,
    consequent,
    support,
    confidence,
    lift,
    name: `${antecedent} → ${consequent}`,
    reading,
  }
}

function leadingRules(
  { baskets, rules }: RulesDetail,
  { column, descending }: RulesPicture['sort'],
): ShownRule[] {
  const keys = rules.map((rule) =>
    column === 'antecedent' || column === 'consequent'
      ? String(spellRule(baskets, rule)[column]).toLowerCase()
      : rule[column],
  )
  const order = (a: number, b: number) => Number(keys[a] > keys[b]) - Number(keys[a] < keys[b])
  return [...rules.keys()]
    .sort((a, b) => (descending ? order(b, a) : order(a, b)))
    .slice(0, MOST_SHOWN)
    .map((index) => show(baskets, rules[index], index))
}

export async function rulesPicture({
  result,
  inputs,
  view,
  remember,
}: ResultSource<RulesDetail>): Promise<RulesPicture> {
  const detail = result.detail!
  const { baskets, rules } = detail
  const [asked, pick] = [view.sort, view.pick].map((value) => (isRecord(value) ? value : {}))
  const sort = {
    column: SORTS.find((name) => name === asked.column) ?? 'lift',
    descending: asked.descending !== false,
  }
  const shown = await remember('rules', JSON.stringify(sort), () => leadingRules(detail, sort))
  const wanted = shown.find(({ index }) => index === pick.index)
  const itemsOf = ({ antecedent, consequent }: FoundRule) => [...antecedent, consequent]
  const cut =
    rules.length > shown.length ? `The first ${formatCount(shown.length)} in this order are shown.` : ''
  return {
    kind: 'rules',
    finding: shown.at(0)?.reading ?? 'No rule passes these thresholds.',
    rules: shown,
    sort,
    rowCount: inputs.table().rowCount,
    picked: wanted && {
      request: Number(pick.request),
      name: wanted.name,
      rows: rowsHolding(baskets, itemsOf(rules[wanted.index])),
    },
    caption: [
      `${result.headline}.`,
      LAYOUT_WORDS[baskets.layout],
      cut,
      shown.length > 0 ? 'Choose a rule to select its rows.' : '',
    ]
      .filter(Boolean)
      .join(' '),
  }
}
