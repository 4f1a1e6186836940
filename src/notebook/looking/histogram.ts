import { Pacer } from '../../core/pacer.ts'
import { inSlices } from '../../core/slices.ts'
import { formatCount, formatPercent, plural } from '../../core/words.ts'
import { sortedInSlices } from '../../table/sorted-values.ts'
import { binCountBy, binEdges, binOf, finitePart } from '../../table/spread.ts'
import { quantile } from '../../table/summary.ts'
import type { Axis } from '../pictures/shapes.ts'
import type { StepResult } from '../step.ts'
import { MOST_BINS } from '../steps/look.ts'
import type { LookContext } from '../steps/look.ts'
import { chosenAmount } from './columns.ts'
import { axisOver, chartResult, formatValue, leftOutWords } from './findings.ts'
import type { MarkedChart } from './findings.ts'
import { groupRows, oneGroup } from './groups.ts'
import type { Group } from './groups.ts'

const MOST_GROUPS = 10

export interface HistogramPicture extends MarkedChart {
  readonly kind: 'histogram'
  readonly axis: Axis
  readonly edges: readonly number[]
  readonly edgeTexts: readonly string[]
  readonly totals: readonly number[]
  readonly by: string | null
  /** With each one's rows in every bin. */
  readonly groups: readonly (Group & { readonly counts: readonly number[] })[]
}

export async function histogram({ params, inputs, signal }: LookContext<'histogram'>): Promise<StepResult> {
  const { rule, bins, by } = params
  const table = inputs.table()
  const pacer = new Pacer(signal)
  const column = chosenAmount('A histogram', table, params.column)
  const sorted = finitePart(await sortedInSlices(column.values, pacer))
  const [min, median, max] = [0, 0.5, 1].map((share) => quantile(sorted, share))
  const wanted = bins === 'rule' ? binCountBy(rule, sorted) : bins
  const edges = binEdges(min, max, Math.min(wanted, MOST_BINS))
  const { groups, groupOf } =
    by === null
      ? oneGroup(column.name, table.rowCount)
      : await groupRows(table.column(by), MOST_GROUPS, pacer)

  const totals = edges.slice(1).map(() => 0)
  const counts = groups.map(() => [...totals])
  const markOfRow = new Int32Array(table.rowCount)
  await inSlices(pacer, table.rowCount, (from, to) => {
    for (let row = from; row < to; row++) {
      const bin = binOf(edges, column.values[row])
      markOfRow[row] = bin
      if (bin < 0) continue
      totals[bin]++
      counts[groupOf[row]][bin]++
    }
  })

  const show = (value: number) => formatValue(column, value, edges[1] - edges[0])
  const fullest = totals.indexOf(Math.max(...totals))
  const leftOut = table.rowCount - sorted.length
  const picture: HistogramPicture = {
    kind: 'histogram',
    finding:
      min === max
        ? `${column.name} is always ${show(min)}.`
        : `${column.name} runs from ${show(min)} to ${show(max)}, with median ${show(median)}. The fullest bin, ` +
          `${show(edges[fullest])} to ${show(edges[fullest + 1])}, holds ${formatPercent(totals[fullest] / sorted.length)}.`,
    caption: `${plural(sorted.length, 'row')} in ${plural(totals.length, 'bin')}.${leftOutWords(leftOut)}`,
    axis: axisOver(column, edges[0], edges.at(-1)!),
    edges,
    edgeTexts: edges.map(show),
    markOfRow,
    markWords: totals.map(
      (_, bin) => `where ${column.name} is from ${show(edges[bin])} to ${show(edges[bin + 1])}`,
    ),
    totals,
    by,
    groups: groups.map((group, index) => ({ ...group, counts: counts[index] })),
  }
  const tooMany = {
    code: 'too-many-bins',
    message: `The rule asks for ${formatCount(wanted)} bins, as a few values lie far from the rest. There are ${formatCount(totals.length)} instead.`,
    remedy: { label: "Use Sturges' rule", params: { rule: 'sturges' } },
  }
  const byGroup = picture.groups.map((group) => ({ label: group.label, counts: group.counts }))
  return chartResult(
    picture,
    { column: column.name, edges, counts: totals, leftOut, ...(by !== null && { groups: byGroup }) },
    wanted > MOST_BINS ? [tooMany] : [],
  )
}
