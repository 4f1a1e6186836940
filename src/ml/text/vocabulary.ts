// Which terms are kept, and in what order.
import type { Pacer } from '../../core/pacer.ts'
import { sequence } from '../../core/random.ts'
import { inSlices, STRINGS_PER_SLICE } from '../../core/slices.ts'
import { eachSparseRow, emptySparse } from '../../compute/sparse-matrix.ts'
import type { SparseMatrix } from '../../compute/sparse-matrix.ts'
import { TermIndex } from './term-index.ts'

/** The different terms among these, by code point. */
export async function sortTerms(terms: readonly string[], pacer: Pacer): Promise<string[]> {
  const index = new TermIndex()
  const add = (from: number, to: number) => {
    for (const term of terms.slice(from, to)) index.find(term, 0, term.length, true)
  }
  await inSlices(pacer, terms.length, add, STRINGS_PER_SLICE)
  const ids = sequence(index.terms.length)
  await index.sort(ids, pacer)
  return Array.from(ids, (id) => index.terms[id])
}

/** The places of the `most` largest counts, in ascending order. Of those that tie, the first are taken. */
export function mostFrequent(counts: Float64Array, most: number): Int32Array {
  const places = sequence(counts.length)
  if (counts.length <= most) return places
  const largest = counts.toSorted().subarray(-most)
  let ties = largest.lastIndexOf(largest[0]) + 1
  return places.filter((place) => counts[place] > largest[0] || (counts[place] === largest[0] && ties-- > 0))
}

export interface Vocabulary {
  readonly terms: string[]
  readonly documentCounts: Int32Array
  readonly termCounts: Float64Array
  /** A row for each term. */
  readonly byTerm: SparseMatrix
  /** How many terms there would be without `most`. */
  readonly eligible: number
}

/** Keeps the `most` frequent of the terms that are in `fewest` to `commonest` documents. */
export async function chooseVocabulary(
  found: SparseMatrix,
  index: TermIndex,
  { fewest, commonest, most }: { fewest: number; commonest: number; most: number },
  pacer: Pacer,
): Promise<Vocabulary> {
  const { columns, values, columnCount } = found
  const [inDocuments, inAll] = [new Int32Array(columnCount), new Float64Array(columnCount)]
  await eachSparseRow(found, pacer, (_, from, to) => {
    for (let at = from; at < to; at++) {
      inDocuments[columns[at]]++
      inAll[columns[at]] += values[at]
    }
  })
  const ids = sequence(columnCount).filter((id) => inDocuments[id] >= fewest && inDocuments[id] <= commonest)
  await index.sort(ids, pacer)
  const totalsOf = (some: Int32Array) => new Float64Array(some).map((id) => inAll[id])
  const kept = ids.length > most ? mostFrequent(totalsOf(ids), most).map((place) => ids[place]) : ids

  const documentCounts = kept.map((id) => inDocuments[id])
  const placeOf = new Int32Array(columnCount).fill(-1)
  kept.forEach((id, place) => (placeOf[id] = place))
  const [byTerm, next] = emptySparse(documentCounts, found.rowCount)
  await eachSparseRow(found, pacer, (row, from, to) => {
    for (let at = from; at < to; at++) {
      const term = placeOf[columns[at]]
      if (term < 0) continue
      byTerm.columns[next[term]] = row
      byTerm.values[next[term]++] = values[at]
    }
  })
  const terms = Array.from(kept, (id) => index.terms[id])
  return { terms, documentCounts, termCounts: totalsOf(kept), byTerm, eligible: ids.length }
}
