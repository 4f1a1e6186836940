// Three-way radix quicksort (Bentley and Sedgewick, 1997), by code point as Python sorts.
import type { Pacer } from '../../core/pacer.ts'

const STEPS_PER_SLICE = 2 ** 17

/** Terms end to end. Term t is at `starts[t]` up to `starts[t + 1]`. */
export interface PackedTerms {
  readonly units: Uint16Array
  readonly starts: readonly number[]
}

/** Sorts the terms' numbers in place. No two terms are alike. */
export async function sortByTerm(
  ids: Int32Array,
  { units, starts }: PackedTerms,
  pacer: Pacer,
): Promise<void> {
  function rankAt(id: number, depth: number): number {
    const at = starts[id] + depth
    if (at >= starts[id + 1]) return -1
    // Surrogates stand for code points beyond U+FFFF.
    return (units[at] & 0xf800) === 0xd800 ? units[at] + 0x10000 : units[at]
  }

  const waiting = [0, ids.length, 0]
  function partition(): number {
    const depth = waiting.pop()!
    const to = waiting.pop()!
    const from = waiting.pop()!
    const pivot = rankAt(ids[(from + to) >> 1], depth)
    let low = from
    let high = to
    for (let at = from; at < high;) {
      const id = ids[at]
      const rank = rankAt(id, depth)
      let place = at
      if (rank < pivot) place = low++
      else if (rank > pivot) place = --high
      ids[at] = ids[place]
      ids[place] = id
      if (rank <= pivot) at++
    }
    if (low - from > 1) waiting.push(from, low, depth)
    if (high - low > 1 && pivot >= 0) waiting.push(low, high, depth + 1)
    if (to - high > 1) waiting.push(high, to, depth)
    return to - from
  }

  while (ids.length > 1 && waiting.length > 0) {
    for (let steps = 0; steps < STEPS_PER_SLICE && waiting.length > 0;) steps += partition()
    await pacer.checkpoint()
  }
}
