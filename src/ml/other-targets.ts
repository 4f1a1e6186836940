// A regressor with the parameter `otherTargets` predicts those columns together with its target.
import type { Warn } from '../core/warnings.ts'
import type { Table } from '../table/table.ts'
import type { Declaration } from './algorithm.ts'
import type { CheckedOptions } from './fit-options.ts'
import type { Model } from './model.ts'
import { chooseTrainingSet } from './training-set.ts'
import type { TrainingSet } from './training-set.ts'

/** Checks each as it would a target, takes it from the features, and keeps the rows that have them all. */
export function chooseWithOtherTargets(
  declaration: Declaration,
  whole: Table,
  options: CheckedOptions,
  warn: Warn,
): TrainingSet {
  const first = chooseTrainingSet(declaration, whole, options, warn)
  const names = (options.params.otherTargets as readonly string[]).filter(
    (name) => name !== first.targetInfo!.name,
  )
  const features = first.featureNames.filter((name) => !names.includes(name))
  let { table } = first
  for (const target of names) table = chooseTrainingSet(declaration, table, { target, features }, warn).table
  return {
    ...chooseTrainingSet(declaration, table, { ...options, features }, warn),
    otherTargets: new Map(names.map((name) => [name, table.values(name) as Float64Array])),
  }
}

/** The columns that a supervised model predicts, its target first. */
export function targetsOf({ data: { target, params } }: Model): string[] {
  return target ? [...new Set([target.name, ...((params.otherTargets ?? []) as readonly string[])])] : []
}
