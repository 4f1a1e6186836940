// The transformers that take categories: the imputer and the encoders.
import { CoppiceError } from '../../core/errors.ts'
import type { JsonObject } from '../../core/json.ts'
import { listWords, plural, quote } from '../../core/words.ts'
import * as declared from './declarations.ts'
import { featuresOf } from './preparation.ts'
import type { Preparation } from './preparation.ts'
import { transformer } from './transformer.ts'

function encoderAttributes(_: unknown, { recipes }: Preparation) {
  const encoded = recipes.filter((recipe) => recipe.kind === 'category')
  return {
    categories: encoded.map(({ levels }) => [...levels]),
    infrequentCategories: encoded.map(({ infrequent }) => (infrequent.length > 0 ? [...infrequent] : null)),
  }
}

function checkOrders(categories: JsonObject, columns: readonly string[]): Record<string, string[]> {
  const orders = Object.entries(categories).map(([column, order]): [string, string[]] => {
    const isList = Array.isArray(order) && order.every((item) => ['string', 'number'].includes(typeof item))
    const levels = isList ? order.map(String) : []
    if (columns.includes(column) && levels.length > 0 && new Set(levels).size === levels.length)
      return [column, levels]
    throw new CoppiceError(
      'invalid-parameter',
      `OrdinalEncoder: categories must be lists of different categories, for any of ${listWords(columns.map(quote))}; ` +
        `got ${quote(order)} for ${quote(column)}.`,
    )
  })
  return Object.fromEntries(orders)
}

export const simpleImputer = transformer(declared.simpleImputer, {
  plan: ({ strategy, fillValue, fillCategory, addIndicator }) => ({
    numbers: { impute: strategy, fillValue },
    categories: {
      encoding: 'codes',
      impute: strategy === 'constant' ? { label: fillCategory } : 'most_frequent',
      onUnseen: 'pass',
    },
    addIndicator,
    fillsQuietly: true,
  }),
  attributes: (_, { recipes }) => ({ statistics: recipes.map(({ fill }) => fill) }),
  describe: ({ strategy }, { recipes }) => {
    const typical = {
      mean: 'mean',
      median: 'median',
      most_frequent: 'most frequent value',
      constant: 'constant',
    }
    const hasLabels = ['mean', 'median'].includes(strategy) && recipes.some(({ kind }) => kind === 'category')
    const fill = typical[strategy] + (hasLabels ? ' or the most frequent category' : '')
    return `missing values filled with the ${fill}`
  },
})

export const oneHotEncoder = transformer(declared.oneHotEncoder, {
  plan: ({ handleUnknown, ...params }) => ({
    categories: {
      ...params,
      encoding: 'onehot',
      impute: 'own_level',
      onUnseen: handleUnknown === 'error' ? 'error' : 'warn',
      unseenIsInfrequent: handleUnknown === 'infrequent_if_exist',
    },
    fillsQuietly: true,
  }),
  attributes: encoderAttributes,
  describe: (_, fitted) =>
    `${plural(fitted.recipes.length, 'column')} turned into ${plural(featuresOf(fitted).length, 'column')} of 0 and 1`,
})

export const ordinalEncoder = transformer(declared.ordinalEncoder, {
  plan: ({ categories, handleUnknown, unknownValue, encodedMissingValue, ...params }, columns) => ({
    categories: {
      ...params,
      encoding: 'ordinal',
      orders: checkOrders(categories, columns),
      onUnseen: handleUnknown === 'error' ? 'error' : 'warn',
      unseenSlot: unknownValue,
      missingSlot: encodedMissingValue,
    },
  }),
  attributes: encoderAttributes,
  describe: (_, { recipes }) => `the categories of ${plural(recipes.length, 'column')} numbered from 0`,
})
