/** How far the likeliest class leads the next at one row, up to 1. */
export function marginAt(perClass: readonly Float64Array[], row: number): number {
  let [best, second] = [-Infinity, -Infinity]
  for (const column of perClass) {
    second = Math.max(second, Math.min(best, column[row]))
    best = Math.max(best, column[row])
  }
  return Math.min(best - second, 1)
}
