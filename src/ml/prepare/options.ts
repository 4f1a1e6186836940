import { param } from '../../core/params.ts'
import type { ParamValues } from '../../core/params.ts'

export const prepareSchema = {
  scale: param.choice({
    label: 'Scale numbers',
    help: 'Puts the number columns on one footing, so that large units do not outweigh small ones.',
    default: 'none',
    options: [
      { value: 'none', label: 'No scaling' },
      { value: 'standard', label: 'Standardise' },
      { value: 'minmax', label: 'From 0 to 1' },
      { value: 'maxabs', label: 'By largest size' },
      { value: 'robust', label: 'By quartiles' },
    ],
  }),
  impute: param.choice({
    label: 'Fill missing numbers with',
    help: 'What stands in for a missing number. A missing category becomes the most frequent one.',
    default: 'mean',
    options: [
      { value: 'mean', label: 'The mean' },
      { value: 'median', label: 'The median' },
    ],
    advanced: true,
  }),
}

export type PrepareOptions = ParamValues<typeof prepareSchema>
