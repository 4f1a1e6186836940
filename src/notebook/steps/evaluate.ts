import { defineStep, modelPort, tablePort } from '../step.ts'

export const evaluateStep = defineStep(
  {
    op: 'Evaluate',
    title: 'Evaluate',
    summary: "Compares a model's answers with the truth, beside what guessing would score.",
    group: 'Judge',
    inputs: [modelPort, tablePort],
    outputs: [],
    picture: 'evaluation',
    params: {},
  },
  async (context) => (await import('./run-evaluation.ts')).run(context),
)
