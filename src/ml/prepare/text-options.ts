import { param } from '../../core/params.ts'

const ofWords = { onlyFor: { analyzer: ['word'] } }
const frequency = { default: 1, min: 0, max: 1e9 }

/** The parameters that mean the same in `prepare` and in a vectoriser. */
export const termParams = {
  analyzer: param.choice({
    label: 'Terms are',
    help: 'Runs of characters forgive misspellings, but make many more terms.',
    default: 'word',
    options: [
      { value: 'word', label: 'Words' },
      { value: 'char', label: 'Characters' },
      { value: 'char_wb', label: 'Characters within words' },
    ],
  }),
  ngramRange: param.integers({
    label: 'Term lengths',
    help: 'The fewest and the most words or characters in a term: 1, 2 adds pairs.',
    default: [1, 1],
    min: 1,
    max: 10,
    maxLength: 2,
  }),
  stopWords: param.choice({
    ...ofWords,
    label: 'Stop words',
    help: 'Leaves out words such as "the", and also "not".',
    default: 'none',
    options: [
      { value: 'none', label: 'None' },
      { value: 'english', label: 'English' },
    ],
  }),
  extraStopWords: param.text({
    ...ofWords,
    label: 'More stop words',
    help: 'Other words to leave out, with spaces between them.',
    default: '',
  }),
  stem: param.boolean({
    ...ofWords,
    label: 'Stem words',
    help: 'Cuts English endings, so that "tastes" and "tasted" are one term.',
    default: false,
  }),
  lowercase: param.boolean({ label: 'Ignore case', help: 'Reads capitals as small letters.', default: true }),
  stripAccents: param.boolean({ label: 'Ignore accents', help: 'Reads "é" as "e".', default: false }),
  minDf: param.real({
    ...frequency,
    label: 'Fewest documents',
    help: 'Rarer terms are left out. Below 1, it is a share of the documents.',
    slider: [1, 20],
  }),
  maxDf: param.real({
    ...frequency,
    label: 'Largest share',
    help: 'Terms in more of the documents are left out. Above 1, it is a number of documents.',
    slider: [0.05, 1],
  }),
}

export const maxTerms = param.integer({
  label: 'Most terms',
  help: 'Keeps only the most frequent terms of each text column.',
  default: null,
  min: 1,
  max: 1e7,
  slider: [10, 1e5],
  logarithmic: true,
  keywords: [{ value: null, label: 'Automatic' }],
})

const textParams = {
  text: param.choice({
    label: 'Read text columns',
    help: 'Automatic reads prose if it is chosen as a feature or is all there is. Names and ids are not prose.',
    default: 'auto',
    options: [
      { value: 'auto', label: 'Automatic' },
      { value: 'alone', label: 'If there is nothing else' },
      { value: 'prose', label: 'Those with prose' },
      { value: 'all', label: 'All' },
      { value: 'none', label: 'None' },
    ],
  }),
  termWeights: param.choice({
    label: 'Weigh terms by',
    help: 'TF-IDF makes rare terms count for more. Automatic is what suits the model.',
    default: 'auto',
    options: [
      { value: 'auto', label: 'Automatic' },
      { value: 'tfidf', label: 'TF-IDF' },
      { value: 'sublinear', label: 'TF-IDF of log counts' },
      { value: 'counts', label: 'Counts' },
      { value: 'binary', label: 'Presence' },
    ],
  }),
  ...termParams,
  maxTerms,
}

/** The part of `prepare` that the app shows only for a table with a text column. */
export const textSchema = Object.fromEntries(
  Object.entries(textParams).map(([name, spec]) => [name, { ...spec, advanced: true, forText: true }]),
) as unknown as typeof textParams
