export interface Pair {
  readonly first: string
  readonly second: string
  readonly r: number
}

/** Up to `most` pairs of different columns, the most strongly correlated first. */
export function strongestPairs(names: readonly string[], matrix: Float64Array, most: number): Pair[] {
  const pairs: Pair[] = []
  for (const [row, first] of names.entries()) {
    for (let column = row + 1; column < names.length; column++) {
      const r = matrix[row * names.length + column]
      if (!(Math.abs(r) > (pairs.length < most ? -1 : Math.abs(pairs[most - 1].r)))) continue
      const place = pairs.findLastIndex((pair) => Math.abs(pair.r) >= Math.abs(r)) + 1
      pairs.splice(place, 0, { first, second: names[column], r })
      pairs.splice(most)
    }
  }
  return pairs
}

export function pairWords({ first, second, r }: Pair): string {
  if (Number.isNaN(r)) return `${first} and ${second} have no correlation, as they do not both vary`
  const figure = `(correlation ${r.toFixed(2)})`
  if (Math.abs(r) < 0.2) return `${first} and ${second} show little or no trend ${figure}`
  const manner = Math.abs(r) < 0.4 ? ' slightly' : ''
  return `${second} ${r > 0 ? 'rises' : 'falls'}${Math.abs(r) >= 0.7 ? ' closely' : manner} with ${first} ${figure}`
}

export function strongestWords(pair: Pair | undefined): string {
  return pair
    ? `Of all pairs, the strongest: ${pairWords(pair)}.`
    : 'No two of these columns vary on the same rows.'
}
