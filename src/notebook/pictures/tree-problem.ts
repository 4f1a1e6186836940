// What a tree was given to learn from, rebuilt from the table.
import { rowWeights, weightsIn } from '../../ml/weights.ts'
import type { ModelSource } from './source.ts'
import type { TreeReader } from './tree-reader.ts'

export function problemOf({ model, table }: ModelSource, { colouring, features }: TreeReader) {
  const { params, preparation, target: info } = model.data
  const target =
    colouring.kind === 'classes'
      ? { codes: colouring.codes, classCount: colouring.labels.length }
      : colouring.values
  const givenWeights = info?.weight === undefined ? undefined : weightsIn(table, info.weight)
  const unordered = new Set(
    preparation.recipes
      .filter((recipe) => recipe.kind === 'category' && recipe.encoding === 'codes')
      .map(({ column }) => column),
  )
  return {
    target,
    givenWeights,
    weights: rowWeights({ params, target, weights: givenWeights }),
    categoryCounts: features.map(({ source, codeNames }) =>
      unordered.has(source) ? (codeNames?.length ?? 0) : 0,
    ),
  }
}
