// What a preparation is to do. A model's `prepare` options and a transformer's parameters both come down to a plan.
import type { Declaration } from '../algorithm.ts'
import type { TextAnalysis, TextPlan } from '../text/recipe.ts'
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
  /** Without one, text is left out, or treated as categories if numbers are. */
  readonly text?: TextPlan
  /** Which columns `text` is for: all of any type, all text, prose, or prose if there is no other kind of column. */
  readonly reads?: 'any' | 'all' | 'prose' | 'alone' | 'none'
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

export function analysisOf(
  given: Omit<TextAnalysis, 'tokenizer'>,
  tokenizer: TextAnalysis['tokenizer'],
): TextAnalysis {
  const { analyzer, lowercase, stripAccents, stopWords, extraStopWords, stem, ngramRange } = given
  return { analyzer, tokenizer, lowercase, stripAccents, stopWords, extraStopWords, stem, ngramRange }
}

function textPlanFor(options: PrepareOptions, { takesSparse, termWeights }: Partial<Declaration>): TextPlan {
  const weights = options.termWeights === 'auto' ? (termWeights ?? 'tfidf') : options.termWeights
  const [binary, sublinearTf] = [weights === 'binary', weights === 'sublinear']
  const useIdf = weights === 'tfidf' || sublinearTf
  return {
    analysis: analysisOf(options, 'unicode'),
    weighting: { binary, sublinearTf, useIdf, smoothIdf: true, norm: useIdf ? 'l2' : 'none' },
    minDf: options.minDf,
    maxDf: options.maxDf,
    maxTerms: options.maxTerms,
    staysSparse: takesSparse ?? false,
  }
}

/** What `prepare.text` comes to. `areChosen` says that the caller named the features. */
export function textRule(
  { text = 'auto' }: Partial<PrepareOptions>,
  { prefersText }: Partial<Declaration>,
  areChosen: boolean,
) {
  if (text !== 'auto') return text
  return areChosen || prefersText ? 'prose' : 'alone'
}

export function planFor(options: PrepareOptions, declaration: Partial<Declaration>, areChosen = false): Plan {
  const { takesMissing = false, takesCategories } = declaration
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
    text: textPlanFor(options, declaration),
    reads: textRule(options, declaration, areChosen),
    mixers,
    addIndicator,
  }
}
