// Steps that fit a model many times to judge it.
import type { JsonObject } from '../../../core/json.ts'
import { param } from '../../../core/params.ts'
import { USUAL_MODELS, USUAL_SIZES } from '../../../core/comparing-terms.ts'
import { total } from '../../../ml/metrics/contingency.ts'
import { budgetSchema, validationSchema } from '../../../ml/selection/options.ts'
import { defineStep, modelPort, tablePort } from '../../step.ts'
import type { Step } from '../../step.ts'
import { boardSeconds, refitSeconds } from './cost.ts'
import { variedIn } from './varied.ts'

const code = () => import('./run.ts')
const ofModel = { group: 'Judge', inputs: [modelPort], outputs: [] } as const
const ofTable = {
  group: 'Judge',
  inputs: [tablePort],
  outputs: [{ name: 'leaderboard', kind: 'table' }],
  picture: 'leaderboard',
} as const

const { folds, method, groups, time } = validationSchema
const later = <Spec>(spec: Spec) => ({ ...spec, advanced: true })
/** Where the folds are not what the step is about. */
const cutting = {
  ...validationSchema,
  folds: later(folds),
  method: later(method),
  groups: later(groups),
  time: later(time),
}
const question = {
  target: param.column({
    label: 'Predict',
    help: 'The column that every model predicts.',
    automatic: "The table's target",
    types: ['number', 'category', 'date'],
  }),
  features: param.columns({
    label: 'Features',
    help: 'The columns that every model learns from.',
    automatic: 'All the others',
    types: ['number', 'category', 'date'],
    advanced: true,
  }),
  weight: param.column({
    label: 'Weigh rows by',
    help: 'How much each row counts in training. Scores count all rows alike.',
    automatic: 'All alike',
    types: ['number'],
    advanced: true,
  }),
  task: budgetSchema.task,
}

export const schemas = {
  compare: {
    ...question,
    models: {
      ...param.list({ label: 'Models', help: 'Each is scored on the same folds.', editor: 'models' }),
      default: USUAL_MODELS,
    },
    ...cutting,
  },
  find: { ...question, seconds: budgetSchema.seconds, ...cutting },
  learning: {
    ...cutting,
    sizes: {
      ...param.list({
        label: 'Sizes',
        help: 'How many rows to train on: shares up to 1, or counts.',
        editor: 'numbers',
        advanced: true,
      }),
      default: USUAL_SIZES,
    },
  },
  validation: {
    param: param.text({
      label: 'Vary',
      help: "The model's setting to change.",
      default: '',
      editor: 'modelParam',
    }),
    values: param.list({
      label: 'Values',
      help: 'The values to try, with commas between them.',
      editor: 'words',
    }),
    ...cutting,
  },
}

const lengthOf = (list: JsonObject[string]) => (list as readonly unknown[]).length

export const comparingSteps: readonly Step[] = [
  {
    ...defineStep(
      {
        ...ofModel,
        op: 'CrossValidate',
        title: 'Cross-validate',
        summary: 'Fits a model again and again, testing each time on rows it has not seen.',
        picture: 'folds',
        params: validationSchema,
      },
      async (context) => (await code()).crossValidate(context),
    ),
    seconds: (inputs, params) => refitSeconds(inputs.model(), params),
  },
  {
    ...defineStep(
      {
        ...ofTable,
        op: 'CompareModels',
        title: 'Compare models',
        summary: 'Ranks several models by cross-validation on the same folds.',
        params: schemas.compare,
      },
      async (context) => (await code()).compare(context),
    ),
    seconds: (inputs, params) => boardSeconds(inputs.table(), params, params.models),
  },
  {
    ...defineStep(
      {
        ...ofTable,
        op: 'FindModel',
        title: 'Find me a model',
        summary: 'Tries the usual models for as long as you allow, and picks the best.',
        params: schemas.find,
      },
      async (context) => (await code()).find(context),
    ),
    // The first model is seen through, however short the time.
    seconds: (inputs, params) =>
      Math.max(Number(params.seconds), boardSeconds(inputs.table(), params, ['linear'])),
  },
  {
    ...defineStep(
      {
        ...ofModel,
        op: 'LearningCurve',
        title: 'Learning curve',
        summary: 'Shows whether more rows would help, by training on fewer.',
        picture: 'scoreCurve',
        params: schemas.learning,
      },
      async (context) => (await code()).learningCurve(context),
    ),
    seconds: (inputs, params) => lengthOf(params.sizes) * refitSeconds(inputs.model(), params),
  },
  {
    ...defineStep(
      {
        ...ofModel,
        op: 'ValidationCurve',
        title: 'Validation curve',
        summary: 'Shows where one setting makes a model too simple, and where it starts to learn noise.',
        picture: 'scoreCurve',
        params: schemas.validation,
      },
      async (context) => (await code()).validationCurve(context),
    ),
    seconds(inputs, params) {
      const { param: name, values } = variedIn(inputs.model(), params)
      return total(values.map((value) => refitSeconds(inputs.model(), params, { [name]: value })))
    },
  },
]
