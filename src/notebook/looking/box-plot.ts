import { Pacer } from '../../core/pacer.ts'
import { plural } from '../../core/words.ts'
import { firstWhere } from '../../table/sorted-values.ts'
import { finiteRange, spreadOf, within } from '../../table/spread.ts'
import type { Axis } from '../pictures/shapes.ts'
import type { StepResult } from '../step.ts'
import type { LookContext } from '../steps/look.ts'
import { chosenAmount } from './columns.ts'
import { axisOver, chartResult, formatValue, leftOutWords } from './findings.ts'
import type { MarkedChart } from './findings.ts'
import { groupMarks, groupRows, oneGroup, sortedByGroup } from './groups.ts'
import type { Group } from './groups.ts'

const MOST_GROUPS = 30
// About one for each pixel of the axis.
const DOT_PLACES = 1000

export interface Box extends Group {
  /** The lower whisker, the three quartiles and the upper whisker. */
  readonly marks: readonly number[]
  /** Outliers that would fall on the same spot share a dot. */
  readonly dots: readonly number[]
  readonly words: string
}

export interface BoxPicture extends MarkedChart {
  readonly kind: 'boxes'
  readonly axis: Axis
  readonly boxes: readonly Box[]
}

function spacedOut(sorted: Float64Array, gap: number): number[] {
  const dots = []
  for (let at = 0; at < sorted.length;) {
    const dot = sorted[at]
    dots.push(dot)
    at = firstWhere(sorted, (value) => value > dot + gap)
  }
  return dots
}

function figuresOf(sorted: Float64Array) {
  const { q1, median, q3, lowerFence, upperFence, outliers } = spreadOf(sorted)
  const inside = within(sorted, lowerFence, upperFence)
  const [lowerWhisker, upperWhisker] = [Math.min(inside[0], q1), Math.max(inside.at(-1)!, q3)]
  return { rows: sorted.length, lowerWhisker, q1, median, q3, upperWhisker, outliers }
}

export async function boxPlot({ params, inputs, signal }: LookContext<'boxPlot'>): Promise<StepResult> {
  const table = inputs.table()
  const pacer = new Pacer(signal)
  const column = chosenAmount('A box plot', table, params.column)
  const { min, max, count } = finiteRange(column.values)
  const grouping =
    params.by === null
      ? oneGroup('All rows', table.rowCount)
      : await groupRows(table.column(params.by), MOST_GROUPS, pacer)
  const parts = (await sortedByGroup(column.values, grouping, pacer))
    .map((sorted, index) => ({ ...grouping.groups[index], index, sorted, figures: figuresOf(sorted) }))
    .filter(({ sorted }) => sorted.length > 0)

  const show = (value: number) => formatValue(column, value, (max - min) / 10 || Infinity)
  const boxes = parts.map(({ label, colour, sorted, figures }): Box => {
    const { rows, lowerWhisker, q1, median, q3, upperWhisker, outliers } = figures
    const below = sorted.subarray(
      0,
      firstWhere(sorted, (value) => value >= lowerWhisker),
    )
    const above = sorted.subarray(firstWhere(sorted, (value) => value > upperWhisker))
    return {
      label,
      colour,
      rows,
      marks: [lowerWhisker, q1, median, q3, upperWhisker],
      dots: [below, above].flatMap((tail) => spacedOut(tail, (max - min) / DOT_PLACES)),
      words: `median ${show(median)}, middle half from ${show(q1)} to ${show(q3)}, ${plural(outliers, 'outlier')} in ${plural(rows, 'row')}`,
    }
  })
  const ranked = parts
    .filter(({ colour }) => colour >= 0)
    .toSorted((a, b) => b.figures.median - a.figures.median)
  const named = ({ label, figures }: (typeof parts)[number]) => `${label} (${show(figures.median)})`
  const compared = () =>
    ranked[0].figures.median === ranked.at(-1)!.figures.median
      ? `The median of ${column.name} is ${show(ranked[0].figures.median)} for each ${params.by} shown.`
      : `The median of ${column.name} is highest for ${named(ranked[0])} and lowest for ${named(ranked.at(-1)!)}.`
  const subject = params.by === null ? column.name : `${column.name} for ${boxes[0].label}`
  const leftOut = table.rowCount - count
  const picture: BoxPicture = {
    kind: 'boxes',
    finding: ranked.length > 1 ? compared() : `${subject}: ${boxes[0].words}.`,
    caption: `A box holds the middle half; dots lie over 1.5 box lengths beyond it.${leftOutWords(leftOut)}`,
    axis: axisOver(column, min, max),
    boxes,
    ...groupMarks(
      grouping,
      parts.map(({ index }) => index),
      params.by,
      column.values,
    ),
  }
  return chartResult(picture, {
    column: column.name,
    boxes: parts.map(({ label, figures }) => ({ label, ...figures })),
    leftOut,
  })
}
