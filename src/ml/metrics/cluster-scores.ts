// The library's scores of clusters, under scikit-learn's names.
import { checkKeys, checkParams } from '../../core/check-params.ts'
import { CoppiceError } from '../../core/errors.ts'
import { param } from '../../core/params.ts'
import { formatCount, plural, quote } from '../../core/words.ts'
import { Workspace } from '../../compute/workspace.ts'
import type { WorkspaceOptions } from '../../compute/workspace.ts'
import { checkIsTable } from '../../table/table.ts'
import type { Table } from '../../table/table.ts'
import { runSchema } from '../fit-options.ts'
import { Model } from '../model.ts'
import { featuresFor } from '../prepare/features-for.ts'
import type { Features } from '../prepare/preparation.ts'
import { agreementOf } from './agreement.ts'
import { canBeScored, measureSilhouettes, measureSpread, partitionOf } from './separation.ts'
import type { Partition } from './separation.ts'

const MOST_PAIRS = 200_000 ** 2

/** A label for each row, or a clustering model, which stands for the clusters of its training rows. */
export type Clusters = ArrayLike<unknown> | Model

export interface SilhouetteOptions extends WorkspaceOptions {
  /** Averages over this many evenly spaced rows, each measured against all the others. Default: every row. */
  readonly sampleSize?: number | null
}

const runOptions = { threads: runSchema.threads }
const sampleOptions = {
  ...runOptions,
  sampleSize: param.integer({
    label: 'Rows to measure',
    help: 'How many rows to average over.',
    default: null,
    min: 1,
    max: 100_000_000,
    keywords: [{ value: null, label: 'All' }],
  }),
}

const isLabel = (value: unknown) =>
  typeof value === 'string' ||
  typeof value === 'boolean' ||
  (typeof value === 'number' && !Number.isNaN(value))

/** A model's noise stays −1. In a list, −1 is a label like any other. */
function codesOf(name: string, clusters: Clusters): Int32Array {
  if (clusters instanceof Model) {
    const { output } = clusters.data
    if (output && 'clusters' in output) return output.clusters
    throw new CoppiceError(
      'invalid-input',
      `${name} needs clusters, which ${clusters.algorithm} does not make.`,
    )
  }
  if (!Array.isArray(clusters) && !ArrayBuffer.isView(clusters))
    throw new CoppiceError(
      'invalid-input',
      `${name} needs a list of labels or a clustering model; got ${quote(clusters)}.`,
    )
  const codes = new Map<unknown, number>()
  return Int32Array.from(clusters as ArrayLike<unknown>, (label, row) => {
    if (!isLabel(label))
      throw new CoppiceError(
        'invalid-data',
        `${name} needs a label for every row, but row ${row + 1} has ${quote(label)}.`,
      )
    return codes.get(label) ?? codes.set(label, codes.size).size - 1
  })
}

function checkLengths(name: string, rowCount: number, labelCount: number): void {
  if (rowCount === labelCount && rowCount > 0) return
  throw new CoppiceError(
    'invalid-data',
    `${name} needs some rows, and one label for each; got ${plural(labelCount, 'label')} for ${plural(rowCount, 'row')}.`,
  )
}

async function measured<Result>(
  name: string,
  [table, clusters, options]: [Table, Clusters, SilhouetteOptions],
  schema: typeof runOptions,
  measure: (space: Workspace, features: Features, partition: Partition) => Promise<Result>,
): Promise<Result> {
  const { signal: _, ...given } = checkKeys(name, options, [...Object.keys(schema), 'signal'])
  checkParams(name, schema, given)
  checkIsTable(table)
  const partition = partitionOf(codesOf(name, clusters))
  checkLengths(name, table.rowCount, partition.codes.length)
  if (!canBeScored(partition)) {
    const found = `${plural(partition.filled.length, 'cluster')} of ${plural(partition.members.length, 'row')}`
    throw new CoppiceError(
      'invalid-data',
      `${name} needs at least 2 clusters, and more rows than clusters; got ${found}.`,
    )
  }
  const model = clusters instanceof Model ? clusters : undefined
  return Workspace.within(options, async (space) =>
    measure(space, await featuresFor(table, model, space), partition),
  )
}

function silhouettesWithin(mostRows: number) {
  return (space: Workspace, features: Features, partition: Partition) => {
    const { length } = partition.members
    if (length * Math.min(mostRows, length) <= MOST_PAIRS)
      return measureSilhouettes(space, features, partition, mostRows)
    throw new CoppiceError(
      'limit-exceeded',
      `Silhouettes compare every pair of rows, and ${formatCount(length)} are too many. ` +
        `Use silhouetteScore with a sampleSize of up to ${formatCount(Math.floor(MOST_PAIRS / length))}, or daviesBouldinScore.`,
    )
  }
}

/** The mean silhouette, from −1 to 1: how much nearer rows are to their own cluster than to the next. */
export async function silhouetteScore(
  table: Table,
  clusters: Clusters,
  options: SilhouetteOptions = {},
): Promise<number> {
  const measure = silhouettesWithin(options?.sampleSize ?? Infinity)
  return (await measured('silhouetteScore', [table, clusters, options], sampleOptions, measure)).mean
}

/** Each row's silhouette, and NaN for a model's noise. */
export async function silhouetteSamples(
  table: Table,
  clusters: Clusters,
  options: WorkspaceOptions = {},
): Promise<Float64Array> {
  const { rows, values } = await measured(
    'silhouetteSamples',
    [table, clusters, options],
    runOptions,
    silhouettesWithin(Infinity),
  )
  const all = new Float64Array(table.rowCount).fill(NaN)
  rows.forEach((row, at) => (all[row] = values[at]))
  return all
}

/** How wide each cluster and its closest rival are for the gap between them. Lower is better, and 0 is best. */
export async function daviesBouldinScore(
  table: Table,
  clusters: Clusters,
  options: WorkspaceOptions = {},
): Promise<number> {
  return (await measured('daviesBouldinScore', [table, clusters, options], runOptions, measureSpread))
    .daviesBouldin
}

/** The variance between clusters over that within them. Higher is better. */
export async function calinskiHarabaszScore(
  table: Table,
  clusters: Clusters,
  options: WorkspaceOptions = {},
): Promise<number> {
  return (await measured('calinskiHarabaszScore', [table, clusters, options], runOptions, measureSpread))
    .calinskiHarabasz
}

function agreement(name: string, truth: Clusters, found: Clusters) {
  const [first, second] = [truth, found].map((clusters) => codesOf(name, clusters).map((code) => code + 1))
  checkLengths(name, first.length, second.length)
  return agreementOf(first, second)
}

/** 1 for the same partition under any names, and about 0 for chance. */
export function adjustedRandScore(truth: Clusters, found: Clusters): number {
  return agreement('adjustedRandScore', truth, found).adjustedRand
}

/** From 0, where one partition tells nothing of the other, to 1. */
export function normalizedMutualInfoScore(truth: Clusters, found: Clusters): number {
  return agreement('normalizedMutualInfoScore', truth, found).normalizedMutualInfo
}
