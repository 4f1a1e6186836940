// A graph whose nodes are numbered in order of first appearance. Their names are never used as keys of an object.
import { CoppiceError } from '../../core/errors.ts'
import type { Warning } from '../../core/warnings.ts'
import { listWords, quote } from '../../core/words.ts'
import { numberColumn } from '../../table/column.ts'
import type { Column } from '../../table/column.ts'

/** Node `n` has the arcs from `starts[n]` up to `starts[n + 1]`, in the table's order. */
export interface Arcs {
  readonly starts: Int32Array
  /** The node at each arc's other end, and the edge that it belongs to. */
  readonly nodes: Int32Array
  readonly edges: Int32Array
}

export interface Edges {
  readonly from: Int32Array
  readonly to: Int32Array
}

/** It has no repeated edge, and no edge from a node to itself. */
export interface Graph extends Edges {
  readonly names: readonly string[]
  readonly hasNumberedNodes: boolean
  readonly isDirected: boolean
  readonly isWeighted: boolean
  /** Of each edge. One is the inverse of the other. */
  readonly strengths: Float64Array
  readonly lengths: Float64Array
  /** Without direction these are the same. */
  readonly outward: Arcs
  readonly inward: Arcs
  /** A node that the table joins to itself, if there is any. */
  readonly looped?: number
  readonly warnings: readonly Warning[]
}

export function arcsOf(nodeCount: number, { from, to }: Edges, bothWays: boolean): Arcs {
  const starts = new Int32Array(nodeCount + 1)
  for (const tails of bothWays ? [from, to] : [from]) for (const tail of tails) starts[tail + 1]++
  for (let node = 0; node < nodeCount; node++) starts[node + 1] += starts[node]
  const [nodes, edges] = [new Int32Array(starts[nodeCount]), new Int32Array(starts[nodeCount])]
  const next = starts.slice()
  function add(tail: number, head: number, edge: number): void {
    nodes[next[tail]] = head
    edges[next[tail]++] = edge
  }
  for (let edge = 0; edge < from.length; edge++) {
    add(from[edge], to[edge], edge)
    if (bothWays) add(to[edge], from[edge], edge)
  }
  return { starts, nodes, edges }
}

export function degreeIn({ starts }: Arcs, node: number): number {
  return starts[node + 1] - starts[node]
}

export function degreesOf({ names, from, to }: Graph): Float64Array {
  const degrees = new Float64Array(names.length)
  for (const ends of [from, to]) for (const node of ends) degrees[node]++
  return degrees
}

export function neighboursIn({ starts, nodes }: Arcs, node: number): Int32Array {
  return nodes.subarray(starts[node], starts[node + 1])
}

export function highestOf(values: Iterable<number>): number {
  let highest = 0
  for (const value of values) if (value > highest) highest = value
  return highest
}

export function nodeNamed({ names }: Graph, name: string): number {
  const node = names.indexOf(name)
  if (node >= 0) return node
  const alike = names.filter((other) => other.toLowerCase().includes(name.trim().toLowerCase()))
  const advice =
    alike.length > 0
      ? `Did you mean ${listWords(alike.slice(0, 3).map(quote), 'or')}?`
      : `The nodes are ${listWords(names.map(quote), 'and', 5)}.`
  throw new CoppiceError('invalid-parameter', `There is no node ${quote(name)}. ${advice}`)
}

/** Names nodes as the edge table does, so that other tables can be joined to them. −1 is missing. */
export function nodeColumn(graph: Graph, name: string, nodes?: ArrayLike<number>): Column {
  const values = nodes ? Array.from(nodes, (node) => graph.names[node] ?? null) : graph.names
  if (!graph.hasNumberedNodes) return { name, type: 'text', role: 'meta', values }
  return numberColumn(
    name,
    Float64Array.from(values, (value) => Number(value ?? NaN)),
    'meta',
  )
}
