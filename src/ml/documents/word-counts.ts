import { checkKeys, checkParams } from '../../core/check-params.ts'
import { CoppiceError } from '../../core/errors.ts'
import { largest } from '../../core/largest.ts'
import { checkTableSize } from '../../core/limits.ts'
import { Pacer } from '../../core/pacer.ts'
import type { ParamValues } from '../../core/params.ts'
import { formatCount, quote } from '../../core/words.ts'
import { eachSparseRow } from '../../compute/sparse-matrix.ts'
import { numberColumn } from '../../table/column.ts'
import type { Column } from '../../table/column.ts'
import { Table } from '../../table/table.ts'
import { levelsOf } from '../prepare/encoding.ts'
import type { TermMatrices } from '../text/recipe.ts'
import { termsOf, textColumn } from './corpus.ts'
import { wordCountSchema } from './options.ts'

const NAME = 'wordCounts'
const MOST_CLASSES = 200

export interface WordCountOptions extends Partial<ParamValues<typeof wordCountSchema>> {
  readonly signal?: AbortSignal
}

async function countsByClass({ counts: matrix }: TermMatrices, by: Column, pacer: Pacer): Promise<Column[]> {
  const { labels, codes } = levelsOf(by)
  if (labels.length > MOST_CLASSES) {
    throw new CoppiceError(
      'limit-exceeded',
      `Words are counted for up to ${MOST_CLASSES} classes, but ${quote(by.name)} has ${formatCount(labels.length)} different values.`,
    )
  }
  checkTableSize('The table of word counts', matrix.columnCount, labels.length)
  const counts = labels.map(() => new Float64Array(matrix.columnCount))
  await eachSparseRow(matrix, pacer, (row, from, to) => {
    if (codes[row] < 0) return
    for (let at = from; at < to; at++) counts[codes[row]][matrix.columns[at]] += matrix.values[at]
  })
  return labels.map((label, code) => numberColumn(`count:${label}`, counts[code]))
}

/** A row for each `term`, the most frequent first: its `count`, the `documents` that have it, and `count:<class>`. */
export async function wordCounts(table: Table, options: WordCountOptions = {}): Promise<Table> {
  checkKeys(NAME, options, ['signal', ...Object.keys(wordCountSchema)])
  const { signal, ...given } = options
  const { column, by, ...settings } = checkParams(NAME, wordCountSchema, given)
  const pacer = new Pacer(signal)
  const counted = await termsOf(textColumn(NAME, table, column), table.rowCount, settings, pacer)
  const { terms, termCounts, documentCounts } = counted.recipe
  const byTerm = new Table([
    { name: 'term', type: 'text', role: 'meta', values: terms },
    numberColumn('count', termCounts),
    numberColumn('documents', Float64Array.from(documentCounts)),
    ...(by === null ? [] : await countsByClass(counted, table.column(by), pacer)),
  ])
  return new Table(byTerm.take(largest(termCounts, terms.length)).data)
}
