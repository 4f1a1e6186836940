// Groups of nodes with more ties among themselves than to the rest.
import type { Pacer } from '../../core/pacer.ts'
import type { ParamValues } from '../../core/params.ts'
import { Random, sequence } from '../../core/random.ts'
import { degreeIn, highestOf, neighboursIn } from './graph.ts'
import type { Graph } from './graph.ts'
import { inGraphology } from './graphology.ts'
import { groupsOf } from './groups.ts'
import type { communitiesSchema } from './options.ts'

const LOUVAIN_TRIES = 5
const NODES_PER_PAUSE = 256
/** Sums of weights that differ by less are tied. */
const NEARLY = 1 - 1e-12

/** The nodes by the colours of a greedy colouring, so that those which take their turns together are never neighbours. */
function turnOrder({ names, outward }: Graph): Int32Array {
  const order = sequence(names.length).sort((a, b) => degreeIn(outward, b) - degreeIn(outward, a) || a - b)
  const colours = new Int32Array(names.length).fill(-1)
  const takenFor = new Int32Array(names.length + 1).fill(-1)
  for (const node of order) {
    for (const other of neighboursIn(outward, node)) if (colours[other] >= 0) takenFor[colours[other]] = node
    colours[node] = takenFor.findIndex((taker) => taker !== node)
  }
  return order.sort((a, b) => colours[a] - colours[b])
}

/** Semi-synchronous, after Cordasco and Gargano. It ends, as every change adds to the weight within the groups. */
async function propagateLabels(graph: Graph, pacer: Pacer): Promise<Int32Array> {
  const { starts, nodes, edges } = graph.outward
  const [order, labels] = [turnOrder(graph), sequence(graph.names.length)]
  for (let hasChanged = true; hasChanged;) {
    hasChanged = false
    for (const node of order) {
      const votes = new Map<number, number>()
      for (let arc = starts[node]; arc < starts[node + 1]; arc++)
        votes.set(labels[nodes[arc]], (votes.get(labels[nodes[arc]]) ?? 0) + graph.strengths[edges[arc]])
      const enough = highestOf(votes.values()) * NEARLY
      if ((votes.get(labels[node]) ?? 0) < enough) {
        labels[node] = highestOf([...votes.keys()].filter((label) => votes.get(label)! >= enough))
        hasChanged = true
      }
      if (node % NODES_PER_PAUSE === 0) await pacer.checkpoint()
    }
  }
  return labels
}

export async function communitiesOf(
  graph: Graph,
  { method, resolution, seed }: ParamValues<typeof communitiesSchema> & { readonly seed: number },
  pacer: Pacer,
) {
  const { louvain, modularity } = await inGraphology(graph, pacer)
  async function bestLouvain(): Promise<Int32Array> {
    const random = new Random(seed)
    const tries = []
    while (tries.length < LOUVAIN_TRIES) {
      const labels = louvain(resolution, random)
      await pacer.checkpoint()
      tries.push({ labels, score: modularity(labels, resolution) })
      await pacer.checkpoint()
    }
    return tries.reduce((best, other) => (other.score > best.score ? other : best)).labels
  }
  const labels = await (method === 'louvain' ? bestLouvain() : propagateLabels(graph, pacer))
  return { groups: groupsOf(labels), modularity: modularity(labels) }
}
