// Chooses the rows and columns that a model learns from.
import { CoppiceError } from '../core/errors.ts'
import { sequence } from '../core/random.ts'
import type { Warn } from '../core/warnings.ts'
import { formatCount, listWords, plural, quote } from '../core/words.ts'
import { hasMissing, isMissingAt } from '../table/column.ts'
import type { Column, ColumnType } from '../table/column.ts'
import { presentLabelsOf } from '../table/labels.ts'
import type { Label } from '../table/labels.ts'
import type { Table } from '../table/table.ts'
import type { Declaration, Targets, Task, Transforms } from './algorithm.ts'
import { checkFinite } from './prepare/preparation.ts'
import { checkWeights, rowsWithWeight } from './weights.ts'

const MOST_CLASSES = 1000

export interface TargetInfo {
  readonly name: string
  readonly type: ColumnType
  /** For classification, sorted. */
  readonly classes?: readonly Label[]
  /** The column that weighed the training rows. */
  readonly weight?: string
}

export interface TrainingSet {
  /** Without the rows whose target is missing, or that have no weight. */
  readonly table: Table
  readonly featureNames: readonly string[]
  readonly otherTargets?: ReadonlyMap<string, Float64Array>
  readonly target: Targets[Task]
  readonly targetInfo?: TargetInfo
}

export function isSupervised(task: Task): boolean {
  return task === 'classification' || task === 'regression'
}

export function rowsWithTarget(table: Table, target: string): Table {
  const column = table.column(target)
  if (!hasMissing(column)) return table
  const rows = sequence(table.rowCount).filter((row) => !isMissingAt(column, row))
  return table.take(rows)
}

/** The rows of its table that a model learnt from. */
export function trainingRows(table: Table, { name, weight }: TargetInfo): Table {
  return rowsWithTarget(weight === undefined ? table : rowsWithWeight(table, weight), name)
}

function columnsToTransform(
  algorithm: string,
  { usual, also = [] }: Transforms,
  table: Table,
  names: readonly string[],
  areChosen: boolean,
): string[] {
  const types = areChosen ? [...usual, ...also] : usual
  const fits = (name: string) => types.includes(table.column(name).type)
  const lead = `${algorithm} takes ${listWords(types, 'or')} columns`
  const misfit = names.find((name) => areChosen && !fits(name))
  if (misfit !== undefined)
    throw new CoppiceError(
      'invalid-data',
      `${lead}, but ${quote(misfit)} is a ${table.column(misfit).type} column.`,
    )
  if (names.some(fits)) return names.filter(fits)
  if (usual.includes('text')) {
    // A few short documents are read as categories.
    const phrases = names.filter((name) => {
      const column = table.column(name)
      return (
        column.type === 'category' &&
        (names.length === 1 || column.levels.some((level) => / .+ /.test(level)))
      )
    })
    if (phrases.length > 0) return phrases
    throw new CoppiceError('invalid-data', `${lead}, and there is none among the features.`)
  }
  const offer = also.length > 0 ? ' To treat other columns as categories, choose them as its features.' : ''
  throw new CoppiceError('invalid-data', `${lead}, and there is none among the features.${offer}`)
}

export function chooseTrainingSet(
  { name, task, transforms }: Declaration,
  whole: Table,
  chosen: { readonly target?: string; readonly features?: readonly string[]; readonly weight?: string },
  warn: Warn,
): TrainingSet {
  if (whole.rowCount === 0) {
    throw new CoppiceError('invalid-data', `${name} needs at least one row; the table has no rows.`)
  }
  const targetName = chosen.target ?? whole.columns.find(({ role }) => role === 'target')?.name
  if (targetName !== undefined) whole.column(targetName)
  const { weight } = chosen
  const byRole = whole.columns.filter(
    (column) => column.role === 'feature' && ![targetName, weight].includes(column.name),
  )
  const featureNames = [...new Set(chosen.features ?? byRole.map((column) => column.name))]
  if (transforms) {
    const names = columnsToTransform(name, transforms, whole, featureNames, chosen.features !== undefined)
    return { table: whole, featureNames: names, target: undefined }
  }
  if (!isSupervised(task)) return { table: whole, featureNames, target: undefined }

  if (targetName === undefined) {
    const names = listWords(
      whole.columns.map((column) => quote(column.name)),
      'or',
    )
    throw new CoppiceError('invalid-parameter', `${name} needs a target, the column to predict: ${names}.`)
  }
  if (featureNames.includes(targetName)) {
    throw new CoppiceError(
      'invalid-parameter',
      `${quote(targetName)} cannot be both the target and a feature.`,
    )
  }
  const weighed = weight === undefined ? whole : checkWeights(whole, weight, warn)
  const table = rowsWithTarget(weighed, targetName)
  if (table.rowCount === 0) {
    throw new CoppiceError('invalid-data', `The target ${quote(targetName)} is missing in every row.`)
  }
  if (table !== weighed) {
    const rows = plural(weighed.rowCount - table.rowCount, 'row')
    warn({ code: 'missing-target', message: `Left out ${rows} in which ${quote(targetName)} is missing.` })
  }
  const column = table.column(targetName)
  if (column.type === 'number') checkFinite(targetName, column.values, table.lineage.rows)
  const encoded = task === 'classification' ? classTarget(name, column, warn) : numberTarget(name, column)
  return {
    table,
    featureNames,
    ...encoded,
    ...(weight !== undefined && { targetInfo: { ...encoded.targetInfo!, weight } }),
  }
}

type EncodedTarget = Pick<TrainingSet, 'target' | 'targetInfo'>

function classTarget(algorithm: string, column: Column, warn: Warn): EncodedTarget {
  const { name, type } = column
  const { labels, codes } = presentLabelsOf(column)
  if (labels.length > MOST_CLASSES) {
    throw new CoppiceError(
      'limit-exceeded',
      `${algorithm} takes up to ${formatCount(MOST_CLASSES)} classes, but ${quote(name)} has ` +
        `${formatCount(labels.length)} different values. For amounts, use a regressor.`,
    )
  }
  if (labels.length === 1) {
    warn({
      code: 'one-class',
      message: `${quote(name)} is ${quote(labels[0])} in every row, so that is all it can predict.`,
    })
  } else if (labels.length > 20 && labels.length * 2 > codes.length) {
    warn({
      code: 'many-classes',
      message: `${quote(name)} has ${labels.length} values in ${plural(codes.length, 'row')}, which does not look like classes.`,
    })
  }
  return { target: { codes, classCount: labels.length }, targetInfo: { name, type, classes: labels } }
}

function numberTarget(algorithm: string, column: Column): EncodedTarget {
  const { name, type } = column
  if (column.type === 'number' || column.type === 'date')
    return { target: column.values, targetInfo: { name, type } }
  throw new CoppiceError(
    'invalid-data',
    `${algorithm} predicts numbers, but ${quote(name)} is a ${type} column. Use a classifier.`,
  )
}
