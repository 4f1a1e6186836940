// The settings that the library's functions on documents share with their notebook steps.
import { limits } from '../../core/limits.ts'
import { param } from '../../core/params.ts'
import { termParams } from '../prepare/text-options.ts'

/** What is left of "don't" or "I've" once it is cut at the apostrophe. The English stop words lack them. */
export const WORD_SCRAPS = 'aren couldn didn doesn don hadn hasn haven isn ll shouldn ve wasn weren wouldn'

const column = param.column({
  label: 'Text',
  help: 'The column that holds the documents.',
  automatic: 'The longest text',
  types: ['text', 'category'],
})

function wordParams(stem: boolean) {
  return {
    stopWords: { ...termParams.stopWords, onlyFor: undefined, default: 'english' as 'english' | 'none' },
    extraStopWords: { ...termParams.extraStopWords, onlyFor: undefined, advanced: true },
    stem: { ...termParams.stem, onlyFor: undefined, default: stem },
  }
}

const ngramRange = { ...termParams.ngramRange, advanced: true }

export const wordCountSchema = {
  column,
  by: param.column({
    label: 'Group by',
    help: 'A column of classes to count separately.',
    automatic: 'Nothing',
    types: ['category', 'number'],
    startsAs: 'classes',
  }),
  ...wordParams(false),
  ngramRange,
}

export const similarSchema = {
  column,
  query: param.text({
    label: 'Like this text',
    help: 'The words to look for, in place of a row.',
    default: '',
  }),
  count: param.integer({
    label: 'Documents',
    help: 'How many to list, at most.',
    default: 10,
    min: 1,
    max: limits.tableCells,
    slider: [1, 50],
  }),
  ...wordParams(false),
  ngramRange,
}

export const textRankSchema = {
  sentences: param.integer({
    label: 'Sentences',
    help: 'How many sentences a summary has, at most.',
    default: 3,
    min: 1,
    max: 1000,
    slider: [1, 10],
  }),
  ...wordParams(true),
}

export const summariesSchema = { column, ...textRankSchema }
