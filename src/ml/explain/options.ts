// The settings of an explanation, as plain data.
import { param } from '../../core/params.ts'
import { scoringParam } from '../selection/options.ts'

export const importanceSchema = {
  scoring: {
    ...scoringParam,
    help: 'What is measured. Automatic is accuracy for classes and R² for amounts.',
  },
  repeats: param.integer({
    label: 'Shuffles',
    help: 'How many times each column is shuffled. More give a steadier importance.',
    default: 5,
    min: 1,
    max: 1000,
    slider: [1, 30],
  }),
}
