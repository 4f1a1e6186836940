import { formatNumber } from '../../../core/words.ts'
import { partialDependence } from '../../../ml/explain/dependence.ts'
import type { Dependence } from '../../../ml/explain/dependence.ts'
import { indexOfLargest } from '../../../ml/prepare/preparation.ts'
import { formatDate, isMissingAt, isNumeric } from '../../../table/column.ts'
import { spacedRows } from '../../../table/spaced-rows.ts'
import { shortened } from '../../looking/groups.ts'
import { axisAround } from '../colouring.ts'
import type { Axis } from '../shapes.ts'
import { viewChoice } from '../source.ts'
import { chosenClass, rowsUsed, wordingOf } from './explanation.ts'
import type { Look, Source } from './explanation.ts'

const MOST_ROWS = 200
const MOST_LINES = 80
const [STEPS, MOST_CATEGORIES] = [40, 12]

export interface DependencePanel {
  readonly kind: 'dependence'
  readonly xAxis: Axis
  readonly yAxis: Axis
  readonly isShare: boolean
  readonly x: readonly number[]
  readonly average: readonly number[]
  /** `at` is the row's own value, where that is on the axis. */
  readonly lines: readonly { readonly row: number; readonly y: Float64Array; readonly at?: number }[]
}

export async function dependenceLook(source: Source): Promise<Look<DependencePanel | undefined>> {
  const explanation = source.result.detail!
  const { model, table, importances } = explanation
  const rows = spacedRows(table.rowCount, MOST_ROWS)
  const canVary = (name: string) =>
    table.column(name).type !== 'text' && rows.some((row) => !isMissingAt(table.column(name), row))
  const options = importances.columns.map(({ column }) => column).filter(canVary)
  if (options.length === 0) {
    const finding = `There is no range of values of ${importances.columns[0].column} to draw a curve over.`
    return {
      panel: undefined,
      finding,
      caption: 'That takes numbers, dates or categories, and not free text.',
    }
  }
  const choice = viewChoice(source.view, 'column', 'Column', options)
  const { label, choices } = chosenClass(source)
  const column = table.column(choice.value)
  const gridResolution = isNumeric(column) ? STEPS : MOST_CATEGORIES
  const { values, average, individual, scale } = await source.remember<Dependence>(
    'dependence',
    JSON.stringify([column.name, label]),
    () => partialDependence(model, table.take(rows), { column: column.name, class: label, gridResolution }),
  )

  const { name, show, isDate } = wordingOf(model, scale, label)
  const showValue = (value: number) =>
    column.type === 'date' ? formatDate(Math.round(value)).slice(0, 10) : formatNumber(value)
  const names = values.map((value) => (typeof value === 'string' ? shortened(value) : showValue(value)))
  const x = values.map((value, step) => (typeof value === 'string' ? step : value))
  const xAxis: Axis = isNumeric(column)
    ? axisAround(column.name, Float64Array.from(x), { isDate: column.type === 'date' })
    : { label: column.name, domain: [-0.5, x.length - 0.5], categories: names }
  const lines = Array.from(spacedRows(rows.length, MOST_LINES), (place) => {
    const own = isNumeric(column) ? column.values[rows[place]] : NaN
    return {
      row: rows[place],
      y: individual[place].slice(),
      ...(own >= x[0] && own <= x.at(-1)! && { at: own }),
    }
  })
  const heights = Float64Array.from([...average, ...lines.flatMap(({ y }) => [...y])])
  const [low, high] = [indexOfLargest(average.map((mean) => -mean)), indexOfLargest(average)]
  const [first, second] = [low, high]
    .toSorted((a, b) => a - b)
    .map((step) => `${show(average[step])} at ${names[step]}`)
  const isShare = scale === 'probability' || scale === 'vote'
  return {
    panel: {
      kind: 'dependence',
      xAxis,
      yAxis: axisAround(name, isShare ? Float64Array.of(0, 1) : heights, { isDate }),
      isShare,
      x,
      average,
      lines,
    },
    choices: [choice, ...choices],
    finding:
      show(average[low]) === show(average[high])
        ? `On average, ${column.name} does not move the ${name}.`
        : `With ${column.name}, the average ${name} goes from ${first} to ${second}.`,
    caption:
      `Each thin line is a row with only that column changed, and the bold line is the mean of ${rowsUsed(explanation, rows.length)}. ` +
      (values.length === MOST_CATEGORIES && !isNumeric(column)
        ? `These are its ${MOST_CATEGORIES} commonest values. `
        : '') +
      'This is what the model does, which need not be cause and effect.',
  }
}
