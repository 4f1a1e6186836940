// The settings that `bayesianUpdate` shares with its notebook step.
import { param } from '../../core/params.ts'
import type { ParamValues } from '../../core/params.ts'

export const MOST_CATEGORIES = 30
const HUGE = 1e12
const automatic = [{ value: 'auto', label: 'Auto' }] as const

export const updatingSchema = {
  column: param.column({
    label: 'Column',
    help: 'The observations, one to a row.',
    automatic: 'The target, or the first',
    types: ['number', 'category'],
  }),
  family: param.choice({
    label: 'Estimate',
    help: 'What is unknown, which decides the kind of prior.',
    default: 'auto',
    options: [
      { value: 'auto', label: 'What suits the column' },
      { value: 'beta-binomial', label: 'A share (Beta-Binomial)' },
      { value: 'gamma-poisson', label: 'A rate (Gamma-Poisson)' },
      { value: 'normal-inverse-gamma', label: 'A mean (Normal-Inverse-Gamma)' },
      { value: 'dirichlet-multinomial', label: 'Shares (Dirichlet-Multinomial)' },
    ],
  }),
  by: param.column({
    label: 'Compare by',
    help: 'A column of groups, such as A and B. Each starts from the same prior.',
    automatic: 'Nothing',
    types: ['category', 'number'],
  }),
  priorMean: param.real({
    label: 'Prior guess',
    help: 'The share, rate or mean that you expect before seeing any row.',
    default: 'auto',
    keywords: automatic,
    min: -HUGE,
    max: HUGE,
    onlyFor: { family: ['auto', 'beta-binomial', 'gamma-poisson', 'normal-inverse-gamma'] },
  }),
  priorWeight: param.real({
    label: 'Prior weight',
    help: 'How many observations the prior is worth.',
    default: 'auto',
    keywords: automatic,
    min: 0.001,
    max: HUGE,
    slider: [1, 1000],
    logarithmic: true,
  }),
  shuffle: param.boolean({
    label: 'Shuffle the rows',
    help: 'Their order changes the way to the posterior, but not the posterior.',
    default: false,
  }),
  level: param.real({
    label: 'Interval',
    help: 'The probability that the truth lies within an interval.',
    default: 0.95,
    min: 0.01,
    max: 0.9999,
    slider: [0.5, 0.99],
    advanced: true,
  }),
  success: param.text({
    label: 'Success is',
    help: 'The value whose share is wanted. If empty, the last in order, such as 1, true or yes.',
    default: '',
    onlyFor: { family: ['auto', 'beta-binomial'] },
    advanced: true,
  }),
  trials: param.column({
    label: 'Out of',
    help: 'For rows that count successes: the column that counts their trials.',
    automatic: 'One trial a row',
    types: ['number'],
    onlyFor: { family: ['auto', 'beta-binomial'] },
    advanced: true,
  }),
  exposure: param.column({
    label: 'Exposure',
    help: 'For rows that count events: the column that says for how long each was watched.',
    automatic: 'One unit a row',
    types: ['number'],
    onlyFor: { family: ['auto', 'gamma-poisson'] },
    advanced: true,
  }),
  baseline: param.text({
    label: 'Compare with',
    help: 'The group against which the others are measured. If empty, the first in order.',
    default: '',
    advanced: true,
  }),
  prior: param.integers({
    label: 'Exact prior',
    help: 'In place of a guess and a weight: α, β for a share; shape, rate for a rate; μ, κ, α, β for a mean; an α for each category.',
    default: [],
    allowsFractions: true,
    min: -1e30,
    max: 1e30,
    maxLength: MOST_CATEGORIES,
    advanced: true,
  }),
}

export type UpdatingSettings = ParamValues<typeof updatingSchema>
export type FamilyName = Exclude<UpdatingSettings['family'], 'auto'>
