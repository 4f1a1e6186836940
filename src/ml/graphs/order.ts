// An order of the nodes in which every edge leads forwards.
import { CoppiceError } from '../../core/errors.ts'
import type { Pacer } from '../../core/pacer.ts'
import { sequence } from '../../core/random.ts'
import { quote } from '../../core/words.ts'
import { numberColumn } from '../../table/column.ts'
import { Table } from '../../table/table.ts'
import { strongComponents } from './components.ts'
import { neighboursIn, nodeColumn } from './graph.ts'
import type { Graph } from './graph.ts'
import { inGraphology } from './graphology.ts'

const MOST_NAMED = 8

function cycleIn(graph: Graph): number[] | undefined {
  if (graph.looped !== undefined) return [graph.looped]
  const { codes, sizes } = strongComponents(graph)
  if (sizes[0] === 1) return undefined
  // A walk that keeps within a strong component must come back on itself.
  const walk = new Set<number>()
  let node = codes.indexOf(0)
  for (; !walk.has(node); node = neighboursIn(graph.outward, node).find((next) => codes[next] === 0)!)
    walk.add(node)
  return [...walk].slice([...walk].indexOf(node))
}

/** A node's layer is the most edges on any path to it. */
export async function orderOf(graph: Graph, pacer: Pacer) {
  const cycle = cycleIn(graph)?.map((node) => quote(graph.names[node]))
  if (cycle) {
    const named = cycle.length > MOST_NAMED ? [...cycle.slice(0, MOST_NAMED), '…'] : cycle
    throw new CoppiceError(
      'invalid-data',
      `There is no order, as the edges form a cycle: ${[...named, cycle[0]].join(' → ')}. Remove one of its edges.`,
    )
  }
  const layers = (await inGraphology(graph, pacer)).layers()
  const order = sequence(layers.length).sort((a, b) => layers[a] - layers[b] || a - b)
  const table = new Table([
    nodeColumn(graph, 'node', order),
    numberColumn(
      'order',
      Float64Array.from(order, (_, place) => place + 1),
    ),
    numberColumn(
      'layer',
      Float64Array.from(order, (node) => layers[node] + 1),
    ),
  ])
  return { table, order, layers }
}
