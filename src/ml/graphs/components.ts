import type { Pacer } from '../../core/pacer.ts'
import { neighboursIn } from './graph.ts'
import type { Graph } from './graph.ts'
import { inGraphology } from './graphology.ts'
import { groupsOf } from './groups.ts'
import type { Groups } from './groups.ts'

/** The nodes, in the order in which a depth-first search is done with them. */
function finishingOrder({ names, outward: { starts, nodes } }: Graph): number[] {
  const [next, isSeen] = [starts.slice(), new Uint8Array(names.length)]
  const finished: number[] = []
  for (let root = 0; root < names.length; root++) {
    const stack = isSeen[root] ? [] : [root]
    while (stack.length > 0) {
      const node = stack.at(-1)!
      isSeen[node] = 1
      if (next[node] === starts[node + 1]) finished.push(stack.pop()!)
      else if (!isSeen[nodes[next[node]++]]) stack.push(nodes[next[node] - 1])
    }
  }
  return finished
}

/** By Kosaraju's two searches. graphology's recurses, and so overflows the stack on a long chain. */
export function strongComponents(graph: Graph): Groups {
  const labels = new Int32Array(graph.names.length).fill(-1)
  for (const root of finishingOrder(graph).reverse()) {
    if (labels[root] >= 0) continue
    labels[root] = root
    const found = [root]
    for (const node of found)
      for (const other of neighboursIn(graph.inward, node))
        if (labels[other] < 0) {
          labels[other] = root
          found.push(other)
        }
  }
  return groupsOf(labels)
}

export async function componentsOf(graph: Graph, pacer: Pacer): Promise<Groups> {
  return graph.isDirected
    ? strongComponents(graph)
    : groupsOf((await inGraphology(graph, pacer)).components())
}
