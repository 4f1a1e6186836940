// What `predict` and `serve` share.
import { basename } from 'node:path'
import { checkParams } from '../core/check-params.ts'
import { plainRow } from '../ml/files/input-columns.ts'
import { loadModel } from '../ml/files/load-model.ts'
import { networkOptions, networkParams } from '../ml/files/network-params.ts'
import type { Model } from '../ml/model.ts'
import type { Table } from '../table/table.ts'
import type { FlagValues } from './arguments.ts'
import { fileBytes } from './file-bytes.ts'

export const NETWORK_FLAGS = {
  activation: { type: 'string' },
  features: { type: 'string' },
  classes: { type: 'string' },
} as const

export interface OpenModel {
  readonly model: Model
  /** Predicts, or transforms if the model makes no predictions. */
  readonly apply: (table: Table) => Promise<Table>
}

export async function openModel(
  path: string,
  { activation, features, classes }: FlagValues<typeof NETWORK_FLAGS>,
): Promise<OpenModel> {
  const network = networkOptions(checkParams('The network', networkParams, { activation, features, classes }))
  const model = await loadModel(await fileBytes(path), { name: basename(path), network })
  for (const { code, message } of model.warnings)
    if (code.startsWith('network-')) process.stderr.write(`Warning: ${message}\n`)
  const transforms = ['embedding', 'transformation'].includes(model.data.task)
  const apply = (table: Table) => (transforms ? model.transform(table) : model.predict(table))
  // A model that takes no new rows, such as t-SNE, says so here.
  await apply(plainRow(model.data))
  return { model, apply }
}
