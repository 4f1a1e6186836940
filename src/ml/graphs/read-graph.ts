// Reads a table that has a row for each edge.
import { edgeColumnsIn } from '../../core/edge-columns.ts'
import { CoppiceError } from '../../core/errors.ts'
import type { Pacer } from '../../core/pacer.ts'
import type { Warning } from '../../core/warnings.ts'
import { formatCount, plural, quote } from '../../core/words.ts'
import { textAt } from '../../table/column.ts'
import type { Column } from '../../table/column.ts'
import type { Table } from '../../table/table.ts'
import { arcsOf } from './graph.ts'
import type { Graph } from './graph.ts'

const MOST_ROWS = 500_000
const ROWS_PER_PAUSE = 1024

export interface Reading {
  readonly source: string | null
  readonly target: string | null
  readonly directed?: boolean
  readonly weight?: string | null
  readonly weightIs?: 'strength' | 'length'
  readonly allowsZero?: boolean
}

function endColumns(table: Table, { source, target, weight }: Reading): Column[] {
  const free = table.columns
    .map(({ name }) => name)
    .filter((name) => ![source, target, weight].includes(name))
  const usual = edgeColumnsIn(free)
  const others = free.filter((name) => name !== usual.source && name !== usual.target)
  const [from, to] = [source ?? usual.source ?? others.shift(), target ?? usual.target ?? others.shift()]
  if (from === undefined || to === undefined)
    throw new CoppiceError('invalid-data', 'A graph needs two columns, which name the two ends of each edge.')
  if (from === to)
    throw new CoppiceError(
      'invalid-parameter',
      `Both ends of the edges are the column ${quote(from)}; choose two.`,
    )
  return [table.column(from), table.column(to)]
}

function weigher(table: Table, { weight = null, allowsZero }: Reading): (row: number) => number {
  if (weight === null) return () => 1
  const column = table.column(weight)
  if (column.type !== 'number')
    throw new CoppiceError(
      'invalid-data',
      `Weights must be numbers, but ${quote(weight)} is a ${column.type} column.`,
    )
  return (row) => {
    const value = column.values[row]
    if (Number.isFinite(value) && (value > 0 || (allowsZero && value === 0))) return value
    const kind = value < 0 ? 'a negative weight' : 'a weight'
    const found = Number.isNaN(value) ? 'no weight' : `${kind} of ${value}`
    throw new CoppiceError(
      'invalid-data',
      `Row ${formatCount(row + 1)} has ${found} in ${quote(weight)}. Weights must be finite and ` +
        `${allowsZero ? 'at least' : 'above'} 0: filter out such rows, or use no weights.`,
    )
  }
}

function repairs({ weight, weightIs }: Reading, gaps: number, loops: number, repeats: number): Warning[] {
  const merging = weightIs === 'length' ? 'The shortest counts.' : 'Their weights are added.'
  const all: [count: number, code: string, words: string][] = [
    [gaps, 'missing-ends', 'an end missing. Such rows are left out.'],
    [loops, 'self-loops', 'the same node at both ends. The node is kept, without that edge.'],
    [repeats, 'repeated-edges', `the ends of an earlier row. ${weight ? merging : 'Each edge counts once.'}`],
  ]
  return all
    .filter(([count]) => count > 0)
    .map(([count, code, words]) => ({ code, message: `${plural(count, 'row has', 'rows have')} ${words}` }))
}

export async function readGraph(table: Table, reading: Reading, pacer: Pacer): Promise<Graph> {
  if (table.rowCount > MOST_ROWS)
    throw new CoppiceError(
      'limit-exceeded',
      `The table has ${plural(table.rowCount, 'edge')}; the limit is ${formatCount(MOST_ROWS)}. Filter or group its rows first.`,
    )
  const columns = endColumns(table, reading)
  const weightAt = weigher(table, reading)
  const [isDirected, isWeighted] = [reading.directed === true, typeof reading.weight === 'string']
  const isLength = reading.weightIs === 'length'
  const nodes = new Map<string, number>()
  const nodeOf = (name: string) => nodes.get(name) ?? nodes.set(name, nodes.size).size - 1
  const edges = new Map<number, number>()
  const [tails, heads, weights]: number[][] = [[], [], []]
  let [gaps, loops, repeats] = [0, 0, 0]
  let looped: number | undefined
  for (let row = 0; row < table.rowCount; row++) {
    if (row % ROWS_PER_PAUSE === 0) await pacer.checkpoint()
    const [first, second] = columns.map((column) => textAt(column, row))
    if (!first || !second) {
      gaps++
      continue
    }
    const [tail, head, weight] = [nodeOf(first), nodeOf(second), weightAt(row)]
    const key = isDirected || tail < head ? tail * 2 * MOST_ROWS + head : head * 2 * MOST_ROWS + tail
    const earlier = edges.get(key)
    if (tail === head) {
      loops++
      looped ??= tail
    } else if (earlier === undefined) {
      edges.set(key, tails.push(tail) - 1)
      heads.push(head)
      weights.push(weight)
    } else {
      repeats++
      if (isWeighted)
        weights[earlier] = isLength ? Math.min(weights[earlier], weight) : weights[earlier] + weight
    }
  }
  if (edges.size === 0)
    throw new CoppiceError(
      'invalid-data',
      `There are no edges: no row names two different nodes in ${quote(columns[0].name)} and ${quote(columns[1].name)}.`,
    )
  const [from, to, given] = [Int32Array.from(tails), Int32Array.from(heads), Float64Array.from(weights)]
  const inverse = given.map((weight) => 1 / weight)
  const outward = arcsOf(nodes.size, { from, to }, !isDirected)
  return {
    names: [...nodes.keys()],
    hasNumberedNodes: columns.every(({ type }) => type === 'number'),
    isDirected,
    isWeighted,
    from,
    to,
    strengths: isLength ? inverse : given,
    lengths: isLength ? given : inverse,
    outward,
    inward: isDirected ? arcsOf(nodes.size, { from: to, to: from }, false) : outward,
    looped,
    warnings: repairs(reading, gaps, loops, repeats),
  }
}
