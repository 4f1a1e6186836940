// The transformers of number columns. Scalers pass missing values through, and the mixers fill them with the mean.
import { CoppiceError } from '../../core/errors.ts'
import { formatNumber, plural, quote } from '../../core/words.ts'
import * as declared from './declarations.ts'
import type { MixerPlan } from './mixing.ts'
import type { Plan } from './plan.ts'
import type { PolynomialMixer } from './polynomial.ts'
import type { NumberRecipe, Preparation } from './preparation.ts'
import { maxAbsScaling, minMaxScaling, partOf, robustScaling, standardScaling } from './scaling.ts'
import type { FitScaling } from './scaling.ts'
import { transformer } from './transformer.ts'
import type { WhitenMixer } from './whitening.ts'

const scaling = (scale: FitScaling): Plan => ({ numbers: { scale } })
const mixing = (mixer: MixerPlan): Plan => ({ numbers: { impute: 'mean' }, mixers: [mixer] })
const columns = ({ recipes }: Preparation) => plural(recipes.length, 'column')

function each({ recipes }: Preparation, figure: (recipe: NumberRecipe) => number): number[] {
  return recipes.filter((recipe) => recipe.kind === 'number').map(figure)
}

function checkRange(owner: string, name: string, range: readonly number[]): void {
  if (range.length === 2 && range[0] < range[1]) return
  throw new CoppiceError(
    'invalid-parameter',
    `${owner}: ${name} must be two numbers, the smaller first; got ${quote(range)}.`,
  )
}

function shiftAndScale(preparation: Preparation, centre: string | false, unit: string | false): string {
  const done = [centre && `centred on the ${centre}`, unit && `divided by the ${unit}`].filter(Boolean)
  return `${columns(preparation)} ${done.join(' and ') || 'left unchanged'}`
}

export const standardScaler = transformer(declared.standardScaler, {
  plan: ({ withMean, withStd }) => scaling((summary) => partOf(standardScaling(summary), withMean, withStd)),
  attributes: ({ withMean, withStd }, fitted) => ({
    mean: withMean || withStd ? each(fitted, ({ summary }) => summary.mean) : null,
    var: withStd ? each(fitted, ({ summary }) => summary.variance) : null,
    scale: withStd ? each(fitted, ({ divisor }) => divisor) : null,
    nSamplesSeen: each(fitted, ({ summary }) => summary.count),
  }),
  describe: ({ withMean, withStd }, fitted) =>
    shiftAndScale(fitted, withMean && 'mean', withStd && 'standard deviation'),
})

export const minMaxScaler = transformer(declared.minMaxScaler, {
  plan({ featureRange }) {
    checkRange('MinMaxScaler', 'featureRange', featureRange)
    return scaling((summary) => minMaxScaling(summary, featureRange))
  },
  attributes: (_, fitted) => ({
    min: each(fitted, ({ offset, divisor }) => 0 - offset / divisor),
    scale: each(fitted, ({ divisor }) => 1 / divisor),
    dataMin: each(fitted, ({ summary }) => summary.min),
    dataMax: each(fitted, ({ summary }) => summary.max),
    dataRange: each(fitted, ({ summary }) => summary.max - summary.min),
  }),
  describe: ({ featureRange: [low, high] }, fitted) =>
    `${columns(fitted)} scaled to run from ${formatNumber(low)} to ${formatNumber(high)}`,
})

export const robustScaler = transformer(declared.robustScaler, {
  plan({ withCentering, withScaling, quantileRange }) {
    checkRange('RobustScaler', 'quantileRange', quantileRange)
    return scaling((_, values) => partOf(robustScaling(values, quantileRange), withCentering, withScaling))
  },
  attributes: ({ withCentering, withScaling }, fitted) => ({
    center: withCentering ? each(fitted, ({ offset }) => offset) : null,
    scale: withScaling ? each(fitted, ({ divisor }) => divisor) : null,
  }),
  describe: ({ withCentering, withScaling, quantileRange: [low, high] }, fitted) =>
    shiftAndScale(
      fitted,
      withCentering && 'median',
      withScaling && `range from percentile ${low} to ${high}`,
    ),
})

export const maxAbsScaler = transformer(declared.maxAbsScaler, {
  plan: () => scaling(maxAbsScaling),
  attributes: (_, fitted) => ({
    maxAbs: each(fitted, ({ summary }) => Math.max(-summary.min, summary.max)),
    scale: each(fitted, ({ divisor }) => divisor),
  }),
  describe: (_, fitted) => shiftAndScale(fitted, false, 'largest size'),
})

export const normalizer = transformer(declared.normalizer, {
  plan: ({ norm }) => mixing({ kind: 'normalize', norm }),
  attributes: () => ({}),
  describe: ({ norm }, fitted) =>
    `each row divided by its ${norm.replace('l', 'L')} norm over ${columns(fitted)}`,
})

export const whitening = transformer(declared.whitening, {
  plan: ({ method }) => mixing({ kind: 'whiten', method }),
  attributes(_, { mixers }) {
    const { frame, weights, rank } = mixers[0] as WhitenMixer
    const whiteningMatrix = weights.map((row) => Array.from(row, (weight) => weight * frame.scale))
    return { mean: Array.from(frame.offsets), whiteningMatrix, rank }
  },
  describe(_, fitted) {
    const { rank } = fitted.mixers[0] as WhitenMixer
    const caveat = rank < fitted.recipes.length ? `, which vary in only ${plural(rank, 'direction')}` : ''
    return `whitened ${columns(fitted)}${caveat}`
  },
})

export const polynomialFeatures = transformer(declared.polynomialFeatures, {
  plan: (params) => mixing({ kind: 'polynomial', ...params }),
  attributes(_, { recipes, mixers }) {
    const { terms } = mixers[0] as PolynomialMixer
    const powers = terms.map((term) => {
      const ofColumns = recipes.map(() => 0)
      for (const column of term) ofColumns[column]++
      return ofColumns
    })
    return { powers, nOutputFeatures: terms.length }
  },
  describe: ({ degree }, fitted) =>
    `${plural(fitted.mixers[0].names.length, 'term')} up to degree ${degree}, from ${columns(fitted)}`,
})
