import { limits } from '../../core/limits.ts'
import { param } from '../../core/params.ts'
import { declare } from '../algorithm.ts'

const MOST_CLASSES = 1000

const alpha = param.real({
  label: 'Smoothing',
  help: 'Added to every count, so that what a class has never shown is unlikely rather than impossible.',
  default: 1,
  min: 1e-10,
  max: 1e10,
  slider: [0.001, 10],
  logarithmic: true,
})

const varSmoothing = (help: string) =>
  param.real({
    label: 'Extra variance',
    help,
    default: 1e-9,
    min: 0,
    max: 1e6,
    slider: [1e-9, 1],
    logarithmic: true,
  })

const classPrior = param.integers({
  label: 'Class shares',
  help: 'How likely each class is before any evidence, in sorted order. Empty takes it from the rows.',
  default: [],
  min: 1e-300,
  max: 1,
  maxLength: MOST_CLASSES,
  allowsFractions: true,
  advanced: true,
})

const priorParams = {
  fitPrior: param.boolean({
    label: 'Favour common classes',
    help: 'Starts each class at its share of the rows. Otherwise all start equal.',
    default: true,
  }),
  classPrior,
}

const family = {
  task: 'classification',
  wantsScaling: false,
  picture: 'bayes',
  takesWeights: true,
  prefersText: true,
} as const
const takesColumnsAsTheyAre = { takesMissing: true, takesCategories: limits.tableCells }

export const naiveBayes = declare({
  ...family,
  ...takesColumnsAsTheyAre,
  name: 'NaiveBayes',
  takesSparse: true,
  termWeights: 'counts',
  title: 'Naive Bayes',
  summary:
    'Adds up the evidence of every word, category and number, as if each were independent of the rest.',
  params: {
    alpha,
    varSmoothing: {
      ...varSmoothing("The share of a number column's variance that is added to each class's."),
      advanced: true,
    },
    ...priorParams,
  },
})

export const gaussianNb = declare({
  ...family,
  name: 'GaussianNB',
  takesSparse: true,
  title: 'Gaussian naive Bayes',
  summary:
    'Fits a bell curve to each feature in each class, and picks the class under which a row is likeliest.',
  params: {
    varSmoothing: varSmoothing("The share of the widest feature's variance that is added to every variance."),
    priors: classPrior,
  },
})

export const multinomialNb = declare({
  ...family,
  name: 'MultinomialNB',
  takesSparse: true,
  termWeights: 'counts',
  title: 'Multinomial naive Bayes',
  summary: 'Learns how often each class uses each word, or any other thing that is counted.',
  refusesNegatives: true,
  params: { alpha, ...priorParams },
})

export const bernoulliNb = declare({
  ...family,
  name: 'BernoulliNB',
  takesSparse: true,
  termWeights: 'binary',
  title: 'Bernoulli naive Bayes',
  summary: 'Learns how often each word or feature is present in each class, so that absence is evidence too.',
  params: {
    alpha,
    binarize: param.real({
      label: 'Present above',
      help: 'A value counts as present if it is greater than this.',
      default: 0,
      min: 0,
      max: 1e150,
      slider: [0, 1],
    }),
    ...priorParams,
  },
})

export const categoricalNb = declare({
  ...family,
  ...takesColumnsAsTheyAre,
  name: 'CategoricalNB',
  termWeights: 'binary',
  title: 'Categorical naive Bayes',
  summary: 'Learns how often each class has each category of each column.',
  params: {
    alpha,
    nBins: param.integer({
      label: 'Bins',
      help: 'A column of amounts, rather than of codes 0, 1, 2, …, is cut into this many equally full bins.',
      default: 5,
      min: 2,
      max: 1000,
      slider: [2, 20],
    }),
    minCategories: param.integer({
      label: 'Fewest categories',
      help: 'Smooths each column as if it had at least this many categories.',
      default: 1,
      min: 1,
      max: 1000,
      slider: [1, 20],
      advanced: true,
    }),
    ...priorParams,
  },
})
