import { limits } from '../../core/limits.ts'
import { param } from '../../core/params.ts'
import type { ParamValues } from '../../core/params.ts'
import { textSchema } from './text-options.ts'

export const FILL_CATEGORY = 'missing_value'

const OFF = { value: 'none', label: 'No' } as const

export const strategies = [
  { value: 'mean', label: 'The mean' },
  { value: 'median', label: 'The median' },
  { value: 'most_frequent', label: 'The most frequent' },
  { value: 'constant', label: 'A constant' },
] as const

export const whitenings = [
  { value: 'zca', label: 'ZCA' },
  { value: 'pca', label: 'PCA' },
  { value: 'cholesky', label: 'Cholesky' },
] as const

export const norms = [
  { value: 'l2', label: 'Length (L2)' },
  { value: 'l1', label: 'Sum of sizes (L1)' },
  { value: 'max', label: 'Largest size' },
] as const

/** The parameters that mean the same in `prepare` and in a transformer. */
export const shared = {
  fillValue: param.real({
    label: 'Constant',
    help: 'The number that stands in for a missing one.',
    default: 0,
    min: -1e15,
    max: 1e15,
  }),
  addIndicator: param.boolean({
    label: 'Mark the gaps',
    help: 'Adds a 0/1 column for each column that has missing values in training.',
    default: false,
  }),
  drop: param.choice({
    label: 'Leave out a category',
    help: 'One 0/1 column follows from the others, and a linear model does better without it.',
    default: 'none',
    options: [OFF, { value: 'first', label: 'The first' }, { value: 'if_binary', label: 'The first of two' }],
  }),
  minFrequency: param.real({
    label: 'Fewest rows',
    help: 'Categories with fewer rows are pooled as infrequent. Below 1, it is a share of the rows.',
    default: null,
    min: 0,
    max: limits.tableCells,
    exclusive: 'min',
    keywords: [{ value: null, label: 'Any' }],
  }),
  maxCategories: param.integer({
    label: 'Most categories',
    help: 'The rarest categories of a column are pooled as infrequent, until this many are left.',
    default: null,
    min: 1,
    max: limits.columns,
    keywords: [{ value: null, label: 'No limit' }],
  }),
  degree: param.integer({
    label: 'Polynomial degree',
    help: 'Adds every product of up to this many number columns, so that a straight model can bend.',
    default: 2,
    min: 1,
    max: 30,
    slider: [1, 6],
  }),
  interactionOnly: param.boolean({
    label: 'No powers',
    help: 'Keeps only the products of different columns.',
    default: false,
  }),
}

const higherDegrees = Array.from({ length: shared.degree.max - 1 }, (_, index) => index + 2)
const onceEncoded = { advanced: true, onlyFor: { encode: ['onehot', 'ordinal'] } }

export const prepareSchema = {
  scale: param.choice({
    label: 'Scale numbers',
    help: 'Puts the number columns on one footing, so that large units do not outweigh small ones.',
    default: 'none',
    options: [
      { value: 'none', label: 'No scaling' },
      { value: 'standard', label: 'Standardise' },
      { value: 'minmax', label: 'From 0 to 1' },
      { value: 'maxabs', label: 'By largest size' },
      { value: 'robust', label: 'By quartiles' },
      { value: 'center', label: 'Centre only' },
    ],
  }),
  impute: param.choice({
    label: 'Fill missing numbers with',
    help: 'Automatic is the mean, unless the model takes gaps as they are. Categories get the most frequent one.',
    default: 'auto',
    options: [{ value: 'auto', label: 'Automatic' }, ...strategies],
    advanced: true,
  }),
  fillValue: { ...shared.fillValue, advanced: true, onlyFor: { impute: ['constant'] } },
  addIndicator: { ...shared.addIndicator, advanced: true },
  encode: param.choice({
    label: 'Encode categories as',
    help: 'Automatic is a 0/1 column for each, unless the model takes categories as they are.',
    default: 'auto',
    options: [
      { value: 'auto', label: 'Automatic' },
      { value: 'onehot', label: 'A 0/1 column each' },
      { value: 'ordinal', label: 'Codes 0, 1, 2, …' },
    ],
    advanced: true,
  }),
  drop: { ...shared.drop, advanced: true, onlyFor: { encode: ['onehot'] } },
  minFrequency: { ...shared.minFrequency, ...onceEncoded },
  maxCategories: { ...shared.maxCategories, ...onceEncoded },
  polynomial: { ...shared.degree, default: 1, advanced: true },
  interactionOnly: { ...shared.interactionOnly, advanced: true, onlyFor: { polynomial: higherDegrees } },
  whiten: param.choice({
    label: 'Whiten numbers',
    help: 'Removes the correlations between the number columns, and gives each a variance of 1.',
    default: 'none',
    options: [OFF, ...whitenings],
    advanced: true,
  }),
  normalize: param.choice({
    label: 'Normalise rows',
    help: 'Gives every row the same size, so that only the proportions among its numbers count.',
    default: 'none',
    options: [OFF, ...norms],
    advanced: true,
  }),
  ...textSchema,
}

export type PrepareOptions = ParamValues<typeof prepareSchema>
