// The leaves that are waiting to be split, and the order in which their turns come.
import type { Split } from '../../compute/node-records.ts'

export interface Bud {
  readonly node: number
  readonly depth: number
  readonly start: number
  readonly end: number
  readonly split: Split
  /** The split above it. */
  readonly parent?: Bud
}

interface Ranked {
  readonly node: number
  readonly split: { readonly gain: number }
}

export interface Frontier<Item = Bud> {
  add(bud: Item): void
  take(): Item | undefined
}

export function breadthFirst(): Frontier {
  let incoming: Bud[] = []
  let outgoing: Bud[] = []
  return {
    add: (bud) => void incoming.push(bud),
    take() {
      if (outgoing.length === 0) [outgoing, incoming] = [incoming.reverse(), outgoing]
      return outgoing.pop()
    },
  }
}

function precedes(a: Ranked, b: Ranked): boolean {
  return a.split.gain === b.split.gain ? a.node < b.node : a.split.gain > b.split.gain
}

/** The greatest gain first, and of equal gains the older leaf. A binary heap. */
export function bestFirst<Item extends Ranked = Bud>(): Frontier<Item> {
  const heap: Item[] = []
  return {
    add(bud) {
      let hole = heap.length
      while (hole > 0 && precedes(bud, heap[(hole - 1) >> 1])) {
        heap[hole] = heap[(hole - 1) >> 1]
        hole = (hole - 1) >> 1
      }
      heap[hole] = bud
    },
    take() {
      const best = heap[0]
      const last = heap.pop()
      if (!last || last === best) return last
      let hole = 0
      for (let child = 1; child < heap.length; child = 2 * hole + 1) {
        if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++
        if (precedes(last, heap[child])) break
        heap[hole] = heap[child]
        hole = child
      }
      heap[hole] = last
      return best
    },
  }
}
