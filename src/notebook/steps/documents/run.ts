import { CoppiceError } from '../../../core/errors.ts'
import { Pacer } from '../../../core/pacer.ts'
import type { ParamValues } from '../../../core/params.ts'
import { formatCount, formatPercent, formatScore, plural, quote } from '../../../core/words.ts'
import { analysisFor, textColumn } from '../../../ml/documents/corpus.ts'
import type { summariesSchema, wordCountSchema } from '../../../ml/documents/options.ts'
import { similarDocuments } from '../../../ml/documents/similar.ts'
import type { SimilarDocument } from '../../../ml/documents/similar.ts'
import { summariser } from '../../../ml/documents/text-rank.ts'
import { wordCounts } from '../../../ml/documents/word-counts.ts'
import type { TextAnalysis } from '../../../ml/text/recipe.ts'
import { textAt } from '../../../table/column.ts'
import type { Column } from '../../../table/column.ts'
import { freeName } from '../../../table/table.ts'
import type { StepContext, StepResult } from '../../step.ts'
import { withLeadColumns } from '../lead-columns.ts'
import type { similarParams } from './declarations.ts'

const REPORTED = 20
const ROWS_PER_REPORT = 64

export interface CountsDetail {
  readonly column: string
  readonly by: string | null
}

export async function countWords({
  params,
  inputs,
  signal,
}: StepContext<typeof wordCountSchema>): Promise<StepResult<CountsDetail>> {
  const { name } = textColumn('Counting words', inputs.table(), params.column)
  const table = await wordCounts(inputs.table(), { ...params, column: name, signal })
  if (table.rowCount === 0)
    throw new CoppiceError(
      'invalid-data',
      `${quote(name)} has no words, other than single letters and stop words.`,
    )
  const [terms, counts] = [table.values('term') as string[], table.values('count') as Float64Array]
  const words = counts.reduce((sum, count) => sum + count, 0)
  return {
    outputs: { table },
    summary: {
      words,
      terms: table.rowCount,
      top: terms.slice(0, REPORTED).map((term, at) => ({ term, count: counts[at] })),
    },
    headline: `${plural(words, 'word')}, ${formatCount(table.rowCount)} of them different`,
    warnings: [],
    detail: { column: name, by: params.by },
  }
}

export interface SimilarDetail {
  readonly documents: Column
  readonly analysis: TextAnalysis
  /** What they were compared with, and its row if it has one. */
  readonly query: string
  readonly row?: number
  readonly matches: readonly SimilarDocument[]
}

export async function findSimilar({
  params,
  inputs,
  signal,
}: StepContext<typeof similarParams>): Promise<StepResult<SimilarDetail>> {
  const table = inputs.table()
  const documents = textColumn('Finding similar documents', table, params.column)
  const row = params.query === '' ? params.row - 1 : undefined
  if (row !== undefined && row >= table.rowCount)
    throw new CoppiceError(
      'invalid-parameter',
      `There is no row ${formatCount(params.row)}: the table has ${plural(table.rowCount, 'row')}.`,
    )
  const matches = await similarDocuments(table, { ...params, column: documents.name, row, signal })
  const found = table.take(matches.map((match) => match.row))
  const cosines = Float64Array.from(matches, ({ similarity }) => similarity)
  const subject = row === undefined ? quote(params.query) : `row ${formatCount(params.row)}`
  const query = row === undefined ? params.query : (textAt(documents, row) ?? '')
  return {
    outputs: { table: withLeadColumns(found, { similarity: cosines }) },
    summary: { matches: matches.map((match) => ({ ...match, row: match.row + 1 })) },
    headline:
      matches.length === 0
        ? `No document shares a word with ${subject}`
        : `Row ${formatCount(matches[0].row + 1)} is most like ${subject}, with a similarity of ${formatScore(cosines[0])}`,
    warnings: [],
    detail: { documents, analysis: analysisFor(params), query, row, matches },
  }
}

export interface SummariesDetail {
  readonly documents: Column
  readonly settings: ParamValues<typeof summariesSchema>
  readonly sentenceCounts: Int32Array
}

export async function summarise({
  params,
  inputs,
  signal,
  report,
}: StepContext<typeof summariesSchema>): Promise<StepResult<SummariesDetail>> {
  const table = inputs.table()
  const { rowCount } = table
  const documents = textColumn('TextRank', table, params.column)
  const pacer = new Pacer(signal)
  const rank = summariser(params, pacer)
  const values: (string | null)[] = []
  const sentenceCounts = new Int32Array(rowCount)
  let kept = 0
  for (let row = 0; row < rowCount; row++) {
    const { summary, sentences } = await rank(textAt(documents, row) ?? '', `Row ${formatCount(row + 1)}`)
    values.push(summary || null)
    sentenceCounts[row] = sentences.length
    kept += sentences.filter(({ isChosen }) => isChosen).length
    await pacer.checkpoint()
    if (row % ROWS_PER_REPORT === 0)
      await report({ progress: row / rowCount, label: `row ${formatCount(row + 1)}` })
  }
  const all = sentenceCounts.reduce((sum, count) => sum + count, 0)
  const name = freeName('summary', (taken) => table.has(taken))
  return {
    outputs: { table: table.withData([{ name, type: 'text', role: 'meta', values }, ...table.data]) },
    summary: { rows: rowCount, sentences: all, kept, first: values.slice(0, REPORTED) },
    headline: `${plural(rowCount, 'document')} cut to ${formatPercent(kept / (all || 1))} of their ${plural(all, 'sentence')}`,
    warnings: [],
    detail: { documents, settings: params, sentenceCounts },
  }
}
