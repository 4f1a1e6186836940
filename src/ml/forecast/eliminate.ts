/**
 * Gaussian elimination with partial pivoting, in place. The columns beyond the square are right-hand sides, and become
 * the solutions. Returns the pivots, whose product is the determinant but for its sign.
 */
export function eliminate(rows: Float64Array[]): Float64Array {
  const size = rows.length
  const pivots = new Float64Array(size)
  for (let step = 0; step < size; step++) {
    let best = step
    for (let row = step + 1; row < size; row++) {
      if (Math.abs(rows[row][step]) > Math.abs(rows[best][step])) best = row
    }
    const lead = rows[best]
    rows[best] = rows[step]
    rows[step] = lead
    pivots[step] = lead[step]
    for (let at = step; at < lead.length; at++) lead[at] /= pivots[step]
    for (let row = step + 1; row < size; row++) subtractFrom(rows[row], rows[row][step], lead, step + 1)
  }
  for (let step = size - 1; step > 0; step--) {
    for (let row = 0; row < step; row++) subtractFrom(rows[row], rows[row][step], rows[step], size)
  }
  return pivots
}

/** row −= factor × lead, from one column on. */
export function subtractFrom(row: Float64Array, factor: number, lead: Float64Array, from: number): void {
  if (factor === 0) return
  for (let at = from, end = row.length; at < end; at++) row[at] -= factor * lead[at]
}
