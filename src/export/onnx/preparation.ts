// A fitted preparation as the first part of a graph: from an input for each column to the matrix of features.
import { CoppiceError } from '../../core/errors.ts'
import { sequence } from '../../core/random.ts'
import { quote } from '../../core/words.ts'
import type { Frame } from '../../compute/matrix.ts'
import { NO_SLOT, slotsOf } from '../../ml/prepare/encoding.ts'
import type { Mixer } from '../../ml/prepare/mixing.ts'
import { inFeatureOrder } from '../../ml/prepare/preparation.ts'
import type { CategoryRecipe, NumberRecipe, Preparation, Recipe } from '../../ml/prepare/preparation.ts'
import { MISSING_CODE } from '../../table/column.ts'
import { doubles, integers } from './graph.ts'
import type { Graph, Value } from './graph.ts'

interface Prepared {
  readonly features: Value
  /** Makes a column of booleans. */
  readonly gaps: () => Value
}

function prepareNumber(graph: Graph, { column, isDate, fill, offset, divisor }: NumberRecipe): Prepared {
  const about = `${isDate ? 'Milliseconds since 1970, UTC' : 'A number'}. NaN is missing.`
  const given = graph.reshape(graph.input({ name: column, type: 'double', about }), 1)
  const gaps = () => graph.apply('IsNaN', [given])
  const filled = fill === null ? given : graph.apply('Where', [gaps(), fill, given])
  const isScaled = offset !== 0 || divisor !== 1
  return { gaps, features: isScaled ? graph.divide(graph.subtract(filled, offset), divisor) : filled }
}

function prepareCategory(graph: Graph, recipe: CategoryRecipe): Prepared {
  const { column, slotNames } = recipe
  const about = 'A category. The empty string is missing.'
  const given = graph.reshape(graph.input({ name: column, type: 'string', about }), 1)
  const encode = (keys: readonly string[], codes: readonly number[], otherwise: number) =>
    graph.apply('LabelEncoder', [given], {
      keys_strings: keys,
      values_int64s: codes,
      default_int64: otherwise,
    })
  const labels = recipe.levels.filter((level) => level !== '')
  const slots = slotsOf({ labels, codes: Int32Array.from([...labels.keys(), MISSING_CODE]) }, recipe)
  const slot = encode([...labels, ''], [...slots], recipe.unseenSlot ?? NO_SLOT)
  const equals = (value: Value, codes: ArrayLike<number>) => graph.apply('Equal', [value, integers(codes)])
  return {
    gaps: () => equals(encode([''], [1], 0), [1]),
    features:
      recipe.encoding === 'onehot'
        ? graph.cast(equals(slot, sequence(slotNames.length)), 'double')
        : graph.apply('Where', [equals(slot, [NO_SLOT]), NaN, graph.cast(slot, 'double')]),
  }
}

function prepareColumn(graph: Graph, recipe: Recipe): Prepared {
  const { column } = recipe
  if (recipe.kind === 'number') return prepareNumber(graph, recipe)
  if (recipe.kind === 'category') return prepareCategory(graph, recipe)
  throw new CoppiceError(
    'unsupported',
    `ONNX cannot cut ${quote(column)} into words as this model does. Leave the column out, or save a model file.`,
  )
}

export function inFrame(graph: Graph, rows: Value, { offsets, scale }: Frame): Value {
  return graph.multiply(graph.subtract(rows, doubles(offsets)), scale)
}

function mix(graph: Graph, numbers: Value, mixer: Mixer): Value {
  if (mixer.kind === 'whiten') return graph.project(inFrame(graph, numbers, mixer.frame), mixer.weights)
  if (mixer.kind === 'normalize') {
    const reduction = { l1: 'ReduceL1', l2: 'ReduceL2', max: 'ReduceMax' }[mixer.norm]
    const sizes = graph.apply(reduction, [graph.apply('Abs', [numbers]), integers([1])])
    return graph.divide(numbers, graph.apply('Where', [graph.apply('Greater', [sizes, 0]), sizes, 1]))
  }
  // A term with fewer factors than the degree takes the rest from a last column of ones.
  const padded = graph.apply('Pad', [numbers, integers([0, 0, 0, 1]), 1])
  const degree = mixer.terms.at(-1)!.length
  return Array.from(sequence(degree), (factor) =>
    graph.gather(padded, integers(mixer.terms.map((term) => term[factor] ?? -1)), 1),
  ).reduce((product, factor) => graph.multiply(product, factor))
}

export function prepareFeatures(graph: Graph, { recipes, mixers, flagged }: Preparation): Value {
  const columns = recipes.map((recipe) => prepareColumn(graph, recipe))
  const own = columns.map(({ features }) => [features])
  const numbers = own.filter((_, index) => recipes[index].kind === 'number').flat()
  const mixed =
    mixers.length > 0
      ? [mixers.reduce((rows, mixer) => mix(graph, rows, mixer), graph.join(numbers))]
      : undefined
  const flags = flagged.map((name) =>
    graph.cast(columns[recipes.findIndex(({ column }) => column === name)].gaps(), 'double'),
  )
  return graph.join([...inFeatureOrder(recipes, own, mixed), ...flags])
}
