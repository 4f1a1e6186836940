// The pictures of generated and drawn points.
import { SHEET } from '../../core/drawn-points.ts'
import { plural } from '../../core/words.ts'
import { isNumeric, numberColumn } from '../../table/column.ts'
import type { NumericColumn } from '../../table/column.ts'
import { labelsOf } from '../../table/labels.ts'
import { Table } from '../../table/table.ts'
import type { Run } from '../run.ts'
import type { Trained } from '../step.ts'
import { axisAround, colouringOf } from './colouring.ts'
import type { Cloud, PictureBase } from './shapes.ts'
import { viewChoice } from './source.ts'
import type { ResultSource } from './source.ts'
import { marginAt } from './margins.ts'
import type { Surface } from './surface.ts'

const BACKDROP_SIDE = 96

export interface GeneratedPicture extends PictureBase {
  readonly kind: 'generated'
  readonly cloud: Cloud
  /** Whether both axes are features, and so share a unit. */
  readonly keepsShape: boolean
}

export function generatedPicture({ result, view }: ResultSource): GeneratedPicture {
  const table = result.outputs.table as Table
  const names = table.data.filter(isNumeric).map(({ name }) => name)
  // A swiss roll shows its spiral from above.
  const usual = names.findLast((name) => name !== 'x1' && name !== 'y') ?? 'y'
  const choices = [viewChoice(view, 'x', 'Across', names), viewChoice(view, 'y', 'Up', names, usual)]
  const [x, y] = choices.map(({ value }) => table.column(value) as NumericColumn)
  const colouring = colouringOf(table.column('y'))
  const classes =
    colouring.kind === 'classes' ? ` in ${plural(colouring.labels.length, 'class', 'classes')}` : ''
  return {
    kind: 'generated',
    finding: `${plural(table.rowCount, 'generated point')}${classes}, with ${x.name} across and ${y.name} up.`,
    choices: names.length > 2 ? choices : [],
    keepsShape: x.name.startsWith('x') && y.name.startsWith('x'),
    cloud: {
      x: x.values,
      y: y.values,
      xAxis: axisAround(x.name, x.values),
      yAxis: axisAround(y.name, y.values),
      colouring,
    },
  }
}

/** The page draws the points from the cell's parameters, so that they follow the pointer without waiting. */
export interface CanvasPicture extends PictureBase {
  readonly kind: 'canvas'
}

export function canvasPicture({ result }: ResultSource): CanvasPicture {
  const { rowCount } = result.outputs.table as Table
  return { kind: 'canvas', finding: `A drawing of ${plural(rowCount, 'labelled point')}.` }
}

/** What a classifier predicts all over the drawing sheet. Nothing, if it learned from other columns than the sheet's. */
export async function backdropOf(run: Run): Promise<Surface | undefined> {
  const trained = run.result?.outputs.model as Trained | undefined
  if (!trained?.model.data.target?.classes || trained.model.data.target.name !== 'y') return undefined
  if (!trained.model.attributes.featureNames.every((name) => name === 'x1' || name === 'x2')) return undefined
  const side = BACKDROP_SIDE
  const along = (name: string, place: (cell: number) => number) =>
    numberColumn(
      name,
      Float64Array.from({ length: side * side }, (_, cell) => place(cell) / side),
    )
  const predicted = await trained.model.predict(
    new Table([
      along('x1', (cell) => SHEET.width * ((cell % side) + 0.5)),
      along('x2', (cell) => SHEET.height * (side - Math.floor(cell / side) - 0.5)),
    ]),
  )
  const { labels } = labelsOf(trained.table.column('y'))
  const values = Float32Array.from(predicted.values('prediction'), (label) => labels.indexOf(label!))
  const probabilities = predicted.data
    .slice(1)
    .filter(isNumeric)
    .map((column) => column.values)
  return {
    side,
    values,
    margins: values.map((_, cell) => (probabilities.length > 0 ? marginAt(probabilities, cell) : 1)),
  }
}
