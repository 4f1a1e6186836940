import { transpose } from './contingency.ts'

/**
 * Pairs rows with columns so that the paired counts add up to the most, by the Hungarian method with potentials.
 * Returns each row's column, or −1 where there are too few columns.
 */
export function bestPairing(counts: readonly (readonly number[])[]): number[] {
  const columnCount = counts[0]?.length ?? 0
  const owners = counts.length > columnCount ? undefined : ownersOfColumns(counts, columnCount)
  return owners
    ? counts.map((_, row) => owners.indexOf(row))
    : ownersOfColumns(transpose(counts), counts.length)
}

/** Needs at least as many columns as rows. Adds the rows one by one, each along a cheapest augmenting path. */
function ownersOfColumns(counts: readonly (readonly number[])[], columnCount: number): number[] {
  // One extra column holds the row being added.
  const entry = columnCount
  const owner = new Int32Array(columnCount + 1).fill(-1)
  const rowPotential = new Float64Array(counts.length)
  const columnPotential = new Float64Array(columnCount + 1)
  for (let added = 0; added < counts.length; added++) {
    owner[entry] = added
    const slack = new Float64Array(columnCount + 1).fill(Infinity)
    const cameFrom = new Int32Array(columnCount + 1)
    const reached = new Uint8Array(columnCount + 1)
    let current = entry
    while (owner[current] >= 0) {
      reached[current] = 1
      const row = owner[current]
      let next = -1
      for (let column = 0; column < columnCount; column++) {
        if (reached[column]) continue
        const cost = -counts[row][column] - rowPotential[row] - columnPotential[column]
        if (cost < slack[column]) [slack[column], cameFrom[column]] = [cost, current]
        if (next < 0 || slack[column] < slack[next]) next = column
      }
      const step = slack[next]
      for (let column = 0; column <= columnCount; column++) {
        if (reached[column]) {
          rowPotential[owner[column]] += step
          columnPotential[column] -= step
        } else slack[column] -= step
      }
      current = next
    }
    for (; current !== entry; current = cameFrom[current]) owner[current] = owner[cameFrom[current]]
  }
  return [...owner.subarray(0, columnCount)]
}
