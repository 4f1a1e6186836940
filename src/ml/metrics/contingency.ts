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

/** L. Hubert and P. Arabie (1985): 1 for the same partition, about 0 for chance. */
export function adjustedRand(counts: readonly (readonly number[])[]): number {
  const pairs = (sizes: readonly number[]) => total(sizes.map((size) => (size * (size - 1)) / 2))
  const [inFirst, inSecond] = [pairs(counts.map(total)), pairs(transpose(counts).map(total))]
  const inBoth = pairs(counts.flat())
  if (inBoth === inFirst && inBoth === inSecond) return 1
  const expected = (inFirst * inSecond) / pairs([total(counts.flat())])
  return (inBoth - expected) / ((inFirst + inSecond) / 2 - expected)
}
