// Pairs that have no edge, scored by the neighbours that they share.
import Heap from 'mnemonist/heap.js'
import { CoppiceError } from '../../core/errors.ts'
import type { Pacer } from '../../core/pacer.ts'
import type { ParamValues } from '../../core/params.ts'
import { portableLog, sequence } from '../../core/random.ts'
import { dot } from '../../core/vectors.ts'
import { formatCount } from '../../core/words.ts'
import { numberColumn } from '../../table/column.ts'
import { Table } from '../../table/table.ts'
import { degreesOf, neighboursIn, nodeColumn, nodeNamed } from './graph.ts'
import type { Graph } from './graph.ts'
import type { linksSchema } from './options.ts'

const MOST_WALKS = 2e9

export interface Link {
  readonly source: number
  readonly target: number
  readonly commonNeighbours: number
  readonly adamicAdar: number
}

/** The best first. The other score breaks ties, and then the order of the nodes. */
export async function likelyLinks(graph: Graph, params: ParamValues<typeof linksSchema>, pacer: Pacer) {
  const { outward, names } = graph
  const { score, count } = params
  const only = params.node === '' ? undefined : nodeNamed(graph, params.node)
  const degrees = degreesOf(graph)
  if (only === undefined && dot(degrees, degrees) > MOST_WALKS)
    throw new CoppiceError(
      'limit-exceeded',
      `The graph has ${formatCount(dot(degrees, degrees))} walks of two edges; the limit is ${formatCount(MOST_WALKS)}. ` +
        'Score the links of one node, or filter out the busiest nodes.',
    )
  const worths = degrees.map((degree) => 1 / portableLog(degree))
  const other = score === 'adamicAdar' ? 'commonNeighbours' : 'adamicAdar'
  const worstFirst = (a: Link, b: Link) =>
    a[score] - b[score] || a[other] - b[other] || b.source - a.source || b.target - a.target
  const kept = new Heap<Link>(worstFirst)
  const [shared, sums] = [new Int32Array(names.length), new Float64Array(names.length)]
  const joinedTo = new Int32Array(names.length).fill(-1)
  let candidates = 0
  for (const source of only === undefined ? sequence(names.length) : [only]) {
    const neighbours = neighboursIn(outward, source)
    for (const node of [source, ...neighbours]) joinedTo[node] = source
    const targets: number[] = []
    for (const middle of neighbours)
      for (const target of neighboursIn(outward, middle)) {
        if (joinedTo[target] === source || (only === undefined && target < source)) continue
        if (shared[target]++ === 0) targets.push(target)
        sums[target] += worths[middle]
      }
    for (const target of targets) {
      const link = { source, target, commonNeighbours: shared[target], adamicAdar: sums[target] }
      if (kept.size < count) kept.push(link)
      else if (worstFirst(link, kept.peek()!) > 0) kept.replace(link)
      shared[target] = sums[target] = 0
    }
    candidates += targets.length
    await pacer.checkpoint()
  }
  const links = kept.consume().reverse()
  const of = (field: keyof Link) => Float64Array.from(links, (link) => link[field])
  const table = new Table([
    nodeColumn(graph, 'source', of('source')),
    nodeColumn(graph, 'target', of('target')),
    numberColumn('commonNeighbours', of('commonNeighbours')),
    numberColumn('adamicAdar', of('adamicAdar')),
  ])
  return { table, links, candidates }
}
