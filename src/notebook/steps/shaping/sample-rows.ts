import { CoppiceError } from '../../../core/errors.ts'
import { checkTableSize } from '../../../core/limits.ts'
import { Pacer } from '../../../core/pacer.ts'
import { Random } from '../../../core/random.ts'
import type { Warning } from '../../../core/warnings.ts'
import { formatCount, plural, quote } from '../../../core/words.ts'
import { groupRows } from '../../../table/groups.ts'
import { sampleRows } from '../../../table/sample-rows.ts'
import type { RunStep } from '../../step.ts'
import { parted } from './results.ts'
import type { sampleParams } from './row-params.ts'

const MOST_STRATA = 50_000

export const run: RunStep<typeof sampleParams> = async ({ params, inputs, signal, seed }) => {
  const table = inputs.table()
  const pacer = new Pacer(signal)
  const { rowCount } = table
  const { replace, stratify } = params
  const wanted = params.by === 'count' ? params.count : Math.max(Math.round(params.share * rowCount), 1)
  const count = replace && rowCount > 0 ? wanted : Math.min(wanted, rowCount)
  checkTableSize('The sample', count, table.columns.length)
  const warnings: Warning[] = []
  if (count < wanted && rowCount > 0) {
    warnings.push({
      code: 'sample-too-large',
      message: `The table has ${plural(rowCount, 'row')}, fewer than the ${formatCount(wanted)} wanted, so all are kept.`,
      remedy: { label: 'Draw with replacement', params: { replace: true } },
    })
  }
  const strata = await groupRows(stratify === null ? [] : [table.column(stratify)], rowCount, pacer)
  if (strata.count > MOST_STRATA) {
    throw new CoppiceError(
      'limit-exceeded',
      `${quote(stratify)} has ${formatCount(strata.count)} values; a sample can keep the mix of ${formatCount(MOST_STRATA)}. Bin it first.`,
    )
  }
  const rows = await sampleRows({ count, replace, strata }, new Random(params.seed ?? seed), pacer)
  const headline = replace
    ? `${plural(count, 'row')} drawn from ${formatCount(rowCount)}, ${formatCount(rowCount - rows.held.length)} of them different`
    : `${formatCount(count)} of ${plural(rowCount, 'row')} drawn`
  return { ...(await parted(table, rows, pacer, warnings)), headline }
}
