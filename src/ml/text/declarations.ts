import { param } from '../../core/params.ts'
import { declare } from '../algorithm.ts'
import { maxTerms, termParams } from '../prepare/text-options.ts'

const advanced = <Spec>(spec: Spec) => ({ ...spec, advanced: true })
const { ngramRange, stopWords, stem, minDf } = termParams

const counting = {
  analyzer: termParams.analyzer,
  ngramRange,
  stopWords,
  stem,
  minDf,
  maxFeatures: { ...maxTerms, keywords: [{ value: null, label: 'All' }] },
  maxDf: advanced(termParams.maxDf),
  extraStopWords: advanced(termParams.extraStopWords),
  lowercase: advanced(termParams.lowercase),
  stripAccents: advanced(termParams.stripAccents),
  tokenizer: param.choice({
    label: 'Find words',
    help: 'For any script keeps vowel signs within words, and cuts Chinese, Japanese or Thai into pairs of characters.',
    default: 'simple',
    options: [
      { value: 'simple', label: 'As scikit-learn does' },
      { value: 'unicode', label: 'For any script' },
    ],
    advanced: true,
    onlyFor: { analyzer: ['word'] },
  }),
  binary: param.boolean({
    label: 'Presence only',
    help: 'Counts a term once, however often a document has it.',
    default: false,
    advanced: true,
  }),
}

const vectoriser = {
  task: 'transformation',
  wantsScaling: false,
  picture: 'transformation',
  transforms: { usual: ['text'], also: ['category'], scales: true },
  takesSparse: true,
  starter: { tokenizer: 'unicode', maxFeatures: 500 },
} as const

export const countVectorizer = declare({
  ...vectoriser,
  name: 'CountVectorizer',
  title: 'Count words',
  summary: 'Turns a text column into a column for each term, with how often each document has it.',
  params: counting,
})

const option = (label: string, help: string, isOn: boolean) =>
  param.boolean({ label, help, default: isOn, advanced: true })

export const tfidfVectorizer = declare({
  ...vectoriser,
  name: 'TfidfVectorizer',
  title: 'Weigh words (TF-IDF)',
  summary:
    'Turns a text column into a column for each term, in which rare terms count for more than common ones.',
  params: {
    ...counting,
    norm: param.choice({
      label: 'Divide each row by',
      help: 'Puts long and short documents on one footing.',
      default: 'l2',
      options: [
        { value: 'l2', label: 'Its length (L2)' },
        { value: 'l1', label: 'Its sum (L1)' },
        { value: 'none', label: 'Nothing' },
      ],
      advanced: true,
    }),
    useIdf: option('Favour rare terms', 'Multiplies each count by its inverse document frequency.', true),
    smoothIdf: option('Smooth', 'Supposes one more document, which has every term.', true),
    sublinearTf: option('Log counts', 'Takes 1 + log(count), so that repeats add less and less.', false),
  },
})
