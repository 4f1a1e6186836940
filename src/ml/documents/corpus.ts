// A table's documents as terms, for the methods that need no model.
import { CoppiceError } from '../../core/errors.ts'
import type { Pacer } from '../../core/pacer.ts'
import { quote } from '../../core/words.ts'
import { textAt } from '../../table/column.ts'
import type { Column } from '../../table/column.ts'
import { spacedRows } from '../../table/spaced-rows.ts'
import { checkIsTable } from '../../table/table.ts'
import type { Table } from '../../table/table.ts'
import { checkPlan } from '../text/fit-texts.ts'
import { WORD_SCRAPS } from './options.ts'
import type { TermMatrices, TextAnalysis } from '../text/recipe.ts'
import { documentsOf, fitText } from '../text/text-column.ts'

const JUDGED_ROWS = 200
const TAG = /<\/?(?:(br|p|div|li|h[1-6])|a|b|i|em|strong|span|ul|ol)(?:\s[^<>]{0,500})?\/?>/gi
const TF_IDF = { binary: false, sublinearTf: false, useIdf: true, smoothIdf: true, norm: 'l2' } as const

export type WordSettings = Pick<TextAnalysis, 'stopWords' | 'extraStopWords' | 'stem'> &
  Partial<Pick<TextAnalysis, 'ngramRange'>>

export function analysisFor({
  stopWords,
  extraStopWords,
  stem,
  ngramRange = [1, 1],
}: WordSettings): TextAnalysis {
  const fixed = { analyzer: 'word', tokenizer: 'unicode', lowercase: true, stripAccents: false } as const
  return {
    ...fixed,
    stopWords,
    stem,
    ngramRange,
    extraStopWords: `${extraStopWords} ${stopWords === 'english' ? WORD_SCRAPS : ''}`,
  }
}

/** The common HTML tags become blanks of the same length, so that every word keeps its place. */
export function withoutTags(text: string): string {
  return text.replace(TAG, (tag, block?: string) => (block ? '\n' : ' ').repeat(tag.length))
}

/** The named column, or else the one with the longest texts. */
export function textColumn(owner: string, table: Table, name: string | null): Column {
  checkIsTable(table)
  if (table.rowCount === 0)
    throw new CoppiceError('invalid-data', `${owner} needs documents; the table has no rows.`)
  const rows = spacedRows(table.rowCount, JUDGED_ROWS)
  const lengthOf = (column: Column) => rows.reduce((sum, row) => sum + (textAt(column, row)?.length ?? 0), 0)
  const strings = (name === null ? table.data : [table.column(name)]).filter(
    ({ type }) => type === 'text' || type === 'category',
  )
  const lengths = strings.map(lengthOf)
  if (strings.length > 0) return strings[lengths.indexOf(Math.max(...lengths))]
  const finding =
    name === null ? 'the table has none' : `${quote(name)} is a ${table.column(name).type} column`
  throw new CoppiceError('invalid-data', `${owner} needs a column of text, and ${finding}.`)
}

// One query is often followed by another on the same documents.
const latest = new WeakMap<Column, { key: string; terms: TermMatrices }>()

/** Counts and TF-IDF, with a row for each document. */
export async function termsOf(
  column: Column,
  rowCount: number,
  settings: WordSettings,
  pacer: Pacer,
): Promise<TermMatrices> {
  const analysis = analysisFor(settings)
  const key = JSON.stringify(analysis)
  const known = latest.get(column)
  if (known?.key === key) return known.terms
  const plan = { analysis, weighting: TF_IDF, minDf: 1, maxDf: 1, maxTerms: null, staysSparse: true }
  checkPlan(plan, rowCount)
  const documents = documentsOf(column, rowCount).map((text) => text && withoutTags(text))
  const { text: terms } = await fitText(column.name, documents, plan, Infinity, pacer)
  latest.set(column, { key, terms })
  return terms
}
