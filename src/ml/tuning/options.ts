// The settings of a search, as plain data.
import { param } from '../../core/params.ts'
import type { ParamValues } from '../../core/params.ts'

export const MOST_TRIALS = 10_000
export const USUAL_TRIALS = 30

const noLimit = [{ value: null, label: 'No limit' }] as const

export const searchSchema = {
  sampler: param.choice({
    label: 'Search',
    help: 'All but the random search and the grid learn from earlier trials where to look next.',
    default: 'tpe',
    options: [
      { value: 'tpe', label: 'TPE' },
      { value: 'gp', label: 'Gaussian process' },
      { value: 'de', label: 'Differential evolution' },
      { value: 'cmaes', label: 'CMA-ES' },
      { value: 'random', label: 'At random' },
      { value: 'grid', label: 'On a grid' },
    ],
  }),
  gridSteps: param.integer({
    label: 'Grid steps',
    help: 'How many evenly spaced values each range gives the grid.',
    default: 5,
    min: 2,
    max: 1000,
    slider: [2, 20],
    onlyFor: { sampler: ['grid'] },
  }),
  trials: param.integer({
    label: 'Trials',
    help: `How many settings to try in all. Automatic is ${USUAL_TRIALS}, unless a grid, time or patience sets the end.`,
    default: 'auto',
    min: 1,
    max: MOST_TRIALS,
    slider: [5, 200],
    keywords: [{ value: 'auto', label: 'Automatic' }],
  }),
  seconds: param.real({
    label: 'Time limit (seconds)',
    help: 'No trial starts once the trials have taken this long in all.',
    default: null,
    min: 0,
    max: 1e7,
    exclusive: 'min',
    slider: [1, 600],
    logarithmic: true,
    keywords: noLimit,
    advanced: true,
  }),
  patience: param.integer({
    label: 'Patience',
    help: 'Ends the search after this many trials in a row without a new best.',
    default: null,
    min: 1,
    max: MOST_TRIALS,
    slider: [5, 100],
    keywords: noLimit,
    advanced: true,
  }),
  pruner: param.choice({
    label: 'Cut poor trials short',
    help: 'Drops a trial whose first scores are below the median of earlier ones, or outside their best third.',
    default: 'none',
    options: [
      { value: 'none', label: 'Never' },
      { value: 'median', label: 'Below the median' },
      { value: 'halving', label: 'Successive halving' },
    ],
    advanced: true,
  }),
}

export type SearchParams = ParamValues<typeof searchSchema>

/** The most trials that a search can take. */
export function trialLimit({ trials, sampler, seconds, patience }: SearchParams, gridSize: number): number {
  if (trials !== 'auto') return trials
  if (seconds !== null || patience !== null) return MOST_TRIALS
  return sampler === 'grid' ? gridSize : USUAL_TRIALS
}

export const testSizeParam = param.real({
  label: 'Share held out',
  help: 'These rows are hidden from the search, and score its winner once at the end.',
  default: 0.2,
  min: 0,
  max: 0.5,
  slider: [0, 0.5],
  advanced: true,
})
