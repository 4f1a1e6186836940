import { param } from '../../core/params.ts'
import { declare } from '../algorithm.ts'
import { FILL_CATEGORY, norms, shared, strategies, whitenings } from './options.ts'

const transformer = { task: 'transformation', wantsScaling: false, picture: 'transformation' } as const
const scaler = { ...transformer, transforms: { usual: ['number', 'date'], scales: true } } as const
const encoder = {
  ...transformer,
  transforms: { usual: ['category'], also: ['number', 'date', 'text'] },
} as const

const { fillValue, addIndicator, drop, minFrequency, maxCategories, degree, interactionOnly } = shared
const switchedOn = (label: string, help: string) => param.boolean({ label, help, default: true })
const pair = { maxLength: 2, allowsFractions: true }
const refuse = { value: 'error', label: 'Are an error' } as const
const unknown = {
  label: 'New categories',
  help: 'What becomes of a category that the training rows did not have.',
  default: 'error',
} as const
const spareCode = {
  default: null,
  min: -1e9,
  max: 1e9,
  keywords: [{ value: null, label: 'Missing' }],
} as const

export const standardScaler = declare({
  ...scaler,
  name: 'StandardScaler',
  title: 'Standardise',
  summary: 'Centres each number column on 0 and scales it to a standard deviation of 1.',
  params: {
    withMean: switchedOn('Centre', 'Subtracts the mean.'),
    withStd: switchedOn('Scale', 'Divides by the standard deviation. Turn this off to centre only.'),
  },
})

export const minMaxScaler = declare({
  ...scaler,
  name: 'MinMaxScaler',
  title: 'Scale to a range',
  summary: 'Stretches each number column so that it runs from 0 to 1, or over another range.',
  params: {
    featureRange: param.integers({
      ...pair,
      label: 'Range',
      help: 'What the smallest and the largest value become.',
      default: [0, 1],
      min: -1e9,
      max: 1e9,
    }),
  },
})

export const robustScaler = declare({
  ...scaler,
  name: 'RobustScaler',
  title: 'Scale by quartiles',
  summary:
    'Centres each number column on its median and scales by its quartiles, which outliers hardly move.',
  params: {
    withCentering: switchedOn('Centre', 'Subtracts the median.'),
    withScaling: switchedOn('Scale', 'Divides by the distance between the two percentiles.'),
    quantileRange: param.integers({
      ...pair,
      label: 'Percentiles',
      help: 'The two percentiles that end up 1 apart.',
      default: [25, 75],
      min: 0,
      max: 100,
    }),
  },
})

export const maxAbsScaler = declare({
  ...scaler,
  name: 'MaxAbsScaler',
  title: 'Scale by largest size',
  summary: 'Divides each number column by its largest size, so that it lies within ±1 and zeros stay zeros.',
  params: {},
})

export const normalizer = declare({
  ...scaler,
  name: 'Normalizer',
  title: 'Normalise rows',
  summary: 'Divides each row by its own size, so that only the proportions among its numbers count.',
  params: {
    norm: param.choice({
      label: 'Divide by',
      help: "How a row's size is measured.",
      default: 'l2',
      options: norms,
    }),
  },
})

export const whitening = declare({
  ...scaler,
  name: 'Whitening',
  title: 'Whiten',
  summary: 'Removes the correlations between the number columns, and gives each a variance of 1.',
  params: {
    method: param.choice({
      label: 'Method',
      help: 'ZCA stays nearest the given columns, PCA turns to the principal axes, and Cholesky takes the columns in order.',
      default: 'zca',
      options: whitenings,
    }),
  },
})

export const simpleImputer = declare({
  ...transformer,
  name: 'SimpleImputer',
  title: 'Fill missing values',
  summary: 'Imputes each missing value with a typical one from its column, or with a constant.',
  transforms: { usual: ['number', 'date', 'category'] },
  params: {
    strategy: param.choice({
      label: 'Fill with',
      help: 'Categories have no mean or median, and get the most frequent one instead.',
      default: 'mean',
      options: strategies,
    }),
    fillValue: { ...fillValue, onlyFor: { strategy: ['constant'] } },
    fillCategory: param.text({
      label: 'Constant category',
      help: 'The category that stands in for a missing one.',
      default: FILL_CATEGORY,
      onlyFor: { strategy: ['constant'] },
    }),
    addIndicator,
  },
})

export const oneHotEncoder = declare({
  ...encoder,
  name: 'OneHotEncoder',
  title: 'One-hot encode',
  summary: 'Turns each category into a column of its own, with 1 in the rows that have it and 0 elsewhere.',
  starter: { handleUnknown: 'ignore' },
  params: {
    drop,
    handleUnknown: param.choice({
      ...unknown,
      options: [
        refuse,
        { value: 'ignore', label: 'Are all zeros' },
        { value: 'infrequent_if_exist', label: 'Count as infrequent' },
      ],
    }),
    minFrequency,
    maxCategories,
  },
})

export const ordinalEncoder = declare({
  ...encoder,
  name: 'OrdinalEncoder',
  title: 'Number the categories',
  summary: 'Encodes the categories of each column as the codes 0, 1, 2 and so on.',
  starter: { handleUnknown: 'use_encoded_value' },
  params: {
    categories: param.object({
      label: 'Order',
      help: 'For any column, its categories in the order of their codes.',
    }),
    handleUnknown: param.choice({
      ...unknown,
      options: [refuse, { value: 'use_encoded_value', label: 'Get a spare code' }],
    }),
    unknownValue: param.integer({
      ...spareCode,
      label: 'Spare code',
      help: 'The code of a category that the training rows did not have.',
      onlyFor: { handleUnknown: ['use_encoded_value'] },
    }),
    encodedMissingValue: param.integer({
      ...spareCode,
      label: 'Code for missing',
      help: 'The code of a missing value.',
      advanced: true,
    }),
    minFrequency: { ...minFrequency, advanced: true },
    maxCategories: { ...maxCategories, advanced: true },
  },
})

export const polynomialFeatures = declare({
  ...transformer,
  name: 'PolynomialFeatures',
  title: 'Powers and products',
  summary: 'Adds polynomial terms of the number columns, so that a straight model can follow a curve.',
  transforms: { usual: ['number', 'date'] },
  starter: { includeBias: false },
  params: {
    degree,
    interactionOnly,
    includeBias: switchedOn('Column of ones', 'Adds the constant term, for a model that has no intercept.'),
  },
})
