/** The files of python/datasets.py: float32, one column after another, with the labels last. */
export async function loadColumns(load, name, columnCount) {
  const bytes = await load(name)
  const values = new Float32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4)
  const rows = values.length / (columnCount + 1)
  const column = (_, index) => values.subarray(index * rows, (index + 1) * rows)
  return { features: Array.from({ length: columnCount }, column), labels: column(null, columnCount) }
}

/** What a reader is judged by: the sum of a column's numbers, or of its labels' lengths. */
export function columnTotal(values) {
  let total = 0
  for (const value of values) total += typeof value === 'string' ? value.length : value
  return total
}

/** What a vectoriser is judged by: each document's values, each times its term's place, summed. */
export function documentTotals({ rowCount, starts, columns, values }) {
  const totals = new Float64Array(rowCount)
  for (let row = 0; row < rowCount; row++)
    for (let at = starts[row]; at < starts[row + 1]; at++) totals[row] += values[at] * columns[at]
  return totals
}
