import { CoppiceError } from '../../core/errors.ts'
import { Pacer } from '../../core/pacer.ts'
import type { Warning } from '../../core/warnings.ts'
import { formatCount, plural, quote } from '../../core/words.ts'
import { isNumeric } from '../../table/column.ts'
import type { NumericColumn } from '../../table/column.ts'
import { correlations, pearson } from '../../table/correlation.ts'
import { holdsClasses } from '../../table/labels.ts'
import { finiteRange } from '../../table/spread.ts'
import type { Table } from '../../table/table.ts'
import { classColouring } from '../pictures/colouring.ts'
import { distributionOf } from '../pictures/distribution.ts'
import type { Distribution } from '../pictures/distribution.ts'
import type { Axis, Cloud, Colouring } from '../pictures/shapes.ts'
import type { StepResult } from '../step.ts'
import type { LookContext } from '../steps/look.ts'
import { drawableColumn, tellingColumns, tooFewColumns } from './columns.ts'
import { asJson, axisOver, chartResult, leftOutWords } from './findings.ts'
import type { Chart } from './findings.ts'
import { pairWords, strongestPairs, strongestWords } from './pairs.ts'

const MOST_COLOURS = 500
const USUAL_PANELS = 4
const MOST_PANELS = 8

export interface ScatterPicture extends Chart {
  readonly kind: 'scatter'
  readonly cloud: Cloud
}

export interface ScatterMatrixPicture extends Chart {
  readonly kind: 'scatterMatrix'
  readonly columns: readonly {
    readonly name: string
    /** Where each row lies along the axis, from 0 to 1. Single precision halves what the page must take in. */
    readonly places: Float32Array
    readonly distribution: Distribution
  }[]
  /** The correlations, row by row. */
  readonly matrix: Float64Array
  readonly colouring?: Colouring
}

function axisOf(column: NumericColumn): Axis {
  const { min, max } = finiteRange(column.values)
  return axisOver(column, min, max)
}

function colouringBy(table: Table, name: string | null): [Colouring | undefined, Warning[]] {
  if (name === null) return [undefined, []]
  const column = table.column(name)
  if (isNumeric(column) && !holdsClasses(column)) {
    const { min, max, count } = finiteRange(column.values)
    const { values, type } = column
    return [
      { kind: 'amounts', name, values, domain: count > 0 ? [min, max] : [0, 0], isDate: type === 'date' },
      [],
    ]
  }
  const colouring = classColouring(column)
  if (colouring.labels.length <= MOST_COLOURS) return [colouring, []]
  const message =
    `${quote(name)} has ${formatCount(colouring.labels.length)} classes, ` +
    `and colour can show at most ${MOST_COLOURS}, so the points are all alike.`
  return [undefined, [{ code: 'too-many-classes', message }]]
}

/** Time goes across, and the target up. */
function axesFor(table: Table, x: string | null, y: string | null): NumericColumn[] {
  const spare = tellingColumns(table, 2, [x, y])
  const isSwapped = spare[0]?.role === 'target' || (spare[1]?.type === 'date' && spare[0].type !== 'date')
  if (y === null ? x === null && isSwapped : isSwapped) spare.reverse()
  const axes = [x, y].flatMap((name) => (name === null ? spare.splice(0, 1) : drawableColumn(table, name)))
  if (axes.length < 2) throw tooFewColumns('A scatter plot', 2, axes.length)
  return axes
}

export function scatter({ params, inputs }: LookContext<'scatter'>): StepResult {
  const table = inputs.table()
  const [x, y] = axesFor(table, params.x, params.y)
  const z = params.z === null ? undefined : drawableColumn(table, params.z)
  const [colouring, warnings] = colouringBy(table, params.colour)
  let points = 0
  for (let row = 0; row < table.rowCount; row++) {
    if (
      Number.isFinite(x.values[row]) &&
      Number.isFinite(y.values[row]) &&
      (!z || Number.isFinite(z.values[row]))
    )
      points++
  }
  const r = pearson(x.values, y.values)
  const leftOut = table.rowCount - points
  const picture: ScatterPicture = {
    kind: 'scatter',
    finding: `${pairWords({ first: x.name, second: y.name, r })}.`,
    caption: `${plural(points, 'point')}, one for each row.${z ? ' Drag to turn them.' : ''}${leftOutWords(leftOut)}`,
    cloud: {
      x: x.values,
      y: y.values,
      xAxis: axisOf(x),
      yAxis: axisOf(y),
      colouring,
      ...(z && { z: z.values, zAxis: axisOf(z) }),
    },
  }
  return chartResult(picture, { x: x.name, y: y.name, points, leftOut, correlation: asJson(r) }, warnings)
}

export async function scatterMatrix({
  params,
  inputs,
  signal,
}: LookContext<'scatterMatrix'>): Promise<StepResult> {
  const table = inputs.table()
  const pacer = new Pacer(signal)
  const asked = params.columns && [...new Set(params.columns)]
  if (asked && asked.length > MOST_PANELS) {
    throw new CoppiceError(
      'limit-exceeded',
      `A scatter matrix shows at most ${MOST_PANELS} columns; got ${formatCount(asked.length)}. Correlation compares more.`,
    )
  }
  const chosen = asked?.map((name) => drawableColumn(table, name)) ?? tellingColumns(table, USUAL_PANELS)
  if (chosen.length < 2) throw tooFewColumns('A scatter matrix', 2, chosen.length)
  const columns = []
  for (const column of chosen) {
    const [low, high] = axisOf(column).domain
    const places = new Float32Array(table.rowCount)
    for (let row = 0; row < places.length; row++) places[row] = (column.values[row] - low) / (high - low)
    columns.push({ name: column.name, places, distribution: await distributionOf(column, pacer) })
  }
  const names = chosen.map(({ name }) => name)
  const matrix = await correlations(
    chosen.map(({ values }) => values),
    'pearson',
    pacer,
  )
  const strongest = strongestPairs(names, matrix, 1).at(0)
  const [colouring, warnings] = colouringBy(table, params.colour)
  const picture: ScatterMatrixPicture = {
    kind: 'scatterMatrix',
    finding: strongestWords(strongest),
    caption: 'Each plot has every row with both values. Its correlation lies across the diagonal from it.',
    columns,
    matrix,
    colouring,
  }
  return chartResult(picture, { columns: names, strongest: strongest ? { ...strongest } : null }, warnings)
}
