// A text column: count its terms, then weigh them.
import type { Pacer } from '../../core/pacer.ts'
import { loadMaths } from '../../compute/scalar-maths.ts'
import { eachSparseRow, readSparseRow, transposeSparse } from '../../compute/sparse-matrix.ts'
import type { SparseMatrix } from '../../compute/sparse-matrix.ts'
import { textAt } from '../../table/column.ts'
import type { Column } from '../../table/column.ts'
import type { Summary } from '../../table/summary.ts'
import type { Reader } from '../prepare/preparation.ts'
import { countTerms } from './count-terms.ts'
import type { TermMatrices, TermWeighting, TextPlan, TextRecipe } from './recipe.ts'
import { indexOfTerms, TermIndex } from './term-index.ts'
import { chooseVocabulary } from './vocabulary.ts'

export interface PreparedText {
  readonly text: TermMatrices
  readonly readers: Reader[]
}

// The training rows are often transformed or drawn straight after the fit. Held weakly, they cost no memory for long.
const lastFits = new WeakMap<readonly (string | null)[], WeakRef<TermMatrices>>()
const readersOf = new WeakMap<TermMatrices, Reader[]>()

/** A few short documents are read as categories, so any column is taken as text. */
export function documentsOf(column: Column, rowCount: number): readonly (string | null)[] {
  return column.type === 'text'
    ? column.values
    : Array.from({ length: rowCount }, (_, row) => textAt(column, row))
}

async function weigh(
  counts: SparseMatrix,
  { weighting, idf }: TextRecipe,
  pacer: Pacer,
): Promise<SparseMatrix> {
  const { binary, sublinearTf, useIdf, norm } = weighting
  if (!binary && !sublinearTf && !useIdf && norm === 'none') return counts
  const { log } = await loadMaths()
  const values = new Float64Array(counts.values.length)
  await eachSparseRow(counts, pacer, (_, from, to) => {
    let size = 0
    for (let at = from; at < to; at++) {
      const count = binary ? 1 : counts.values[at]
      const value = (sublinearTf ? 1 + log(count) : count) * idf[counts.columns[at]]
      values[at] = value
      size += norm === 'l2' ? value * value : value
    }
    if (norm === 'none') return
    if (norm === 'l2') size = Math.sqrt(size)
    for (let at = from; at < to; at++) values[at] /= size
  })
  return { ...counts, values }
}

async function prepared(recipe: TextRecipe, countsByTerm: SparseMatrix, pacer: Pacer) {
  const counts = await transposeSparse(countsByTerm, pacer)
  const values = await weigh(counts, recipe, pacer)
  const byTerm = values === counts ? countsByTerm : await transposeSparse(values, pacer)
  const readers = recipe.terms.map(
    (_, term): Reader =>
      (into) =>
        readSparseRow(byTerm, term, into),
  )
  return { text: { recipe, counts, values }, readers, byTerm }
}

function summaryOf({ starts, values, columnCount: count }: SparseMatrix, term: number): Summary {
  const from = starts[term]
  const to = starts[term + 1]
  const zeros = count - (to - from)
  let sum = 0
  let min = zeros > 0 ? 0 : Infinity
  let max = 0
  for (let at = from; at < to; at++) {
    sum += values[at]
    min = Math.min(min, values[at])
    max = Math.max(max, values[at])
  }
  const mean = min === max ? min : sum / count
  let squares = zeros * mean * mean
  for (let at = from; at < to; at++) squares += (values[at] - mean) * (values[at] - mean)
  return { count, mean, variance: squares / count, min, max }
}

export async function idfOf(documentCounts: Int32Array, rows: number, { useIdf, smoothIdf }: TermWeighting) {
  const { log } = await loadMaths()
  const extra = Number(smoothIdf)
  return new Float64Array(documentCounts).map((count) =>
    useIdf ? log((rows + extra) / (count + extra)) + 1 : 1,
  )
}

/** `eligible` is how many terms there would be without `most`. There may be none. */
export async function fitText(
  name: string,
  documents: readonly (string | null)[],
  { analysis, weighting, minDf, maxDf }: TextPlan,
  most: number,
  pacer: Pacer,
): Promise<PreparedText & { summaries: Summary[]; eligible: number }> {
  const rows = documents.length
  const index = new TermIndex()
  const found = await countTerms(documents, { analysis, index, adds: true }, pacer)
  const bounds = {
    fewest: minDf < 1 ? minDf * rows : minDf,
    commonest: maxDf > 1 ? maxDf : maxDf * rows,
    most,
  }
  const {
    byTerm: countsByTerm,
    eligible,
    ...vocabulary
  } = await chooseVocabulary(found, index, bounds, pacer)
  const idf = await idfOf(vocabulary.documentCounts, rows, weighting)
  const recipe: TextRecipe = {
    kind: 'text',
    column: name,
    fill: null,
    analysis,
    weighting,
    isLimited: minDf !== 1 || maxDf !== 1 || most < Infinity,
    documents: rows,
    ...vocabulary,
    idf,
  }
  const { text, readers, byTerm } = await prepared(recipe, countsByTerm, pacer)
  lastFits.set(documents, new WeakRef(text))
  readersOf.set(text, readers)
  const summaries: Summary[] = []
  await eachSparseRow(byTerm, pacer, (term) => summaries.push(summaryOf(byTerm, term)))
  return { text, readers, eligible, summaries }
}

/** Terms that training did not have are passed over. */
export async function applyText(
  recipe: TextRecipe,
  documents: readonly (string | null)[],
  pacer: Pacer,
): Promise<PreparedText> {
  const fitted = lastFits.get(documents)?.deref()
  if (fitted?.recipe === recipe) return { text: fitted, readers: readersOf.get(fitted)! }
  const counting = { analysis: recipe.analysis, index: indexOfTerms(recipe.terms), adds: false }
  const { text, readers } = await prepared(
    recipe,
    await transposeSparse(await countTerms(documents, counting, pacer), pacer),
    pacer,
  )
  return { text, readers }
}
