import { param } from '../../core/params.ts'
import { declare } from '../algorithm.ts'
import { WORD_SCRAPS } from '../documents/options.ts'

const prior = (label: string, help: string) =>
  param.real({
    label,
    help,
    default: null,
    min: 1e-3,
    max: 1e3,
    slider: [0.01, 1],
    logarithmic: true,
    keywords: [{ value: null, label: '1 ÷ topics' }],
  })

export const latentDirichletAllocation = declare({
  name: 'LatentDirichletAllocation',
  title: 'Topics',
  summary: 'Finds groups of words that occur together, and how much of each document is about each (LDA).',
  task: 'embedding',
  wantsScaling: false,
  picture: 'topics',
  takesSparse: true,
  prefersText: true,
  termWeights: 'counts',
  refusesNegatives: true,
  starter: { nComponents: 6, maxIter: 30 },
  // Text from the web is full of <br>.
  starterPrepare: { stopWords: 'english', extraStopWords: `br ${WORD_SCRAPS}` },
  effort: { perRow: 3000, perCell: 0, times: ['nComponents', 'maxIter'] },
  params: {
    nComponents: param.integer({
      label: 'Topics',
      help: 'How many topics to find.',
      default: 10,
      min: 1,
      max: 500,
      slider: [2, 20],
    }),
    maxIter: param.integer({
      label: 'Passes',
      help: 'How many times the documents are read. The topics sharpen with each.',
      default: 10,
      min: 1,
      max: 10_000,
      slider: [1, 100],
    }),
    docTopicPrior: prior('Mixing of topics', 'The smaller it is, the fewer topics a document is about.'),
    topicWordPrior: {
      ...prior('Mixing of words', 'The smaller it is, the fewer words a topic is made of.'),
      advanced: true,
    },
    meanChangeTol: param.real({
      label: 'Tolerance',
      help: "A document's topics have settled once they change by less than this many words on average.",
      default: 1e-3,
      min: 0,
      max: 1e6,
      slider: [1e-6, 1],
      logarithmic: true,
      advanced: true,
    }),
    maxDocUpdateIter: param.integer({
      label: 'Rounds for a document',
      help: "The most times that a document's topics are revised in one pass.",
      default: 100,
      min: 1,
      max: 10_000,
      slider: [1, 200],
      advanced: true,
    }),
  },
})
