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

/** For data that a tab cannot hold. `finding` says which limit it is over. */
export function tooMuchData(finding: string): CoppiceError {
  const wayOut =
    'Build the notebook on a part of the data, then export it as Python (Share, Code), which can read it all and use a Dask cluster.'
  return new CoppiceError('limit-exceeded', `${finding} ${wayOut}`)
}

/** Call before allocating. `subject` starts the sentence: "The table". */
export function checkTableSize(subject: string, rows: number, columns: number): void {
  if (columns > limits.columns) {
    throw tooMuchData(
      `${subject} has ${formatCount(columns)} columns; the limit is ${formatCount(limits.columns)}.`,
    )
  }
  if (rows * columns > limits.tableCells) {
    throw tooMuchData(
      `${subject} has ${formatCount(rows)} rows of ${formatCount(columns)} columns; the limit is 100 million cells.`,
    )
  }
}
