import { Pacer } from '../../../core/pacer.ts'
import { historyOf } from '../../../ml/updating/history.ts'
import type { History } from '../../../ml/updating/history.ts'
import type { updatingSchema } from '../../../ml/updating/options.ts'
import { conclude } from '../../../ml/updating/update.ts'
import type { BayesianUpdate, Estimate } from '../../../ml/updating/update.ts'
import { categoryColumn, numberColumn } from '../../../table/column.ts'
import { Table } from '../../../table/table.ts'
import type { StepContext, StepResult } from '../../step.ts'
import { formatChance, formatLevel, subjectOf, writerFor } from './wording.ts'

const FIGURES = ['rows', 'mean', 'median', 'low', 'high'] as const
const COMPARISONS = [
  'chanceHighest',
  'chanceAboveBaseline',
  'difference',
  'differenceLow',
  'differenceHigh',
] as const

export interface UpdatingDetail {
  readonly history: History
  readonly estimates: readonly Estimate[]
  readonly by: string | null
  readonly level: number
}

function tableOf(estimates: readonly Estimate[], hasGroups: boolean): Table {
  const names = hasGroups ? (['quantity', 'group'] as const) : (['quantity'] as const)
  return new Table([
    ...names.map((name) =>
      categoryColumn(
        name,
        estimates.map((one) => one[name]),
      ),
    ),
    ...[...FIGURES, ...(hasGroups ? COMPARISONS : [])].map((name) =>
      numberColumn(
        name,
        Float64Array.from(estimates, (one) => one[name] ?? NaN),
      ),
    ),
  ])
}

function headlineOf({ family, estimates, posteriors }: BayesianUpdate, level: number): string {
  const { quantity, mean, low, high } = estimates[0]
  const subject = subjectOf(family, quantity)
  if (posteriors.length > 1) {
    const [best] = estimates.slice(0, posteriors.length).sort((a, b) => b.chanceHighest! - a.chanceHighest!)
    return `The chance that ${best.group} has the highest ${subject} is ${formatChance(best.chanceHighest!)}`
  }
  const write = writerFor(family, low, high)
  return `The ${subject} is about ${write(mean)}; ${formatLevel(level)} interval ${write(low)} to ${write(high)}`
}

export async function runUpdating({
  params,
  inputs,
  seed,
  signal,
}: StepContext<typeof updatingSchema>): Promise<StepResult<UpdatingDetail>> {
  const { by, level } = params
  const pacer = new Pacer(signal)
  const history = await historyOf(inputs.table(), params, seed, pacer)
  const update = await conclude(history, level, pacer)
  const { family, prior, posteriors, estimates, warnings } = update
  return {
    outputs: { table: tableOf(estimates, by !== null) },
    summary: { family, prior, posteriors, estimates: estimates.map((estimate) => ({ ...estimate })) },
    headline: headlineOf(update, level),
    warnings,
    detail: { history, estimates, by, level },
  }
}
