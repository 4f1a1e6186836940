// What a model from a file is, and what it needs.
import { listWords, plural } from '../../core/words.ts'
import { findAlgorithm } from '../../ml/find-algorithm.ts'
import { columnsOf } from '../../ml/prepare/preparation.ts'
import type { Trained } from '../step.ts'
import type { PictureBase } from './shapes.ts'
import type { ResultSource } from './source.ts'

export interface SavedModelPicture extends PictureBase {
  readonly kind: 'savedModel'
  readonly facts: readonly (readonly [label: string, text: string])[]
  readonly canTry: boolean
}

export async function savedModelPicture({ result }: ResultSource): Promise<SavedModelPicture> {
  const { model } = result.outputs.model as Trained
  const { target, preparation, params } = model.data
  const { title, params: schema } = (await findAlgorithm(model.algorithm)).declaration
  const columns = columnsOf(preparation)
  const changed = Object.keys(schema)
    .filter((name) => JSON.stringify(params[name]) !== JSON.stringify(schema[name].default))
    .map((name) => `${schema[name].label}: ${JSON.stringify(params[name]).replaceAll(/["[\]]/g, '')}`)
  const classes = target?.classes && `: ${listWords(target.classes.map(String), 'or', 6)}`
  const facts: [string, string][] = [
    ['Model', `${title}, ${model.description}`],
    ['Predicts', target ? `${target.name}${classes ?? ''}` : ''],
    ['Reads', listWords(columns)],
    ['Settings', changed.join(' · ')],
  ]
  return {
    kind: 'savedModel',
    finding: `${title} that reads ${plural(columns.length, 'column')}.`,
    facts: facts.filter(([, text]) => text !== ''),
    canTry: target !== undefined,
  }
}
