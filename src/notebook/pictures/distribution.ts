import type { Pacer } from '../../core/pacer.ts'
import { inSlices } from '../../core/slices.ts'
import { formatCount, formatPercent } from '../../core/words.ts'
import { columnLength } from '../../table/column.ts'
import type { CategoryColumn, Column, ColumnInfo } from '../../table/column.ts'
import { countLabels } from '../../table/labels.ts'
import { binEdges, binOf, finiteRange } from '../../table/spread.ts'
import { formatValue } from '../looking/findings.ts'
import { largestClasses, shortened } from '../looking/groups.ts'

const BINS = 20
const MOST_CLASSES = 10

/** A column at a glance. */
export interface Distribution {
  /** Rows in each bin, or in each of the largest classes and then in the rest. */
  readonly counts: readonly number[]
  /** For classes, the colour of each count. */
  readonly colours?: readonly number[]
  /** The range, or the number of classes. */
  readonly extent: string
  /** Empty where nothing is missing. */
  readonly missing: string
}

type Shape = Omit<Distribution, 'missing'> & { readonly present: number }

function classShape({ levels, codes }: CategoryColumn): Shape {
  const all = countLabels({ labels: levels, codes })
  const largest = largestClasses(all, MOST_CLASSES).toSorted((a, b) => a - b)
  const present = all.reduce((sum, count) => sum + count, 0)
  const distinct = all.reduce((sum, count) => sum + Math.sign(count), 0)
  const counts = largest.map((code) => all[code])
  return {
    counts: [...counts, counts.reduce((rest, count) => rest - count, present)],
    colours: [...largest, -1],
    extent: distinct === 1 ? shortened(levels[largest[0]]) : `${formatCount(distinct)} values`,
    present,
  }
}

async function amountShape(
  column: Pick<ColumnInfo, 'type'>,
  values: Float64Array,
  pacer: Pacer,
): Promise<Shape> {
  const { min, max, count } = finiteRange(values)
  // A few whole numbers get a bin each: other widths would comb them.
  const isFew = max - min < 2 * BINS && values.every((value) => !(value % 1))
  const edges = count === 0 ? [0] : binEdges(min, max, isFew ? max - min + 1 : BINS)
  const counts = edges.slice(1).map(() => 0)
  let present = 0
  await inSlices(pacer, values.length, (from, to) => {
    for (let row = from; row < to; row++) {
      if (!Number.isNaN(values[row])) present++
      if (Number.isFinite(values[row])) counts[binOf(edges, values[row])]++
    }
  })
  const ends = new Set([min, max].map((end) => formatValue(column, end, max - min || Infinity)))
  return { counts, present, extent: count === 0 ? 'no finite values' : [...ends].join(' to ') }
}

async function shapeOf(column: Column, pacer: Pacer): Promise<Shape> {
  if (column.type === 'category') return classShape(column)
  if (column.type !== 'text') return amountShape(column, column.values, pacer)
  const lengths = new Float64Array(column.values.length)
  for (let row = 0; row < lengths.length; row++) lengths[row] = column.values[row]?.length ?? NaN
  const shape = await amountShape(column, lengths, pacer)
  return { ...shape, extent: `${shape.extent} characters` }
}

const known = new WeakMap<Column, Distribution>()

export async function distributionOf(column: Column, pacer: Pacer): Promise<Distribution> {
  if (known.has(column)) return known.get(column)!
  const { present, ...shape } = await shapeOf(column, pacer)
  const absent = columnLength(column) - present
  const share = absent / columnLength(column)
  const missing = `${absent < 1000 ? absent : formatPercent(share)} missing`
  const distribution = {
    ...shape,
    ...(present === 0 && { extent: 'no values' }),
    missing: absent > 0 ? missing : '',
  }
  known.set(column, distribution)
  await pacer.checkpoint()
  return distribution
}
