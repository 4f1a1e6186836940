// The mean squared error of a line through two columns, as a landscape over its slope and intercept.
import { CoppiceError } from '../../../core/errors.ts'
import { sumOf } from '../../../core/vectors.ts'
import { formatNumber, quote } from '../../../core/words.ts'
import { planePoints } from '../../../ml/plane/points.ts'
import type { Coordinate } from '../../../ml/plane/points.ts'
import { holdsClasses } from '../../../table/labels.ts'
import { isConstant, summarise } from '../../../table/summary.ts'
import type { Table } from '../../../table/table.ts'
import type { RaceParams } from './declaration.ts'
import type { Landscape } from './landscapes.ts'

/** Beyond this, or below its inverse, the networks' float32 rules cannot square a slope of the loss. */
const WIDEST_SCALE = 1e9

function spreadOf(column: Coordinate, standardise: boolean) {
  const { name, values } = column
  if (isConstant(column))
    throw new CoppiceError(
      'invalid-data',
      `A line needs columns that vary, but ${quote(name)} is always ${formatNumber(column.min)}.`,
    )
  const { mean, variance } = summarise(values)
  const deviation = Math.sqrt(variance)
  const scores = values.map((value) => (value - mean) / deviation)
  if (standardise) return { scores, mean: 0, deviation: 1 }
  if (Math.abs(mean) + deviation < WIDEST_SCALE && deviation > 1 / WIDEST_SCALE)
    return { scores, mean, deviation }
  throw new CoppiceError(
    'invalid-data',
    `${quote(name)} runs from ${formatNumber(column.min)} to ${formatNumber(column.max)}, too extreme a scale to race on. Standardise the columns.`,
  )
}

export function lineLandscape(table: Table, params: RaceParams): Landscape {
  const target = table.columns.find(
    ({ name, role, type }) => role === 'target' && type === 'number' && name !== params.x,
  )
  const isAmount = target && !holdsClasses(table.column(target.name))
  const points = planePoints('A line', table, { x: params.x, y: params.y ?? (isAmount ? target.name : null) })
  const [x, y] = [points.x, points.y].map((column) => spreadOf(column, params.standardise))
  const meanOf = (valueAt: (across: number, up: number) => number) =>
    sumOf(x.scores.map((across, row) => valueAt(across, y.scores[row]))) / x.scores.length
  const correlation = meanOf((across, up) => across * up)
  const unit = y.deviation / x.deviation
  const slope = correlation * unit
  const intercept = y.mean - slope * x.mean
  const lowest = y.deviation ** 2 * meanOf((across, up) => (up - correlation * across) ** 2)
  // Far enough for the map to hold the valley, along which the line pivots about the mean row.
  const reach = y.deviation + unit * Math.abs(x.mean)
  const [across, up] = [points.x, points.y].map(({ name }) => quote(name))
  const line = `${formatNumber(slope)} × ${across} ${intercept < 0 ? '−' : '+'} ${formatNumber(Math.abs(intercept))}`
  return {
    label: 'Line',
    variables: ['slope', 'intercept'],
    // The sum over the rows, in closed form, so that a step costs the same for any table.
    formula: `${lowest} + ${x.deviation ** 2} * (slope - (${slope}))^2 + (intercept + (${x.mean}) * slope - (${y.mean}))^2`,
    region: [slope - 2.2 * unit, slope + 1.6 * unit, intercept - 2 * reach, intercept + 1.8 * reach],
    start: [slope - 1.6 * unit, intercept + (x.mean < 0 ? 1 : -1) * reach],
    lowest,
    about: `The height is a line's mean squared error, least for ${up} = ${line}${params.standardise ? ', in standard units' : ''}.`,
    warnings: points.warnings,
  }
}
