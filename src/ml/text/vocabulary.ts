// Which terms are kept, and in what order.
import type { Pacer } from '../../core/pacer.ts'
import { inSlices, STRINGS_PER_SLICE } from '../../core/slices.ts'
import { eachSparseRow, emptySparse } from '../../compute/sparse-matrix.ts'
import type { SparseMatrix } from '../../compute/sparse-matrix.ts'
import { sortLabels } from '../../table/sort-labels.ts'
import type { TermIndex } from './term-index.ts'

const HIGH_UNITS = /[\ud800-\uffff]/g

function shiftHighUnits(text: string, by: number): string {
  return text.replace(HIGH_UNITS, (unit) =>
    String.fromCharCode(0xd800 + ((unit.charCodeAt(0) - 0xd800 + by) % 0x2800)),
  )
}

/** By code point, as Python sorts. JavaScript puts surrogates before U+E000, so they change places for the sort. */
export async function sortTerms(terms: readonly string[], pacer: Pacer): Promise<string[]> {
  if (terms.every((term) => term.search(HIGH_UNITS) < 0)) return sortLabels(terms, pacer)
  const keys = terms.map((term) => shiftHighUnits(term, 0x2000))
  return (await sortLabels(keys, pacer)).map((key) => shiftHighUnits(key, 0x800))
}

/** The places of the `most` largest counts, in ascending order. Of those that tie, the first are taken. */
export function mostFrequent(counts: Float64Array, most: number): Int32Array {
  const places = Int32Array.from(counts, (_, place) => place)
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
  const eligible = index.terms.filter((_, id) => inDocuments[id] >= fewest && inDocuments[id] <= commonest)
  const sorted = await sortTerms(eligible, pacer)
  const ids = new Int32Array(sorted.length)
  const findIds = (from: number, to: number) => {
    for (let at = from; at < to; at++) ids[at] = index.find(sorted[at], 0, sorted[at].length, false)
  }
  await inSlices(pacer, ids.length, findIds, STRINGS_PER_SLICE)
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
  const terms = kept === ids ? sorted : Array.from(kept, (id) => index.terms[id])
  return { terms, documentCounts, termCounts: totalsOf(kept), byTerm, eligible: eligible.length }
}
