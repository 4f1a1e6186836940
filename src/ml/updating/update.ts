import { checkKeys, checkParams } from '../../core/check-params.ts'
import { Pacer } from '../../core/pacer.ts'
import type { Warning } from '../../core/warnings.ts'
import { loadDistributions } from '../../compute/distributions.ts'
import { checkIsTable } from '../../table/table.ts'
import type { Table } from '../../table/table.ts'
import { chanceAhead, differenceAt } from './contest.ts'
import { contendersOf, families, intervalOf } from './families.ts'
import { historyOf } from './history.ts'
import type { History } from './history.ts'
import { updatingSchema } from './options.ts'
import type { FamilyName, UpdatingSettings } from './options.ts'

const NAME = 'bayesianUpdate'

/** The order of the rows changes only the step's replay. */
export interface BayesianUpdateOptions extends Partial<Omit<UpdatingSettings, 'shuffle'>> {
  readonly signal?: AbortSignal
}

export interface Estimate {
  readonly quantity: string
  readonly group: string | null
  readonly rows: number
  readonly mean: number
  readonly median: number
  readonly low: number
  readonly high: number
  /** With several groups: the probability that this one's is the highest. */
  readonly chanceHighest?: number
  /** For all but the baseline group: the probability that this one's is higher, and by how much it is. */
  readonly chanceAboveBaseline?: number
  readonly difference?: number
  readonly differenceLow?: number
  readonly differenceHigh?: number
}

export interface BayesianUpdate {
  readonly family: FamilyName
  /** The distribution's parameters, in the order that the option `prior` takes them. */
  readonly prior: readonly number[]
  readonly posteriors: readonly { readonly group: string | null; readonly parameters: readonly number[] }[]
  /** For each quantity, one for each group. */
  readonly estimates: readonly Estimate[]
  readonly warnings: readonly Warning[]
}

export async function conclude(history: History, level: number, pacer: Pacer): Promise<BayesianUpdate> {
  const { family, quantities, groups, baseline, moments, warnings } = history
  const { beliefs, groupRows } = moments.at(-1)!
  const distributions = await loadDistributions()
  const estimates: Estimate[] = []
  for (const [index, quantity] of quantities.entries()) {
    const contenders = contendersOf(family, beliefs, index, distributions)
    for (const [at, own] of contenders.entries()) {
      await pacer.checkpoint()
      const marginal = families[family].marginal(beliefs[at], index, distributions)
      const [[low, high], base] = [intervalOf(marginal, level), contenders[baseline]]
      estimates.push({
        quantity,
        group: groups[at],
        rows: groupRows[at],
        mean: marginal.mean,
        median: marginal.quantile(0.5),
        low,
        high,
        ...(groups.length > 1 && { chanceHighest: chanceAhead(own, contenders.toSpliced(at, 1)) }),
        ...(at !== baseline && {
          chanceAboveBaseline: chanceAhead(own, [base]),
          difference: own.mean - base.mean,
          differenceLow: differenceAt(own, base, (1 - level) / 2),
          differenceHigh: differenceAt(own, base, (1 + level) / 2),
        }),
      })
    }
  }
  const posteriors = groups.map((group, at) => ({ group, parameters: beliefs[at] }))
  return { family, prior: moments[0].beliefs[0], posteriors, estimates, warnings }
}

export async function bayesianUpdate(
  table: Table,
  options: BayesianUpdateOptions = {},
): Promise<BayesianUpdate> {
  checkIsTable(table)
  const { shuffle: _, ...schema } = updatingSchema
  checkKeys(NAME, options, ['signal', ...Object.keys(schema)])
  const { signal, ...given } = options
  const settings = { ...checkParams(NAME, schema, given), shuffle: false }
  const pacer = new Pacer(signal)
  return conclude(await historyOf(table, settings, 0, pacer), settings.level, pacer)
}
