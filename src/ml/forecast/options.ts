// The settings that the library's `forecast` shares with its notebook step.
import { param } from '../../core/params.ts'
import type { ParamValues } from '../../core/params.ts'

const keywords = [{ value: 'auto', label: 'Auto' }] as const

const order = (label: string, help: string, max: number) =>
  param.integer({ label, help, default: 'auto', min: 0, max, slider: [0, max], keywords, advanced: true })

export const forecastSchema = {
  column: param.column({
    label: 'Series',
    help: 'The numbers to carry forward: by default the target, or the last such column.',
    automatic: 'Automatic',
    types: ['number'],
  }),
  time: param.column({
    label: 'Time',
    help: 'The column that says when each value was measured.',
    automatic: 'Automatic',
  }),
  every: param.choice({
    label: 'One value for each',
    help: 'Dates that fall in the same span are combined.',
    default: 'auto',
    options: [
      { value: 'auto', label: 'Usual step' },
      { value: 'hour', label: 'Hour' },
      { value: 'day', label: 'Day' },
      { value: 'week', label: 'Week' },
      { value: 'month', label: 'Month' },
      { value: 'quarter', label: 'Quarter' },
      { value: 'year', label: 'Year' },
      { value: 'row', label: 'Row, in table order' },
    ],
  }),
  horizon: param.integer({
    label: 'Steps ahead',
    help: 'How far to forecast: by default two seasons, or a tenth of the series up to 24 steps.',
    default: 'auto',
    min: 1,
    max: 5000,
    slider: [1, 300],
    keywords,
  }),
  level: param.real({
    label: 'Band',
    help: 'The chance that a value falls inside the band, if the model is right.',
    default: 0.95,
    min: 0.5,
    max: 0.999,
    slider: [0.5, 0.99],
  }),
  period: param.integer({
    label: 'Season length',
    help: 'The steps after which the pattern repeats, such as 12 for months, or 1 for no season.',
    default: 'auto',
    min: 1,
    max: 366,
    slider: [1, 60],
    keywords,
    advanced: true,
  }),
  ar: order('Past values (p)', 'How many earlier values each one depends on.', 12),
  differences: order(
    'Differences (d)',
    'How often to take the change from step to step, to remove a trend.',
    2,
  ),
  ma: order('Past errors (q)', 'How many earlier surprises each value depends on.', 12),
  seasonalAr: order('Seasonal values (P)', 'How many earlier seasons each value depends on.', 2),
  seasonalDifferences: order(
    'Seasonal differences (D)',
    'Whether to take the change since the season before.',
    1,
  ),
  seasonalMa: order('Seasonal errors (Q)', "How many earlier seasons' surprises each value depends on.", 2),
  constant: param.toggle({
    label: 'Constant',
    help: 'A mean, or after one difference a steady drift.',
    default: 'auto',
    automatic: 'A mean always, a drift by AIC',
    advanced: true,
  }),
  maxOrder: param.integer({
    label: 'Highest order to try',
    help: 'The largest p and q among which AIC chooses.',
    default: 3,
    min: 0,
    max: 12,
    slider: [0, 12],
    advanced: true,
  }),
  log: param.boolean({
    label: 'Model the logarithm',
    help: 'For a series whose swings grow with its level; it also keeps the forecast above zero.',
    default: false,
    advanced: true,
  }),
  combine: param.choice({
    label: 'Combine by',
    help: 'What to make of several rows in one step.',
    default: 'mean',
    options: [
      { value: 'mean', label: 'Mean' },
      { value: 'sum', label: 'Sum' },
    ],
    advanced: true,
  }),
  backTests: param.integer({
    label: 'Back-tests',
    help: 'How many earlier forecasts to check against what happened, at most.',
    default: 5,
    min: 0,
    max: 20,
    slider: [0, 20],
    advanced: true,
  }),
}

export type ForecastSettings = ParamValues<typeof forecastSchema>
