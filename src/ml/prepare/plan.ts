// What a preparation is to do. A model's `prepare` options and a transformer's parameters both come down to a plan.
import type { Declaration } from '../algorithm.ts'
import type { CategoryPlan } from './categories.ts'
import type { MixerPlan } from './mixing.ts'
import type { NumberPlan } from './numbers.ts'
import { FILL_CATEGORY } from './options.ts'
import type { PrepareOptions } from './options.ts'
import { maxAbsScaling, minMaxScaling, partOf, robustScaling, standardScaling } from './scaling.ts'
import type { FitScaling } from './scaling.ts'

export interface Plan {
  /** Without one, numbers are treated as categories. */
  readonly numbers?: NumberPlan
  readonly categories?: CategoryPlan
  readonly mixers?: readonly MixerPlan[]
  readonly addIndicator?: boolean
  /** Filling was asked for, and needs no warning. */
  readonly fillsQuietly?: boolean
}

const scalers: Record<PrepareOptions['scale'], FitScaling | undefined> = {
  none: undefined,
  standard: standardScaling,
  center: (summary) => partOf(standardScaling(summary), true, false),
  minmax: (summary) => minMaxScaling(summary),
  maxabs: maxAbsScaling,
  robust: (_, values) => robustScaling(values),
}

function mixersFor({ polynomial, interactionOnly, whiten, normalize }: PrepareOptions): MixerPlan[] {
  const mixers: MixerPlan[] = []
  if (polynomial > 1)
    mixers.push({ kind: 'polynomial', degree: polynomial, interactionOnly, includeBias: false })
  if (whiten !== 'none') mixers.push({ kind: 'whiten', method: whiten })
  if (normalize !== 'none') mixers.push({ kind: 'normalize', norm: normalize })
  return mixers
}

export function planFor(
  options: PrepareOptions,
  { takesMissing = false, takesCategories }: Pick<Declaration, 'takesMissing' | 'takesCategories'>,
): Plan {
  const { impute, encode, fillValue, drop, minFrequency, maxCategories, addIndicator } = options
  const mixers = mixersFor(options)
  const keepsMissing = takesMissing && impute === 'auto'
  const strategy = impute === 'auto' ? 'mean' : impute
  const usualEncoding = takesCategories ? 'codes' : 'onehot'
  const encoding = encode === 'auto' ? usualEncoding : encode
  const hasCodes = encoding !== 'onehot'
  const categoryFill = impute === 'constant' ? { label: FILL_CATEGORY } : 'most_frequent'
  return {
    // One missing value would spread through a mixer to the whole row.
    numbers: {
      impute: keepsMissing && mixers.length === 0 ? undefined : strategy,
      fillValue,
      scale: scalers[options.scale],
    },
    categories: {
      encoding,
      impute: keepsMissing && hasCodes ? undefined : categoryFill,
      drop,
      minFrequency,
      maxCategories,
      mostSlots: encoding === 'codes' ? takesCategories : undefined,
      onUnseen: 'warn',
      unseenIsInfrequent: true,
      unseenSlot: hasCodes && !takesMissing ? -1 : null,
    },
    mixers,
    addIndicator,
  }
}
