import { CoppiceError } from '../../core/errors.ts'
import { Pacer } from '../../core/pacer.ts'
import { formatCount } from '../../core/words.ts'
import { categoryColumn, isNumeric, numberColumn } from '../../table/column.ts'
import type { NumericColumn } from '../../table/column.ts'
import { correlations } from '../../table/correlation.ts'
import { freeName, Table } from '../../table/table.ts'
import type { StepResult } from '../step.ts'
import type { LookContext } from '../steps/look.ts'
import { numericColumn, tooFewColumns } from './columns.ts'
import { asJson, chartResult } from './findings.ts'
import type { Chart } from './findings.ts'
import { strongestPairs, strongestWords } from './pairs.ts'
import type { Pair } from './pairs.ts'

const MOST_COLUMNS = 1000
const LISTED_PAIRS = 8

export interface CorrelationPicture extends Chart {
  readonly kind: 'correlation'
  readonly names: readonly string[]
  /** Row by row. */
  readonly matrix: Float64Array
  readonly strongest: readonly Pair[]
}

function candidates(table: Table, names: readonly string[] | null): NumericColumn[] {
  if (names === null) {
    const numeric = table.data.filter(isNumeric)
    const used = numeric.filter(({ role }) => role !== 'meta')
    return used.length > 1 ? used : numeric
  }
  if (names.length <= MOST_COLUMNS) return [...new Set(names)].map((name) => numericColumn(table, name))
  throw new CoppiceError(
    'limit-exceeded',
    `Correlation compares at most ${formatCount(MOST_COLUMNS)} columns; got ${formatCount(names.length)}.`,
  )
}

export async function correlation({
  params,
  inputs,
  signal,
  report,
}: LookContext<'correlation'>): Promise<StepResult> {
  const { method } = params
  const all = candidates(inputs.table(), params.columns)
  if (all.length < 2) throw tooFewColumns('Correlation', 2, all.length)
  const columns = all.slice(0, MOST_COLUMNS)
  const names = columns.map(({ name }) => name)
  const matrix = await correlations(
    columns.map(({ values }) => values),
    method,
    new Pacer(signal),
    (progress) => void report({ progress, label: 'comparing' }),
  )
  const rows = names.map((_, row) => matrix.subarray(row * names.length, (row + 1) * names.length))
  const strongest = strongestPairs(names, matrix, LISTED_PAIRS)
  const blanks = matrix.includes(NaN) ? ' Grey: one of the two does not vary there.' : ''
  const picture: CorrelationPicture = {
    kind: 'correlation',
    finding: strongestWords(strongest.at(0)),
    caption: `${method === 'pearson' ? 'Pearson' : 'Spearman'}, on the rows where both have a value.${blanks}`,
    names,
    matrix,
    strongest,
  }
  const message = `Only the first ${formatCount(MOST_COLUMNS)} of ${formatCount(all.length)} columns are compared. Choose others under Columns.`
  const summary = {
    method,
    columns: names,
    matrix: rows.map((row) => Array.from(row, asJson)),
    strongest: strongest.map((pair) => ({ ...pair })),
  }
  const table = new Table([
    categoryColumn(
      freeName('column', (name) => names.includes(name)),
      names,
      'meta',
    ),
    ...names.map((name, index) => numberColumn(name, rows[index])),
  ])
  const warnings = all.length > MOST_COLUMNS ? [{ code: 'too-many-columns', message }] : []
  return { ...chartResult(picture, summary, warnings), outputs: { table } }
}
