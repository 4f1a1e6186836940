// Scores a clusterer's settings by how well its clusters stand apart.
import { CoppiceError } from '../../core/errors.ts'
import type { JsonObject } from '../../core/json.ts'
import { sequence } from '../../core/random.ts'
import type { Warning } from '../../core/warnings.ts'
import { formatCount, plural } from '../../core/words.ts'
import { Workspace } from '../../compute/workspace.ts'
import type { Table } from '../../table/table.ts'
import type { Declaration } from '../algorithm.ts'
import { checkFitOptions } from '../fit-options.ts'
import type { FitOptions } from '../fit-options.ts'
import { fit } from '../fit.ts'
import { canBeScored, measureSilhouettes, partitionOf } from '../metrics/separation.ts'
import type { Model } from '../model.ts'
import { applyPreparation } from '../prepare/apply-preparation.ts'
import type { AlgorithmName } from '../registry.ts'
import { chooseTrainingSet } from '../training-set.ts'
import { holdOut } from './judge.ts'
import type { Judge } from './judge.ts'

const MOST_MEASURED_ROWS = 2000

/** Noise counts as 0, or a few tight specks among noise would win. NaN without two clusters. */
function silhouetteOf(
  model: Model,
  table: Table,
  clusters: Table,
  { threads, signal }: FitOptions,
): Promise<number> {
  const partition = partitionOf(Int32Array.from(clusters.values(clusters.columns[0].name) as Float64Array))
  return Workspace.within({ threads, signal }, async (space) => {
    if (!canBeScored(partition)) return NaN
    const features = await applyPreparation(model.data.preparation, table, {
      pacer: space.pacer,
      warn: () => {},
      threads,
    })
    const { mean } = await measureSilhouettes(space, features, partition, MOST_MEASURED_ROWS)
    return (mean * partition.members.length) / table.rowCount
  })
}

export async function silhouetteJudge(
  declaration: Declaration,
  table: Table,
  options: FitOptions,
  share: number,
): Promise<Judge> {
  const name = declaration.name as AlgorithmName
  const warnings: Warning[] = []
  const { featureNames } = chooseTrainingSet(
    declaration,
    table,
    checkFitOptions(declaration, options),
    (warning) => warnings.push(warning),
  )
  const { train, test } = await holdOut(sequence(table.rowCount), share, options)
  if (train.length > MOST_MEASURED_ROWS) {
    const message = `Silhouettes are those of ${formatCount(MOST_MEASURED_ROWS)} evenly spaced rows, each measured against all the others.`
    warnings.push({ code: 'sampled-silhouette', message })
  }
  const [seen, unseen] = [table.take(train), table.take(test)]
  const fitted = (params: JsonObject) => fit(name, seen, { ...options, params })
  return {
    scoring: 'silhouette',
    features: featureNames,
    heldRows: test,
    warnings,
    async score(params) {
      const model = await fitted(params)
      const score = await silhouetteOf(model, seen, model.output!, options)
      if (!Number.isNaN(score)) return score
      const message = `A silhouette needs at least 2 clusters, and more rows than clusters; got ${model.description} of ${plural(seen.rowCount, 'row')}.`
      throw new CoppiceError('invalid-data', message)
    },
    async scoreHeldRows(params) {
      const model = await fitted(params)
      const { threads, signal } = options
      return silhouetteOf(model, unseen, await model.predict(unseen, { threads, signal }), options)
    },
  }
}
