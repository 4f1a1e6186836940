import type { JsonObject } from '../../core/json.ts'
import { param } from '../../core/params.ts'
import { importanceSchema } from '../../ml/explain/options.ts'
import { defineStep, modelPort, tablePort } from '../step.ts'
import type { Inputs, Step } from '../step.ts'
import { refitSeconds } from './comparing/cost.ts'

export const explainSchema = {
  ...importanceSchema,
  rows: param.integer({
    label: 'Most rows to shuffle',
    help: 'Importances are measured on this many rows, spread over the table.',
    default: 1000,
    min: 2,
    max: 1e8,
    slider: [100, 100_000],
    logarithmic: true,
    advanced: true,
  }),
}

/** Predicting a row takes about this share of the time to learn from it. */
const PREDICTING = 0.1
const SECONDS_PER_SHUFFLE = 0.001

function seconds(inputs: Inputs, { repeats, rows }: JsonObject): number {
  const trained = inputs.model()
  // A model from a file comes without its training rows.
  const table = trained.table.rowCount > 0 ? trained.table : inputs.table()
  const perRow =
    (PREDICTING * refitSeconds({ ...trained, table }, { folds: 1, repeats: 1 })) / (table.rowCount || 1)
  const once = SECONDS_PER_SHUFFLE + perRow * Math.min(Number(rows), inputs.table().rowCount)
  return trained.model.data.preparation.recipes.length * Number(repeats) * once
}

export const explainStep: Step = {
  ...defineStep(
    {
      op: 'Explain',
      title: 'Explain',
      summary: 'Shows which columns a model leans on, why it gave each answer, and where it goes wrong.',
      group: 'Judge',
      inputs: [modelPort, tablePort],
      outputs: ['importances', 'contributions', 'worst', 'groups'].map((name) => ({ name, kind: 'table' })),
      picture: 'explanation',
      params: explainSchema,
    },
    async (context) => (await import('./run-explanation.ts')).run(context),
  ),
  seconds,
}
