// The documents most like a given one, by the cosine of their TF-IDF vectors.
import { checkKeys, checkParams } from '../../core/check-params.ts'
import { CoppiceError } from '../../core/errors.ts'
import { largest } from '../../core/largest.ts'
import { Pacer } from '../../core/pacer.ts'
import type { ParamValues } from '../../core/params.ts'
import { formatCount, quote } from '../../core/words.ts'
import { eachSparseRow, readSparseRow } from '../../compute/sparse-matrix.ts'
import type { Table } from '../../table/table.ts'
import type { TermMatrices } from '../text/recipe.ts'
import { applyText } from '../text/text-column.ts'
import { termsOf, textColumn, withoutTags } from './corpus.ts'
import { similarSchema } from './options.ts'

const NAME = 'similarDocuments'
const LISTED_TERMS = 8

export interface SimilarOptions extends Partial<ParamValues<typeof similarSchema>> {
  /** The document to compare with, counted from 0, in place of `query`. It is not among the results. */
  readonly row?: number
  readonly signal?: AbortSignal
}

export interface SimilarDocument {
  /** Counted from 0. */
  readonly row: number
  /** Above 0, and 1 for the same words in the same proportions. */
  readonly similarity: number
  /** The shared terms that add most to it, the most first. */
  readonly terms: string[]
}

function checkRow(row: number | undefined, query: string, { rowCount }: Table): void {
  if (row === undefined) return
  if (query !== '') throw new CoppiceError('invalid-parameter', `${NAME}: give a query or a row, not both.`)
  if (Number.isInteger(row) && row >= 0 && row < rowCount) return
  throw new CoppiceError(
    'invalid-parameter',
    `${NAME}: row must be a whole number from 0 to ${formatCount(rowCount - 1)}; got ${quote(row)}.`,
  )
}

function sharedTerms({ recipe, values: matrix }: TermMatrices, wanted: Float64Array, row: number): string[] {
  const [from, to] = [matrix.starts[row], matrix.starts[row + 1]]
  const parts = matrix.values
    .slice(from, to)
    .map((value, at) => value * wanted[matrix.columns[from + at]] || NaN)
  return largest(parts, LISTED_TERMS).map((at) => recipe.terms[matrix.columns[from + at]])
}

/** The most similar first. Documents that share no term with the query are left out. */
export async function similarDocuments(
  table: Table,
  options: SimilarOptions = {},
): Promise<SimilarDocument[]> {
  checkKeys(NAME, options, ['row', 'signal', ...Object.keys(similarSchema)])
  const { row, signal, ...given } = options
  const { column, query, count, ...settings } = checkParams(NAME, similarSchema, given)
  if (row === undefined && given.query === undefined)
    throw new CoppiceError('invalid-parameter', `${NAME} needs a query or a row to compare with.`)
  const documents = textColumn(NAME, table, column)
  checkRow(row, query, table)
  const pacer = new Pacer(signal)
  const terms = await termsOf(documents, table.rowCount, settings, pacer)
  const { columns, values, columnCount } = terms.values
  const wanted = new Float64Array(columnCount)
  const source = row === undefined ? (await applyText(terms.recipe, [withoutTags(query)], pacer)).text : terms
  readSparseRow(source.values, row ?? 0, wanted)

  const cosines = new Float64Array(table.rowCount)
  await eachSparseRow(terms.values, pacer, (other, from, to) => {
    let sum = 0
    for (let at = from; at < to; at++) sum += values[at] * wanted[columns[at]]
    cosines[other] = sum > 0 && other !== row ? Math.min(sum, 1) : NaN
  })
  return largest(cosines, count).map((other) => ({
    row: other,
    similarity: cosines[other],
    terms: sharedTerms(terms, wanted, other),
  }))
}
