// The rows most like one row in all their features, whatever a flat picture makes of them.
import { checkParams } from '../../core/check-params.ts'
import { CoppiceError } from '../../core/errors.ts'
import type { Pacer } from '../../core/pacer.ts'
import { formatCount, plural } from '../../core/words.ts'
import { loadAllKernels } from '../../compute/engine.ts'
import type { ColumnSource } from '../../compute/matrix.ts'
import { Workspace } from '../../compute/workspace.ts'
import type { Metric } from '../../ml/neighbours/metric.ts'
import { NeighbourSearch } from '../../ml/neighbours/search.ts'
import { applyPreparation } from '../../ml/prepare/apply-preparation.ts'
import { fitPreparation } from '../../ml/prepare/fit-preparation.ts'
import { prepareSchema } from '../../ml/prepare/options.ts'
import { planFor } from '../../ml/prepare/plan.ts'
import { columnsOf } from '../../ml/prepare/preparation.ts'
import { isSupervised } from '../../ml/training-set.ts'
import { pixelColumns } from '../../table/pixels.ts'
import type { Table } from '../../table/table.ts'
import type { Run } from '../run.ts'

const NEIGHBOURS = 10
const METRICS: readonly unknown[] = ['minkowski', 'euclidean', 'manhattan', 'chebyshev', 'cosine']

export interface Neighbours {
  /** The nearest first. */
  readonly rows: readonly number[]
  readonly words: string
}

/** As the cell's model sees the rows, if it goes by distance. Otherwise with the features on one scale. */
async function spaceOf(
  run: Run,
  table: Table,
  pacer: Pacer,
): Promise<{ features: ColumnSource; metric?: Metric }> {
  const context = { pacer, warn() {} }
  const model = run.timeline.frames.at(-1)?.model
  const { task, wantsScaling, transforms } = run.plan.step.declaration.model ?? {}
  if (model && task && !transforms && (wantsScaling || !isSupervised(task))) {
    const { metric, p } = model.params
    return {
      features: await applyPreparation(model.data.preparation, table, context),
      metric: METRICS.includes(metric) ? ({ metric, p } as Metric) : undefined,
    }
  }
  const own = table.columns.filter(({ role, type }) => role === 'feature' && type !== 'text')
  const names = model ? columnsOf(model.data.preparation) : own.map(({ name }) => name)
  if (names.length === 0)
    throw new CoppiceError('invalid-data', 'The table has no features by which to find neighbours.')
  const sharesUnit = pixelColumns(own) ?? names.every((name) => /^component\d+$/.test(name))
  const options = checkParams('prepare', prepareSchema, { scale: sharesUnit ? 'none' : 'standard' })
  return fitPreparation(table, names, planFor(options, {}), context)
}

export async function neighboursOf(run: Run, table: Table, row: number): Promise<Neighbours> {
  await loadAllKernels()
  return Workspace.within({}, async (space) => {
    const { features, metric } = await spaceOf(run, table, space.pacer)
    // Columns are made as they are read, so the row's own values are noted on the way past.
    const own = new Float64Array(features.count)
    function read(column: number, into: Float64Array): void {
      features.read(column, into)
      own[column] = into[row]
    }
    const search = await NeighbourSearch.open(
      space,
      { rowCount: table.rowCount, count: own.length, read },
      metric,
    )
    const query: ColumnSource = {
      rowCount: 1,
      count: own.length,
      read: (column, into) => void (into[0] = own[column]),
    }
    const found = await search.nearest(Math.min(NEIGHBOURS + 1, table.rowCount), query)
    const rows = [...found.rows.items.subarray(0, found.count)]
      .filter((other) => other !== row)
      .slice(0, NEIGHBOURS)
    const number = (table.lineage.rows?.[row] ?? row) + 1
    return {
      rows,
      words: `as row ${formatCount(number)} and its ${rows.length} nearest in ${plural(own.length, 'feature')}`,
    }
  })
}
