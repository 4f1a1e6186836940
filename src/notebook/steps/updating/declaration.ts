import { updatingSchema } from '../../../ml/updating/options.ts'
import { defineStep, tablePort } from '../../step.ts'

export const updatingStep = defineStep(
  {
    op: 'BayesianUpdate',
    title: 'Bayesian updating',
    summary:
      'Turns a prior into a posterior, row by row, and says how likely one group is to beat another (an A/B test).',
    group: 'Explore',
    inputs: [tablePort],
    outputs: [tablePort],
    reports: true,
    picture: 'updating',
    params: updatingSchema,
  },
  async (context) => (await import('./run.ts')).runUpdating(context),
)
