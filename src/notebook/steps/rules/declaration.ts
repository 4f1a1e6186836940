import { rulesSchema } from '../../../ml/rules/options.ts'
import { defineStep, tablePort } from '../../step.ts'

export const rulesStep = defineStep(
  {
    op: 'AssociationRules',
    title: 'Association rules',
    summary: 'Finds the items or categories that go together in baskets or rows (Apriori).',
    group: 'Explore',
    inputs: [tablePort],
    outputs: [tablePort],
    reports: true,
    picture: 'rules',
    params: rulesSchema,
    starter: { dropRedundant: true },
  },
  async (context) => (await import('./run.ts')).runRules(context),
)
