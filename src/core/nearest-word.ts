// Longer words are compared by their start, which bounds the work.
const LONGEST = 64

/** Insertions, deletions, replacements and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, column) => column)]
  for (let i = 1; i <= a.length; i++) {
    const row = [i]
    for (let j = 1; j <= b.length; j++) {
      const replaced = rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1])
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]
      row[j] = Math.min(
        rows[i - 1][j] + 1,
        row[j - 1] + 1,
        replaced,
        isSwap ? rows[i - 2][j - 2] + 1 : Infinity,
      )
    }
    rows.push(row)
  }
  return rows[a.length][b.length]
}

/** The candidate that `typed` is most likely a slip for, or the start of, if any. */
export function nearestWord(typed: string, candidates: readonly string[]): string | undefined {
  const fold = (word: string) => word.slice(0, LONGEST).toLowerCase()
  const wanted = fold(typed)
  let nearest: string | undefined
  let least = Math.max(Math.floor(wanted.length / 3), 1) + 1
  for (const candidate of candidates) {
    const word = fold(candidate)
    if (Math.abs(word.length - wanted.length) >= least) continue
    const distance = editDistance(wanted, word)
    if (distance < least && distance < wanted.length) [nearest, least] = [candidate, distance]
  }
  return nearest ?? candidates.find((candidate) => wanted.length > 2 && fold(candidate).startsWith(wanted))
}
