// What every kind of explanation checks, and how it asks the model.
import { checkKeys, checkParams } from '../../core/check-params.ts'
import { CoppiceError } from '../../core/errors.ts'
import { Pacer } from '../../core/pacer.ts'
import type { ParamSchema } from '../../core/params.ts'
import type { Warn, Warning } from '../../core/warnings.ts'
import { listWords, quote } from '../../core/words.ts'
import { isNumeric } from '../../table/column.ts'
import type { Label } from '../../table/labels.ts'
import { checkIsTable } from '../../table/table.ts'
import type { Table } from '../../table/table.ts'
import type { Prediction } from '../algorithm.ts'
import { runSchema } from '../fit-options.ts'
import { Model } from '../model.ts'
import { targetsOf } from '../other-targets.ts'
import { applyPreparation } from '../prepare/apply-preparation.ts'
import { columnsOf } from '../prepare/preparation.ts'
import type { Features } from '../prepare/preparation.ts'
import { rowsWithTarget } from '../training-set.ts'

export interface ExplainOptions {
  readonly threads?: number
  readonly signal?: AbortSignal
}

export interface ClassOption {
  /** The class to explain. Default: the second of two, or the first of more. */
  readonly class?: Label
}

/** What a number that a model gives stands for. A `score` is a class's log-probability less a constant. */
export type Scale = 'prediction' | 'log' | 'probability' | 'log-odds' | 'score' | 'decision' | 'vote'

export function checkExplainable(model: Model): void {
  if (!(model instanceof Model))
    throw new CoppiceError('invalid-input', `Expected a model from fit; got ${quote(model)}.`)
  if (!model.data.target)
    throw new CoppiceError(
      'unsupported',
      `${model.algorithm} predicts no target, so there is no prediction to explain.`,
    )
}

/** Gives the values of `schema`. `others` are options that the caller checks itself. */
export function checkRequest<Schema extends ParamSchema>(
  owner: string,
  [model, table, options]: readonly [Model, Table, ExplainOptions],
  schema: Schema,
  others: readonly string[] = [],
) {
  checkExplainable(model)
  checkIsTable(table)
  const given = checkKeys(owner, options, [...Object.keys(schema), ...others, 'threads', 'signal'])
  checkParams(owner, { threads: runSchema.threads }, { threads: given.threads })
  if (table.rowCount === 0)
    throw new CoppiceError('invalid-data', `${owner} needs at least one row; the table has no rows.`)
  return checkParams(
    owner,
    schema,
    Object.fromEntries(Object.keys(schema).map((name) => [name, given[name]])),
  )
}

/** The place of a class among the model's, or 0 for a regressor. */
export function classIndexOf({ algorithm, data }: Model, wanted: Label | undefined): number {
  const { classes } = data.target!
  if (wanted === undefined) return classes?.length === 2 ? 1 : 0
  const index = classes?.findIndex((label) => String(label) === String(wanted)) ?? -1
  if (index >= 0) return index
  const offer = classes ? `It has ${listWords(classes.map(quote))}.` : 'It predicts amounts.'
  throw new CoppiceError('invalid-parameter', `${algorithm} has no class ${quote(wanted)}. ${offer}`)
}

/** The rows that can be scored. */
export function rowsWithTruth(model: Model, table: Table): Table {
  const targets = targetsOf(model)
  const known = targets.reduce(rowsWithTarget, table)
  if (known.rowCount === 0)
    throw new CoppiceError(
      'invalid-data',
      `No row has a value of ${listWords(targets.map(quote), 'or')} to check.`,
    )
  const misfit = targets.map((name) => table.column(name)).find((column) => !isNumeric(column))
  if (misfit && !model.data.target!.classes)
    throw new CoppiceError(
      'invalid-data',
      `The model predicts numbers, but here ${quote(misfit.name)} is a ${misfit.type} column.`,
    )
  return known
}

/** Only the columns that the model reads, so that copying rows is cheap. */
export function inputsOf(model: Model, table: Table): Table {
  return table.withData(columnsOf(model.data.preparation).map((name) => table.column(name)))
}

export function prepared(
  model: Model,
  table: Table,
  { threads, signal }: ExplainOptions,
  warn: Warn = () => {},
): Promise<Features> {
  return applyPreparation(model.data.preparation, table, { pacer: new Pacer(signal), warn, threads })
}

/** Refuses rows that the model cannot read, by their own numbers, before any are shuffled or copied. */
export async function warningsOf(model: Model, table: Table, options: ExplainOptions): Promise<Warning[]> {
  const warnings: Warning[] = []
  await prepared(model, table, options, (warning) => void warnings.push(warning))
  return warnings
}

export async function predictRows(model: Model, table: Table, options: ExplainOptions): Promise<Prediction> {
  const { threads, signal } = options
  return model.predictPrepared(await prepared(model, table, options), { threads, signal })
}
