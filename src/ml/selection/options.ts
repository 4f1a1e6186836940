// The settings of a cross-validation, as plain data.
import { param } from '../../core/params.ts'
import type { ParamValues } from '../../core/params.ts'

const shuffled = { method: ['auto', 'kfold', 'stratified', 'group'] }

export const foldSchema = {
  folds: param.integer({
    label: 'Folds',
    help: 'The rows are cut into this many parts, and each is tested by a model that has not seen it.',
    default: 5,
    min: 2,
    max: 1000,
    slider: [2, 20],
  }),
  method: param.choice({
    label: 'Cut the rows',
    help: 'Rows of one person belong together, and the future must not teach the past. Automatic keeps class shares.',
    default: 'auto',
    options: [
      { value: 'auto', label: 'Automatic' },
      { value: 'kfold', label: 'Into equal parts' },
      { value: 'stratified', label: 'Keeping class shares' },
      { value: 'group', label: 'Keeping groups together' },
      { value: 'time', label: 'In time order' },
    ],
  }),
  groups: param.column({
    label: 'Groups',
    help: 'Rows that share a value of this column stay in one fold. It is not used as a feature.',
    automatic: 'None',
    onlyFor: { method: ['auto', 'group'] },
  }),
  time: param.column({
    label: 'Time',
    help: 'Each fold learns only from rows that are earlier by this column, or without one, in the table.',
    automatic: 'None',
    types: ['date', 'number'],
    onlyFor: { method: ['auto', 'time'] },
  }),
  gap: param.integer({
    label: 'Gap',
    help: 'How many rows just before each test part are left out of training.',
    default: 0,
    min: 0,
    max: 1e8,
    slider: [0, 100],
    advanced: true,
    onlyFor: { method: ['time'] },
  }),
  shuffle: param.boolean({
    label: 'Pick at random',
    help: 'Turn this off to cut the rows in the order that they come.',
    default: true,
    advanced: true,
    onlyFor: shuffled,
  }),
  repeats: param.integer({
    label: 'Repeats',
    help: 'Cuts the rows afresh this many times, for a steadier mean.',
    default: 1,
    min: 1,
    max: 100,
    slider: [1, 10],
    advanced: true,
    onlyFor: { ...shuffled, shuffle: [true] },
  }),
}

export type FoldParams = ParamValues<typeof foldSchema>

const ofClasses = { task: 'classification', higherIsBetter: true } as const
const ofErrors = { task: 'regression', higherIsBetter: false } as const

/** Named as in `Evaluate`. Errors and losses stay positive, so look at `higherIsBetter`. */
export const scorers = {
  accuracy: { ...ofClasses, label: 'Accuracy' },
  balancedAccuracy: { ...ofClasses, label: 'Balanced accuracy' },
  f1: { ...ofClasses, label: 'Macro F1' },
  mcc: { ...ofClasses, label: 'MCC' },
  rocAuc: { ...ofClasses, label: 'ROC AUC' },
  averagePrecision: { ...ofClasses, label: 'Average precision' },
  logLoss: { ...ofClasses, label: 'Log loss', higherIsBetter: false },
  r2: { ...ofErrors, label: 'R²', higherIsBetter: true },
  rmse: { ...ofErrors, label: 'RMSE' },
  mse: { ...ofErrors, label: 'MSE' },
  mae: { ...ofErrors, label: 'MAE' },
} as const

export type ScorerName = keyof typeof scorers

export const scoringParam = param.choice({
  label: 'Score',
  help: 'What is measured on each fold. Automatic is accuracy for classes and R² for amounts.',
  default: 'auto',
  options: [
    { value: 'auto', label: 'Automatic' } as const,
    ...Object.entries(scorers).map(([name, { label }]) => ({ value: name as ScorerName, label })),
  ],
})

export const validationSchema = { ...foldSchema, scoring: scoringParam }

export const budgetSchema = {
  seconds: param.real({
    label: 'Seconds to spend',
    help: 'Models that are not done by then are given up, once at least one is.',
    default: 30,
    min: 0,
    max: 86_400,
    exclusive: 'min',
    slider: [1, 1000],
    logarithmic: true,
  }),
  task: param.choice({
    label: 'Treat the target as',
    help: 'Classes are told apart, and amounts are estimated.',
    default: 'auto',
    options: [
      { value: 'auto', label: 'Automatic' },
      { value: 'classification', label: 'Classes' },
      { value: 'regression', label: 'Amounts' },
    ],
    advanced: true,
  }),
}
