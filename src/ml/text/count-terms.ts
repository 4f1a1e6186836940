import type { Pacer } from '../../core/pacer.ts'
import { checkEntryCount } from '../../compute/sparse-matrix.ts'
import type { SparseMatrix } from '../../compute/sparse-matrix.ts'
import { Analyser } from './analyser.ts'
import { AsciiWords, takesPlainWords } from './ascii-words.ts'
import type { TextAnalysis } from './recipe.ts'
import type { TermIndex } from './term-index.ts'

const CHARACTERS_PER_SLICE = 2 ** 14

function doubled(items: Int32Array): Int32Array<ArrayBuffer> {
  const longer = new Int32Array(2 * items.length)
  longer.set(items)
  return longer
}

/** A row for each document, with its terms in the order in which it first has them. With `adds`, the index grows. */
export async function countTerms(
  documents: readonly (string | null)[],
  { analysis, index, adds }: { analysis: TextAnalysis; index: TermIndex; adds: boolean },
  pacer: Pacer,
): Promise<SparseMatrix> {
  const analyser = new Analyser(analysis)
  const plainWords = takesPlainWords(analysis) ? new AsciiWords(index, analysis.lowercase) : undefined
  const starts = new Int32Array(documents.length + 1)
  let [columns, counts] = [new Int32Array(1024), new Int32Array(1024)]
  // For each term, one more than the place of its latest entry.
  let latest = new Int32Array(index.terms.length + 1024)
  let [size, rowStart] = [0, 0]
  function count(term: number): void {
    if (term < 0) return
    if (term === latest.length) latest = doubled(latest)
    if (latest[term] > rowStart) {
      counts[latest[term] - 1]++
      return
    }
    if (size === columns.length) {
      checkEntryCount(size)
      columns = doubled(columns)
      counts = doubled(counts)
    }
    columns[size] = term
    counts[size] = 1
    latest[term] = ++size
  }

  for (let row = 0, read = 0; row < documents.length; row++) {
    const text = documents[row] ?? ''
    if (!plainWords?.read(text, adds, count))
      analyser.eachTerm(text, (source, from, to) => count(index.find(source, from, to, adds)))
    starts[row + 1] = rowStart = size
    read += text.length + 1
    if (read < CHARACTERS_PER_SLICE) continue
    read = 0
    await pacer.checkpoint()
  }
  return {
    rowCount: documents.length,
    columnCount: index.terms.length,
    starts,
    columns: columns.subarray(0, size),
    values: new Float64Array(counts.subarray(0, size)),
  }
}
