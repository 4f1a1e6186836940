import { checkKeys, checkParams } from '../../core/check-params.ts'
import { Pacer } from '../../core/pacer.ts'
import { checkIsTable } from '../../table/table.ts'
import type { Table } from '../../table/table.ts'
import { basketsOf } from './baskets.ts'
import type { Baskets } from './baskets.ts'
import { mine } from './mine.ts'
import type { FoundRule } from './mine.ts'
import { rulesSchema } from './options.ts'
import type { Layout, RulesSettings } from './options.ts'

const NAME = 'associationRules'

export interface AssociationRulesOptions extends Partial<RulesSettings> {
  readonly signal?: AbortSignal
}

export interface Rule extends Omit<FoundRule, 'antecedent' | 'consequent'> {
  readonly antecedent: readonly string[]
  readonly consequent: string
}

export interface AssociationRules {
  /** As given, or as worked out. */
  readonly layout: Layout
  readonly minSupport: number
  readonly baskets: number
  /** By lift, then confidence, then support, the highest first. */
  readonly rules: readonly Rule[]
  /** The frequent sets, the shorter first. */
  readonly itemsets: readonly { readonly items: readonly string[]; readonly count: number }[]
}

export const labelsOfItems = ({ items }: Baskets, places: readonly number[]) =>
  places.map((place) => items[place].label)

export function spellRule(baskets: Baskets, rule: FoundRule): Rule {
  return {
    ...rule,
    antecedent: labelsOfItems(baskets, rule.antecedent),
    consequent: baskets.items[rule.consequent].label,
  }
}

export async function associationRules(
  table: Table,
  options: AssociationRulesOptions = {},
): Promise<AssociationRules> {
  checkIsTable(table)
  checkKeys(NAME, options, ['signal', ...Object.keys(rulesSchema)])
  const { signal, ...given } = options
  const settings = checkParams(NAME, rulesSchema, given)
  const pacer = new Pacer(signal)
  const baskets = await basketsOf(table, settings, pacer)
  const { minSupport, rules, itemsets } = await mine(baskets, settings, pacer)
  return {
    layout: baskets.layout,
    minSupport,
    baskets: baskets.count,
    rules: rules.map((rule) => spellRule(baskets, rule)),
    itemsets: itemsets.map(({ items, count }) => ({ items: labelsOfItems(baskets, items), count })),
  }
}
