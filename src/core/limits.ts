import { CoppiceError } from './errors.ts'
import { formatCount } from './words.ts'

export const limits = {
  fileBytes: 2 ** 30,
  tableCells: 100_000_000,
  columns: 20_000,
  jsonDepth: 64,
  notebookCells: 200,
  notebookBytes: 32 * 2 ** 20,
} as const

/** Call before allocating. `subject` starts the sentence: "The table". */
export function checkTableSize(subject: string, rows: number, columns: number): void {
  if (columns > limits.columns) {
    throw new CoppiceError(
      'limit-exceeded',
      `${subject} has ${formatCount(columns)} columns; the limit is ${formatCount(limits.columns)}.`,
    )
  }
  if (rows * columns > limits.tableCells) {
    throw new CoppiceError(
      'limit-exceeded',
      `${subject} has ${formatCount(rows)} rows of ${formatCount(columns)} columns; the limit is 100 million cells.`,
    )
  }
}
