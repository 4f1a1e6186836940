import { plainRow } from '../../ml/files/input-columns.ts'
import { loadModel } from '../../ml/files/load-model.ts'
import { networkOptions } from '../../ml/files/network-params.ts'
import type { networkParams } from '../../ml/files/network-params.ts'
import type { Model } from '../../ml/model.ts'
import { columnsOf } from '../../ml/prepare/preparation.ts'
import { numberColumn } from '../../table/column.ts'
import type { Column } from '../../table/column.ts'
import { Table } from '../../table/table.ts'
import type { StepContext, StepResult } from '../step.ts'
import type { fileParams } from '../steps/sources.ts'

/** Stands in for the training table, which a file does not have: its columns and classes, and no rows. */
function withoutRows({ data }: Model): Table {
  const inputs = plainRow(data).take([]).data
  if (!data.target) return new Table(inputs)
  const { name, classes } = data.target
  const target: Column = classes
    ? { name, type: 'category', role: 'target', codes: new Int32Array(0), levels: classes.map(String) }
    : numberColumn(name, new Float64Array(0), 'target')
  return new Table([...inputs.filter((column) => column.name !== name), target])
}

export async function readModel(
  { params, signal }: StepContext<typeof fileParams & typeof networkParams>,
  file: Blob,
): Promise<StepResult> {
  const model = await loadModel(file, { name: params.name, signal, network: networkOptions(params) })
  const { algorithm, description, warnings } = model
  const { task, target, preparation } = model.data
  const columns = columnsOf(preparation)
  return {
    savedModel: {
      columns,
      target: target?.name,
      transforms: task === 'embedding' || task === 'transformation',
    },
    outputs: { model: { model, table: withoutRows(model) } },
    summary: { algorithm, columns },
    headline: `${algorithm}, ${description}`,
    // Remedies change how a model is trained, which this cell cannot do.
    warnings: warnings.map(({ code, message }) => ({ code, message })),
  }
}
