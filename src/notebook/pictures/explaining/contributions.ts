import { plural } from '../../../core/words.ts'
import { rowContributions } from '../../../ml/explain/contributions.ts'
import type { Contributions } from '../../../ml/explain/contributions.ts'
import { total } from '../../../ml/metrics/contingency.ts'
import { indexOfLargest } from '../../../ml/prepare/preparation.ts'
import { valueAt } from '../../../table/column.ts'
import { axisAround } from '../colouring.ts'
import type { Axis } from '../shapes.ts'
import { viewChoice } from '../source.ts'
import {
  cellText,
  chosenClass,
  contributionsFor,
  labelText,
  MOST_WORDS,
  rowName,
  rowNumberOf,
  rowsUsed,
  wordingOf,
} from './explanation.ts'
import type { Explanation, Look, SampledContributions, Source, Wording } from './explanation.ts'
import { MOST_LANES, rankedTerms, swarmOf } from './swarm.ts'
import type { Swarm } from './swarm.ts'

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
  const swarm = await remember('swarm', String(index), () => swarmOf(explanation, sampled, wording))
  const [largest] = swarm.lanes
  const others = contributions.terms.columns.length - swarm.lanes.length
  return {
    panel: {
      kind: 'contributions',
      swarm,
      waterfall: waterfallOf(explanation, row, own, wording),
    },
    choices: [...choices, choice],
    finding:
      largest.size > 0
        ? `The ${wording.name} is moved most by ${largest.label}: ${wording.showSize(largest.size)} on average.`
        : `No column moves the ${wording.name}.`,
    caption:
      `A dot for each of ${rowsUsed(explanation, rows.length)}; click one to see how its parts add up. ` +
      `The base is the answer before anything is known of a row.${others > 0 ? ` Not shown: ${plural(others, 'other part')}.` : ''}`,
  }
}
