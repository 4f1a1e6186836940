// The settings and traits that several linear models have.
import { param } from '../../core/params.ts'

export const MOST_ITERATIONS = 1_000_000
export const LARGEST_STRENGTH = 1e30

export const fitIntercept = param.boolean({
  label: 'Intercept',
  help: 'Adds a constant to the sum. Without one, the model passes through zero.',
  default: true,
  advanced: true,
})

export const pathLength = param.integer({
  label: 'Path points',
  help: 'Also fits this many strengths of penalty, and keeps their coefficients with the model.',
  default: 0,
  min: 0,
  max: 1000,
  slider: [0, 100],
  advanced: true,
})

export function iterations(most: number, tolerance: number, toleranceHelp: string) {
  return {
    maxIter: param.integer({
      label: 'Iterations, at most',
      help: 'Fitting ends sooner once the coefficients have settled.',
      default: most,
      min: 1,
      max: MOST_ITERATIONS,
      slider: [1, 10_000],
      logarithmic: true,
      advanced: true,
    }),
    tol: param.real({
      label: 'Tolerance',
      help: toleranceHelp,
      default: tolerance,
      min: 0,
      max: 1e6,
      slider: [1e-10, 0.1],
      logarithmic: true,
      advanced: true,
    }),
  }
}

export const alpha = (help: string, usual = 1) =>
  param.real({
    label: 'Penalty (α)',
    help,
    default: usual,
    min: 0,
    max: LARGEST_STRENGTH,
    slider: [1e-4, 1e4],
    logarithmic: true,
  })

export const l1Ratio = (usual: number) =>
  param.real({
    label: 'L1 share',
    help: 'At 0 the penalty only shrinks the coefficients. Towards 1 it sets more of them to exactly zero.',
    default: usual,
    min: 0,
    max: 1,
    slider: [0, 1],
  })

export const SHRINKS =
  'Charges for large coefficients, which shrinks them all and steadies those of similar columns.'
export const gradientDescent = iterations(
  100,
  1e-4,
  'Fitting ends when the loss is this flat in every direction.',
)
export const coordinateDescent = {
  positive: param.boolean({
    label: 'No negative coefficients',
    help: 'Keeps every coefficient at zero or above.',
    default: false,
    advanced: true,
  }),
  fitIntercept,
  ...iterations(
    1000,
    1e-4,
    "Fitting ends when the loss is within this share of the target's variance of its least.",
  ),
  pathLength,
}

export const regression = {
  task: 'regression',
  picture: 'linear',
  wantsScaling: true,
  takesWeights: true,
} as const
export const classification = { ...regression, task: 'classification' } as const
export const iterative = { effort: { perRow: 20, perCell: 0.5, times: ['maxIter'] } }
