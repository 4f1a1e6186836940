// Permutation importance (L. Breiman, 2001): what a score loses when one of the table's columns is shuffled.
import { CoppiceError } from '../../core/errors.ts'
import { Pacer } from '../../core/pacer.ts'
import { Random } from '../../core/random.ts'
import type { Warning } from '../../core/warnings.ts'
import { quote } from '../../core/words.ts'
import type { Table } from '../../table/table.ts'
import { takeColumn } from '../../table/take.ts'
import { runSchema } from '../fit-options.ts'
import type { Model } from '../model.ts'
import { columnsOf } from '../prepare/preparation.ts'
import type { ScorerName } from '../selection/options.ts'
import { meritOf, scoreModel, scorerFor, spreadOf } from '../selection/scoring.ts'
import { importanceSchema } from './options.ts'
import { checkRequest, rowsWithTruth, warningsOf } from './request.ts'
import type { ExplainOptions } from './request.ts'

export interface ColumnImportance {
  readonly column: string
  /** How much worse the score gets. It is positive for a useful column, whichever way the score runs. */
  readonly mean: number
  readonly std: number
  /** For each shuffle. */
  readonly losses: readonly number[]
}

export interface Importances {
  readonly scoring: ScorerName
  /** With nothing shuffled. */
  readonly score: number
  /** The most important first. */
  readonly columns: readonly ColumnImportance[]
  readonly warnings: readonly Warning[]
}

export interface ImportanceOptions extends ExplainOptions {
  readonly scoring?: ScorerName | 'auto'
  readonly repeats?: number
  readonly seed?: number
  /** Is given the columns so far, after each. */
  readonly onUpdate?: (soFar: Importances) => unknown
}

/** Every column is put in the same `orders`, so that chance treats them alike. */
export async function importancesUnder(
  model: Model,
  table: Table,
  scoring: ScorerName,
  orders: () => Iterable<Int32Array>,
  { onUpdate, threads, signal }: ImportanceOptions = {},
): Promise<Importances> {
  const warnings = await warningsOf(model, table, { threads, signal })
  const scoreOf = (rows: Table) => scoreModel(model, rows, scoring, { threads, signal })
  const score = await scoreOf(table)
  if (Number.isNaN(score)) {
    const lack = scoring === 'r2' ? 'two rows' : 'rows of two classes'
    throw new CoppiceError(
      'invalid-data',
      `The score ${quote(scoring)} needs ${lack}. Use more rows or another score.`,
    )
  }
  const pacer = new Pacer(signal)
  let found: Importances = { scoring, score, columns: [], warnings }
  for (const name of columnsOf(model.data.preparation)) {
    const losses = []
    for (const order of orders()) {
      const shuffled = await takeColumn(table.column(name), order, pacer)
      const rows = table.withData(table.data.map((column) => (column.name === name ? shuffled : column)))
      losses.push(meritOf(scoring, score) - meritOf(scoring, await scoreOf(rows)))
    }
    const { mean, std } = spreadOf(losses)
    const columns = [...found.columns, { column: name, mean, std, losses }].toSorted(
      (a, b) => b.mean - a.mean,
    )
    found = { ...found, columns }
    await onUpdate?.(found)
  }
  return found
}

/** How much a model leans on each of the table's own columns. Give it rows that the model has not seen. */
export async function permutationImportance(
  model: Model,
  table: Table,
  options: ImportanceOptions = {},
): Promise<Importances> {
  const schema = { ...importanceSchema, seed: runSchema.seed }
  const { scoring, repeats, seed } = checkRequest('permutationImportance', [model, table, options], schema, [
    'onUpdate',
  ])
  if (options.onUpdate !== undefined && typeof options.onUpdate !== 'function') {
    throw new CoppiceError(
      'invalid-parameter',
      `permutationImportance: onUpdate must be a function; got ${quote(options.onUpdate)}.`,
    )
  }
  const rows = rowsWithTruth(model, table)
  function* orders() {
    const random = new Random(seed)
    for (let repeat = 0; repeat < repeats; repeat++) yield random.permutation(rows.rowCount)
  }
  return importancesUnder(model, rows, scorerFor(model.data.task, scoring), orders, options)
}
