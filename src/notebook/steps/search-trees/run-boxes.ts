import { CoppiceError } from '../../../core/errors.ts'
import { formatCount, formatNumber, plural, quote } from '../../../core/words.ts'
import type { PointSearchSettings } from '../../../ml/search-trees/options.ts'
import { traceSearch } from '../../../ml/search-trees/search-points.ts'
import type { TracedSearch } from '../../../ml/search-trees/search-points.ts'
import type { Place } from '../../../ml/search-trees/walk-boxes.ts'
import type { StepContext, StepResult } from '../../step.ts'
import { withLeadColumns } from '../lead-columns.ts'
import type { boxTreeParams } from './declarations.ts'

const REPORTED = 20

export interface BoxTreeDetail extends TracedSearch {
  readonly settings: PointSearchSettings
}

function readPlace(text: string): Place | undefined {
  const numbers = text.match(/[^\s,]+/g)?.map(Number)
  if (!numbers) return undefined
  if (numbers.length === 2 && numbers.every(Number.isFinite)) return [numbers[0], numbers[1]]
  throw new CoppiceError(
    'invalid-parameter',
    `The place to search from must be two numbers, as in "3.5, 12"; got ${quote(text)}.`,
  )
}

export async function runBoxTree({
  params: { at, ...settings },
  inputs,
  signal,
  threads,
}: StepContext<typeof boxTreeParams>): Promise<StepResult<BoxTreeDetail>> {
  const table = inputs.table()
  const traced = await traceSearch(table, settings, { at: readPlace(at), signal, threads })
  const { matches, measured, pruned, warnings } = traced.search
  const found =
    settings.find === 'nearest'
      ? `the ${plural(matches.length, 'nearest row')}`
      : `${plural(matches.length, 'row')} within ${formatNumber(traced.query.radius)}`
  const distance = matches.map((match) => match.distance)
  return {
    outputs: { table: withLeadColumns(table.take(matches.map(({ row }) => row)), { distance }) },
    summary: {
      found: matches.length,
      measured,
      pruned,
      nearest: matches.slice(0, REPORTED).map((match) => ({ ...match, row: match.row + 1 })),
    },
    headline: `Found ${found} by measuring ${formatCount(measured)} of ${formatCount(measured + pruned)}`,
    warnings,
    detail: { ...traced, settings },
  }
}
