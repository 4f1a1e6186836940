import { formatCount, plural } from '../../../core/words.ts'
import { rowContributions } from '../../../ml/explain/contributions.ts'
import type { Contributions } from '../../../ml/explain/contributions.ts'
import { total } from '../../../ml/metrics/contingency.ts'
import { indexOfLargest } from '../../../ml/prepare/preparation.ts'
import { isNumeric, valueAt } from '../../../table/column.ts'
import type { Column } from '../../../table/column.ts'
import { quantile, sortedPresent } from '../../../table/summary.ts'
import type { Table } from '../../../table/table.ts'
import { DAY_MS } from '../../../table/calendar.ts'
import { axisAround } from '../colouring.ts'
import type { Axis } from '../shapes.ts'
import { viewChoice } from '../source.ts'
import {
  cellText,
  chosenClass,
  contributionsFor,
  labelText,
  MOST_WORDS,
  rowNumberOf,
  rowsUsed,
  wordingOf,
} from './explanation.ts'
import type { Explanation, Look, SampledContributions, Source, Wording } from './explanation.ts'

const MOST_LANES = 10

export interface Swarm {
  readonly axis: Axis
  /** Of the step's table, and what the choice of a row calls each. */
  readonly rows: Int32Array
  readonly names: readonly string[]
  /** `shades` run from 0 for a low value of the column to 1 for a high one, and are NaN where it has no order. */
  readonly lanes: readonly {
    readonly label: string
    readonly x: Float64Array
    readonly shades: Float64Array
    readonly texts: readonly string[]
  }[]
}

export interface Waterfall {
  readonly row: number
  readonly title: string
  readonly axis: Axis
  readonly isShare: boolean
  readonly start: { readonly at: number; readonly figure: string }
  readonly end: { readonly at: number; readonly figure: string }
  readonly steps: readonly {
    readonly label: string
    readonly from: number
    readonly to: number
    readonly figure: string
  }[]
  readonly finding: string
}

export interface ContributionsPanel {
  readonly kind: 'contributions'
  readonly swarm: Swarm
  readonly waterfall: Waterfall
}

export const rowName = (table: Table, row: number) => formatCount(rowNumberOf(table, row))

/** The largest first. */
function rankedTerms({ terms }: Contributions) {
  return terms.columns
    .map(({ name }) => {
      const values = terms.values(name) as Float64Array
      return { name, values, size: values.reduce((sum, value) => sum + Math.abs(value), 0) / values.length }
    })
    .toSorted((a, b) => b.size - a.size)
}

function shadesOf(column: Column | undefined, rows: Int32Array): Float64Array {
  if (!column || !isNumeric(column)) return new Float64Array(rows.length).fill(NaN)
  const values = Float64Array.from(rows, (row) => column.values[row])
  const sorted = sortedPresent(values)
  // A few extreme values would leave all the others one colour.
  const inner = [0.05, 0.95].map((share) => quantile(sorted, share))
  const [low, high] = inner[0] < inner[1] ? inner : [sorted[0], sorted.at(-1)!]
  return values.map((value) => Math.min(Math.max((value - low) / (high - low || 1), 0), 1))
}

function swarmOf(
  table: Table,
  { rows, contributions }: SampledContributions,
  { name, isDate }: Wording,
): Swarm {
  const isShare = contributions.scale === 'probability'
  const [unit, inUnits] = isDate
    ? [1 / DAY_MS, ', in days']
    : [isShare ? 100 : 1, isShare ? ', in points' : '']
  const lanes = rankedTerms(contributions)
    .slice(0, MOST_LANES)
    .map(({ name: label, values }) => {
      const column = table.has(label) ? table.column(label) : undefined
      const texts = Array.from(rows, (row) => (column ? `${label} = ${cellText(column, row)}` : label))
      return { label, x: values.map((value) => unit * value), shades: shadesOf(column, rows), texts }
    })
  const axis = axisAround(
    `effect on the ${name}${inUnits}`,
    Float64Array.from([0, ...lanes.flatMap(({ x }) => [...x])]),
  )
  return { axis, rows, names: Array.from(rows, (row) => rowName(table, row)), lanes }
}

function waterfallOf(
  { model, table, prediction }: Explanation,
  row: number,
  own: Contributions,
  { name, show, showSize, isDate }: Wording,
): Waterfall {
  const terms = rankedTerms(own).filter(({ size }) => size > 0)
  const named = terms
    .slice(0, terms.length > MOST_LANES ? MOST_LANES - 1 : undefined)
    .map(({ name: label, values: [value] }) => ({
      label: table.has(label) ? `${label} = ${cellText(table.column(label), row)}` : label,
      value,
    }))
  const rest = terms.slice(named.length).map(({ values }) => values[0])
  const parts =
    rest.length > 0 ? [...named, { label: plural(rest.length, 'other'), value: total(rest) }] : named
  let reached = own.base
  const steps = parts.map(({ label, value }) => ({
    label,
    from: reached,
    to: (reached += value),
    figure: `${value < 0 ? '−' : '+'}${showSize(Math.abs(value))}`,
  }))
  const [start, end] = [own.base, own.outputs[0]].map((at) => ({ at, figure: show(at) }))
  const { name: target, classes } = model.data.target!
  const actual = classes
    ? labelText(model, valueAt(table.column(target), row)!)
    : cellText(table.column(target), row)
  const predicted = classes
    ? labelText(model, classes[prediction.values[row]])
    : wordingOf(model, 'prediction').show(prediction.values[row])
  const moves = steps.map(({ label, figure }) => `${label}, ${figure}; `).join('')
  return {
    row,
    title: `Row ${rowName(table, row)}: predicted ${predicted}, in fact ${actual}`,
    axis: axisAround(name, Float64Array.from([own.base, ...steps.map(({ to }) => to)]), { isDate }),
    isShare: own.scale === 'probability',
    start,
    end,
    steps,
    finding: `Row ${rowName(table, row)}: the ${name} starts at ${start.figure}; ${moves}and ends at ${end.figure}.`,
  }
}

export async function contributionsLook(source: Source): Promise<Look<ContributionsPanel | undefined>> {
  const { result, view, remember } = source
  const explanation = result.detail!
  const { model, table, misses, usual } = explanation
  if (typeof usual === 'string') {
    return {
      panel: undefined,
      finding: usual,
      caption: 'Trees, forests, boosting and linear models have them. The other views suit any model.',
    }
  }
  const { index, label, choices } = chosenClass(source)
  const sampled =
    index === usual.classIndex
      ? usual
      : ((await remember('contributions', String(index), () =>
          contributionsFor(model, table, index),
        )) as SampledContributions)
  const { rows, contributions } = sampled
  const offered = [...rows, ...misses.map(({ row }) => row)].toSorted(
    (a, b) => rowNumberOf(table, a) - rowNumberOf(table, b),
  )
  const byName = new Map(offered.map((row) => [rowName(table, row), row]))
  const choice = viewChoice(
    view,
    'row',
    'Row',
    [...byName.keys()],
    rowName(table, rows[indexOfLargest([...contributions.outputs])]),
  )
  const row = byName.get(choice.value)!
  const own = await remember('waterfall', `${index} ${row}`, () =>
    rowContributions(model, table.take([row]), { class: label, words: MOST_WORDS }),
  )
  const wording = wordingOf(model, contributions.scale, label)
  const [largest] = rankedTerms(contributions)
  const others = contributions.terms.columns.length - MOST_LANES
  return {
    panel: {
      kind: 'contributions',
      swarm: swarmOf(table, sampled, wording),
      waterfall: waterfallOf(explanation, row, own, wording),
    },
    choices: [...choices, choice],
    finding:
      largest.size > 0
        ? `The ${wording.name} is moved most by ${largest.name}: ${wording.showSize(largest.size)} on average.`
        : `No column moves the ${wording.name}.`,
    caption:
      `A dot for each of ${rowsUsed(explanation, rows.length)}; click one to see how its parts add up. ` +
      `The base is the answer before anything is known of a row.${others > 0 ? ` Not shown: ${plural(others, 'lesser part')}.` : ''}`,
  }
}
