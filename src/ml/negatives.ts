import { CoppiceError } from '../core/errors.ts'
import { formatNumber, quote } from '../core/words.ts'
import type { Table } from '../table/table.ts'
import { featuresOf, readFeature } from './prepare/preparation.ts'
import type { Preparation, TrainingFeatures } from './prepare/preparation.ts'

/** For a method that takes its features as counts. */
export function refuseNegatives(
  algorithm: string,
  features: TrainingFeatures,
  preparation: Preparation,
  table: Table,
): void {
  const feature = features.summaries.findIndex(({ min }) => min < 0)
  if (feature < 0) return
  const values = readFeature(features, feature)
  const row = values.findIndex((value) => value < 0)
  if (row < 0) return
  throw new CoppiceError(
    'invalid-data',
    `${algorithm} takes counts, which cannot be negative, but row ${(table.lineage.rows?.[row] ?? row) + 1} of ` +
      `${quote(featuresOf(preparation)[feature].name)} comes to ${formatNumber(values[row])}. ` +
      'Scale the numbers from 0 to 1, or leave the column out.',
  )
}
