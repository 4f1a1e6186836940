import { isRecord } from '../../core/json.ts'
import type { Json, JsonObject } from '../../core/json.ts'
import { param } from '../../core/params.ts'
import type { Param } from '../../core/params.ts'
import { proposeSpace } from '../../core/search-space.ts'
import { algorithms } from '../../ml/registry.ts'
import { validationSchema } from '../../ml/selection/options.ts'
import { searchSchema, testSizeParam, trialLimit, USUAL_TRIALS } from '../../ml/tuning/options.ts'
import type { SearchParams } from '../../ml/tuning/options.ts'
import { defineStep, modelPort } from '../step.ts'
import type { Inputs, Step } from '../step.ts'
import { refitSeconds } from './comparing/cost.ts'

const tuckedAway = Object.entries(validationSchema).map(([name, spec]): [string, Param] => [
  name,
  { ...spec, advanced: true, needsTarget: true },
])

export const tuneSchema = {
  space: param.object({
    label: 'Settings to search',
    help: "Those left out keep the values that the model's cell gives them.",
    editor: 'searchSpace',
  }),
  ...searchSchema,
  testSize: testSizeParam,
  ...(Object.fromEntries(tuckedAway) as typeof validationSchema),
}

const SECONDS_TO_PROPOSE: Readonly<Record<string, number>> = { gp: 0.1, tpe: 0.005 }

/** The space has not been checked yet, so this takes anything. */
function valuesIn(dimension: unknown): readonly Json[] {
  if (!isRecord(dimension)) return []
  return Array.isArray(dimension.values) ? dimension.values : [dimension.high as Json]
}

function heftOf(value: Json): number {
  return [value].flat().reduce<number>((sum, item) => sum + (typeof item === 'number' ? item : 0), 0)
}

/** As if every trial had the costliest settings in the space. */
function seconds(inputs: Inputs, given: JsonObject): number {
  const trained = inputs.model()
  const { model, table } = trained
  const { params: schema, task } = algorithms.find(({ name }) => name === model.algorithm)!
  const { sampler, gridSteps, seconds: timeLimit } = given
  const isClustering = task === 'clustering'
  const proposed = proposeSpace(schema, model.params, { featureCount: table.columns.length, isClustering })
  const space = Object.entries(Object.keys(given.space!).length > 0 ? given.space! : proposed)
  const costliest = space.map(([name, dimension]) => [
    name,
    valuesIn(dimension).toSorted((a, b) => heftOf(b) - heftOf(a))[0],
  ])
  const trial =
    refitSeconds(trained, given, Object.fromEntries(costliest)) + (SECONDS_TO_PROPOSE[sampler as string] ?? 0)
  const gridSize = space.reduce(
    (size, [, dimension]) => size * Math.max(valuesIn(dimension).length, Number(gridSteps)),
    1,
  )
  const count = trialLimit(given as SearchParams, gridSize)
  return Math.min(count * trial, Number(timeLimit ?? Infinity) + trial)
}

export const tuneStep: Step = {
  ...defineStep(
    {
      op: 'Tune',
      title: 'Tune',
      summary: "Searches for a model's best settings, and scores them on rows that the search never saw.",
      group: 'Judge',
      inputs: [modelPort],
      outputs: [{ name: 'trials', kind: 'table' }],
      picture: 'study',
      params: tuneSchema,
      starter: { trials: USUAL_TRIALS },
    },
    async (context) => (await import('./run-tuning.ts')).run(context),
  ),
  seconds,
}
