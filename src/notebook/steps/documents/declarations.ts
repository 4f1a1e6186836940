// The steps that work on a column of text without a model. Their code loads on first use.
import { limits } from '../../../core/limits.ts'
import { param } from '../../../core/params.ts'
import { similarSchema, summariesSchema, wordCountSchema } from '../../../ml/documents/options.ts'
import { defineStep, tablePort } from '../../step.ts'

const ports = { inputs: [tablePort], outputs: [tablePort] }
const { column, query, ...similarSettings } = similarSchema

export const similarParams = {
  column,
  query,
  row: param.integer({
    label: 'Or like row',
    help: 'The document to compare with, counted from 1, while no text is given.',
    default: 1,
    min: 1,
    max: limits.tableCells,
    slider: [1, 100],
    onlyFor: { query: [''] },
  }),
  ...similarSettings,
}

export const documentSteps = [
  defineStep(
    {
      ...ports,
      op: 'WordCounts',
      title: 'Word counts',
      summary: 'Counts the words of a text column, by class, and draws them as a word cloud.',
      group: 'Look',
      picture: 'wordCounts',
      params: wordCountSchema,
    },
    async (context) => (await import('./run.ts')).countWords(context),
  ),
  defineStep(
    {
      ...ports,
      op: 'SimilarDocuments',
      title: 'Similar documents',
      summary: 'Finds the documents that are most like one of them, or like what you type.',
      group: 'Explore',
      picture: 'similar',
      params: similarParams,
    },
    async (context) => (await import('./run.ts')).findSimilar(context),
  ),
  defineStep(
    {
      ...ports,
      op: 'TextRank',
      title: 'Summaries',
      summary: 'Sums up each document in its own most central sentences (TextRank).',
      group: 'Explore',
      picture: 'summary',
      params: summariesSchema,
      starter: { sentences: 2 },
    },
    async (context) => (await import('./run.ts')).summarise(context),
  ),
]
