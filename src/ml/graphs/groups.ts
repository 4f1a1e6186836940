import { sequence } from '../../core/random.ts'
import { Table } from '../../table/table.ts'
import { nodeColumn } from './graph.ts'
import type { Graph } from './graph.ts'

/** A partition of the nodes. Group 0 is the largest. */
export interface Groups {
  readonly codes: Int32Array
  readonly sizes: readonly number[]
}

export function groupsOf(labels: Int32Array): Groups {
  const counts = new Map<number, number>()
  for (const label of labels) counts.set(label, (counts.get(label) ?? 0) + 1)
  const bySize = [...counts].sort(([, a], [, b]) => b - a)
  const ranks = new Map(bySize.map(([label], rank) => [label, rank]))
  return { codes: labels.map((label) => ranks.get(label)!), sizes: bySize.map(([, size]) => size) }
}

/** The groups are a category, named from 1 in order of size. */
export function groupTable(graph: Graph, name: string, { codes, sizes }: Groups): Table {
  const levels = Array.from(sequence(sizes.length), (code) => String(code + 1))
  return new Table([nodeColumn(graph, 'node'), { name, type: 'category', role: 'feature', codes, levels }])
}
