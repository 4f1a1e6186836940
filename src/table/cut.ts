// Cuts numbers into ranges. Edges lie between bins, so the first and last bins are open and no value falls outside.
import type { Pacer } from '../core/pacer.ts'
import { inSlices } from '../core/slices.ts'
import { MISSING_CODE } from './column.ts'
import type { NumericColumn } from './column.ts'
import { sortedRows } from './sort-rows.ts'
import { quantile, summarise } from './summary.ts'
import { partitionRows, takeColumn } from './take.ts'

export type ClosedSide = 'left' | 'right'

/** The edges between `bins` bins. There are fewer where one would leave a bin that cannot hold any value. */
export async function findEdges(
  column: NumericColumn,
  { method, bins, closed }: { method: 'width' | 'quantile'; bins: number; closed: ClosedSide },
  pacer: Pacer,
): Promise<number[]> {
  const { kept } = await partitionRows(
    column.values.length,
    (row) => Number.isFinite(column.values[row]),
    pacer,
  )
  let finite = (await takeColumn(column, kept, pacer)) as NumericColumn
  if (method === 'quantile') {
    finite = (await takeColumn(
      finite,
      await sortedRows([{ column: finite }], kept.length, pacer),
      pacer,
    )) as NumericColumn
  }
  const { min, max } = summarise(finite.values)
  const edges = Array.from({ length: bins - 1 }, (_, at) =>
    method === 'width' ? min + (at + 1) * ((max - min) / bins) : quantile(finite.values, (at + 1) / bins),
  )
  return [...new Set(edges)].filter((edge) => (closed === 'right' ? edge < max : edge > min))
}

/** "≤ 10", "10 to 20", "> 20", with at least `digits` significant digits and enough to tell the edges apart. */
export function rangeLabels(edges: readonly number[], closed: ClosedSide, digits: number): string[] {
  if (edges.length === 0) return ['all']
  const spelled = edges.map((edge) =>
    String(Math.abs(edge) >= 10 ** digits ? Math.round(edge) : Number(edge.toPrecision(digits))),
  )
  if (new Set(spelled).size < edges.length) return rangeLabels(edges, closed, digits + 1)
  const [below, above] = closed === 'right' ? ['≤', '>'] : ['<', '≥']
  const inner = spelled.slice(1).map((edge, at) => `${spelled[at]} to ${edge}`)
  return [`${below} ${spelled[0]}`, ...inner, `${above} ${spelled.at(-1)}`]
}

/** Each value's bin, given ascending edges. */
export async function cut(
  values: Float64Array,
  edges: readonly number[],
  closed: ClosedSide,
  pacer: Pacer,
): Promise<Int32Array> {
  const codes = new Int32Array(values.length)
  const tiesGoUp = closed === 'left'
  await inSlices(pacer, values.length, (from, to) => {
    for (let row = from; row < to; row++) {
      const value = values[row]
      let low = 0
      for (let high = edges.length; low < high;) {
        const middle = (low + high) >> 1
        if (value > edges[middle] || (tiesGoUp && value === edges[middle])) low = middle + 1
        else high = middle
      }
      codes[row] = Number.isNaN(value) ? MISSING_CODE : low
    }
  })
  return codes
}
