/** `counts[a][b]` rows have code `a` in `first` and `b` in `second`. Rows with a negative code are skipped. */
export function contingency(
  first: ArrayLike<number>,
  firstCount: number,
  second: ArrayLike<number>,
  secondCount: number,
): number[][] {
  const counts = Array.from({ length: firstCount }, () => Array.from({ length: secondCount }, () => 0))
  for (let row = 0; row < first.length; row++) {
    if (first[row] >= 0 && second[row] >= 0) counts[first[row]][second[row]]++
  }
  return counts
}

export function total(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0)
}

export function transpose(counts: readonly (readonly number[])[]): number[][] {
  return (counts[0] ?? []).map((_, column) => counts.map((row) => row[column]))
}
