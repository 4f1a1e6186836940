import { Pacer } from '../../../core/pacer.ts'
import type { Warning } from '../../../core/warnings.ts'
import { formatNumber, plural } from '../../../core/words.ts'
import { spellRule } from '../../../ml/rules/association-rules.ts'
import { basketsOf } from '../../../ml/rules/baskets.ts'
import type { Baskets } from '../../../ml/rules/baskets.ts'
import { mine } from '../../../ml/rules/mine.ts'
import type { FoundRule } from '../../../ml/rules/mine.ts'
import type { rulesSchema } from '../../../ml/rules/options.ts'
import { categoryColumn, numberColumn } from '../../../table/column.ts'
import { Table } from '../../../table/table.ts'
import type { StepContext, StepResult } from '../../step.ts'

const REPORTED = 20

export interface RulesDetail {
  readonly baskets: Baskets
  readonly rules: readonly FoundRule[]
}

export const unitOf = ({ layout }: Baskets) => (layout === 'categories' ? 'row' : 'basket')

function warningsOf({ baskets, rules }: RulesDetail, minConfidence: number, hasPairs: boolean): Warning[] {
  const warnings: Warning[] = []
  const strays = baskets.basketOfRow?.filter((basket) => basket < 0).length ?? 0
  if (strays > 0)
    warnings.push({ code: 'missing-values', message: `Left out ${plural(strays, 'row')} with no basket.` })
  if (rules.length > 0) return warnings
  if (!hasPairs) {
    const message = 'No two items are together often enough. Lower the least support, or check the layout.'
    return [...warnings, { code: 'no-rules', message }]
  }
  const message = 'Some items go together, but no rule passes. Lower the least confidence, lift or support.'
  const remedy = { label: 'Halve the least confidence', params: { minConfidence: minConfidence / 2 } }
  return [...warnings, { code: 'no-rules', message, ...(minConfidence > 0 && { remedy }) }]
}

export async function runRules({
  params,
  inputs,
  signal,
}: StepContext<typeof rulesSchema>): Promise<StepResult<RulesDetail>> {
  const pacer = new Pacer(signal)
  const baskets = await basketsOf(inputs.table(), params, pacer)
  const { minSupport, itemsets, rules } = await mine(baskets, params, pacer)
  const spelled = rules.map((rule) => spellRule(baskets, rule))
  await pacer.checkpoint()
  const table = new Table([
    {
      name: 'antecedent',
      type: 'text',
      role: 'meta',
      values: spelled.map(({ antecedent }) => antecedent.join(' & ')),
    },
    categoryColumn(
      'consequent',
      spelled.map(({ consequent }) => consequent),
    ),
    ...(['count', 'support', 'confidence', 'lift'] as const).map((name) =>
      numberColumn(
        name,
        Float64Array.from(rules, (rule) => rule[name]),
      ),
    ),
  ])
  const detail = { baskets, rules }
  return {
    outputs: { table },
    summary: {
      layout: baskets.layout,
      baskets: baskets.count,
      minSupport,
      rules: rules.length,
      top: spelled.slice(0, REPORTED).map((rule) => ({ ...rule })),
    },
    headline: `${plural(rules.length, 'rule')} in ${plural(baskets.count, unitOf(baskets))}, at a support of ${formatNumber(100 * minSupport)}% or more`,
    warnings: warningsOf(
      detail,
      params.minConfidence,
      itemsets.some(({ items }) => items.length > 1),
    ),
    detail,
  }
}
