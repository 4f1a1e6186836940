/** At most `most` rows, spread over the table, for an estimate that must be quick and need not be exact. */
export function spacedRows(rowCount: number, most: number): Int32Array {
  const count = Math.min(rowCount, most)
  return Int32Array.from({ length: count }, (_, index) => {
    const [start, end] = [index, index + 1].map((edge) => Math.floor((edge * rowCount) / count))
    // A fixed stride could fall in step with rows that repeat in a cycle.
    return start + ((Math.imul(index, 0x9e3779b1) >>> 8) % (end - start))
  })
}
