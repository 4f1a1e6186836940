import { CoppiceError } from '../core/errors.ts'
import { limits } from '../core/limits.ts'
import type { Pacer } from '../core/pacer.ts'

/** Compressed sparse rows, as plain data. Row r is at `starts[r]` up to `starts[r + 1]`, in ascending column order. */
export interface SparseMatrix {
  readonly rowCount: number
  readonly columnCount: number
  readonly starts: Int32Array
  readonly columns: Int32Array
  readonly values: Float64Array
}

const ENTRIES_PER_SLICE = 2 ** 16

/** Call before allocating. */
export function checkEntryCount(entries: number): void {
  if (entries <= limits.tableCells) return
  throw new CoppiceError(
    'limit-exceeded',
    'The features have more than 100 million values that are not zero. Use fewer rows, or shorter n-grams.',
  )
}

/** Visits the rows in order, with a checkpoint every so many entries. */
export async function eachSparseRow(
  { rowCount, starts }: Pick<SparseMatrix, 'rowCount' | 'starts'>,
  pacer: Pacer,
  visit: (row: number, from: number, to: number) => void,
): Promise<void> {
  for (let row = 0; row < rowCount;) {
    const end = starts[row] + row + ENTRIES_PER_SLICE
    for (; row < rowCount && starts[row] + row < end; row++) visit(row, starts[row], starts[row + 1])
    await pacer.checkpoint()
  }
}

/** Zeros, with room for `lengths[r]` entries in row r. `next` is where each row's next entry goes. */
export function emptySparse(
  lengths: Int32Array,
  columnCount: number,
): [matrix: SparseMatrix, next: Int32Array] {
  const rowCount = lengths.length
  const entries = lengths.reduce((sum, length) => sum + length, 0)
  checkEntryCount(entries)
  const starts = new Int32Array(rowCount + 1)
  for (let row = 0; row < rowCount; row++) starts[row + 1] = starts[row] + lengths[row]
  const [columns, values] = [new Int32Array(entries), new Float64Array(entries)]
  return [{ rowCount, columnCount, starts, columns, values }, starts.slice(0, rowCount)]
}

/** The result is in order even if the rows given are not. */
export async function transposeSparse(matrix: SparseMatrix, pacer: Pacer): Promise<SparseMatrix> {
  const { columns, values } = matrix
  const lengths = new Int32Array(matrix.columnCount)
  await eachSparseRow(matrix, pacer, (_, from, to) => {
    for (let at = from; at < to; at++) lengths[columns[at]]++
  })
  const [turned, next] = emptySparse(lengths, matrix.rowCount)
  await eachSparseRow(matrix, pacer, (row, from, to) => {
    for (let at = from; at < to; at++) {
      const place = next[columns[at]]++
      turned.columns[place] = row
      turned.values[place] = values[at]
    }
  })
  return turned
}

/** Writes one row out in full. */
export function readSparseRow(
  { starts, columns, values }: SparseMatrix,
  row: number,
  into: Float64Array,
): void {
  into.fill(0)
  for (let at = starts[row]; at < starts[row + 1]; at++) into[columns[at]] = values[at]
}
