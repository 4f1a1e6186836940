// Feeds a table's rows to each group's belief, and keeps the beliefs along the way.
import { CoppiceError } from '../../core/errors.ts'
import type { Pacer } from '../../core/pacer.ts'
import { Random } from '../../core/random.ts'
import { inSlices } from '../../core/slices.ts'
import type { Warning } from '../../core/warnings.ts'
import { formatCount, plural, quote } from '../../core/words.ts'
import { isMissingAt, textAt } from '../../table/column.ts'
import type { Column } from '../../table/column.ts'
import { presentLabelsOf } from '../../table/labels.ts'
import type { Table } from '../../table/table.ts'
import { partitionRows, takeColumn } from '../../table/take.ts'
import { families } from './families.ts'
import type { Belief } from './families.ts'
import { observationsOf, placeOfLabel } from './observations.ts'
import type { Observations } from './observations.ts'
import type { FamilyName, UpdatingSettings } from './options.ts'
import { priorFor } from './priors.ts'

const MOST_GROUPS = 12
/** Each moment has this share more rows than the last, or one more row: early rows move a belief most. */
const GROWTH = 0.06
/** Pearson's statistic per degree of freedom is about 1 for Poisson or binomial counts. */
const MOST_DISPERSION = 2
const FEWEST_ROWS_TO_JUDGE = 20

export interface Moment {
  readonly rows: number
  /** For each group. */
  readonly beliefs: readonly Belief[]
  readonly groupRows: readonly number[]
}

export interface History {
  readonly family: FamilyName
  readonly column: string
  readonly quantities: readonly string[]
  /** Without a column to compare by, the one group is null. */
  readonly groups: readonly (string | null)[]
  readonly baseline: number
  /** From the prior to the posterior. */
  readonly moments: readonly Moment[]
  readonly warnings: readonly Warning[]
}

/** `codes` go with `rows`. */
async function groupsOf(by: Column | undefined, rows: Int32Array, baseline: string, pacer: Pacer) {
  if (!by) return { groups: [null], codes: new Int32Array(rows.length), baseline: 0 }
  const used = await takeColumn(by, rows, pacer)
  const { labels, codes } = presentLabelsOf(used)
  if (labels.length > MOST_GROUPS) {
    throw new CoppiceError(
      'limit-exceeded',
      `Up to ${MOST_GROUPS} groups are compared, but ${quote(by.name)} has ${formatCount(labels.length)} different values.`,
    )
  }
  const groups = labels.map((_, code) => textAt(used, codes.indexOf(code))!)
  return { groups, codes, baseline: baseline === '' ? 0 : placeOfLabel(groups, baseline, by.name) }
}

function dispersionWarnings(
  seen: Observations,
  rows: Int32Array,
  codes: Int32Array,
  { beliefs }: Moment,
  [first, second]: Belief,
): Warning[] {
  const { family, values, sizes } = seen
  const isShare = family === 'beta-binomial'
  if (!(isShare ? sizes : family === 'gamma-poisson') || rows.length < FEWEST_ROWS_TO_JUDGE) return []
  // Each group's own rate, without the prior.
  const rates = beliefs.map(([a, b]) => (a - first) / (b - second + (isShare ? a - first : 0)))
  const statistic = rows.reduce((sum, row, at) => {
    const rate = rates[codes[at]]
    const expected = rate * (sizes?.[row] ?? 1)
    const variance = expected * (isShare ? 1 - rate : 1)
    return variance > 0 ? sum + ((values[row] - expected) * (values[row] - expected)) / variance : sum
  }, 0)
  const dispersion = statistic / (rows.length - beliefs.length)
  if (dispersion <= MOST_DISPERSION) return []
  const message =
    `${quote(seen.column)} varies ${dispersion.toFixed(1)} times as much as ${isShare ? 'binomial' : 'Poisson'} ` +
    'counts would, so the intervals are too narrow.'
  const remedy = { label: 'Estimate a mean', params: { family: 'normal-inverse-gamma' } }
  return [{ code: 'overdispersed', message, ...(!sizes && { remedy }) }]
}

export async function historyOf(
  table: Table,
  settings: UpdatingSettings,
  seed: number,
  pacer: Pacer,
): Promise<History> {
  const seen = observationsOf(table, settings)
  const { family, column, quantities, values, sizes } = seen
  const by = settings.by === null ? undefined : table.column(settings.by)
  if (by?.name === column)
    throw new CoppiceError(
      'invalid-parameter',
      `${quote(column)} cannot be compared by itself. Choose another column.`,
    )
  const { kept: rows } = await partitionRows(
    table.rowCount,
    (row) => !Number.isNaN(values[row] + (sizes?.[row] ?? 1)) && !(by && isMissingAt(by, row)),
    pacer,
  )
  if (rows.length === 0)
    throw new CoppiceError(
      'invalid-data',
      `No row is complete, so there is nothing to learn of ${quote(column)}.`,
    )
  const prior = priorFor(seen, rows, settings)
  if (settings.shuffle) new Random(seed).shuffle(rows)
  const { groups, codes, baseline } = await groupsOf(by, rows, settings.baseline, pacer)

  const [beliefs, groupRows] = [groups.map(() => [...prior]), groups.map(() => 0)]
  const moments: Moment[] = []
  const keep = (count: number) => moments.push(structuredClone({ rows: count, beliefs, groupRows }))
  const { observe } = families[family]
  let due = 0
  await inSlices(pacer, rows.length, (from, to) => {
    for (let at = from; at < to; at++) {
      if (at === due) {
        keep(at)
        due += Math.max(Math.floor(at * GROWTH), 1)
      }
      observe(beliefs[codes[at]], values[rows[at]], sizes?.[rows[at]] ?? 1)
      groupRows[codes[at]]++
    }
  })
  keep(rows.length)

  const warnings = dispersionWarnings(seen, rows, codes, moments.at(-1)!, prior)
  const skipped = table.rowCount - rows.length
  if (skipped > 0)
    warnings.push({
      code: 'missing-values',
      message: `${plural(skipped, 'row')} with a missing value ${skipped === 1 ? 'is' : 'are'} left out.`,
    })
  return { family, column, quantities, groups, baseline, moments, warnings }
}
