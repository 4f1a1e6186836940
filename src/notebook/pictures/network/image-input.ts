// The picture that a network of pixels is looking at: a drawing, the tried row, or a training row.
import { applyPreparation } from '../../../ml/prepare/apply-preparation.ts'
import { featuresOf, readFeature } from '../../../ml/prepare/preparation.ts'
import { textAt } from '../../../table/column.ts'
import { pixelColumns } from '../../../table/pixels.ts'
import { spacedRows } from '../../../table/spaced-rows.ts'
import { summarise } from '../../../table/summary.ts'
import type { Table } from '../../../table/table.ts'
import type { Ink } from '../row-card.ts'
import { rowFrom } from '../tried-row.ts'
import { inkOf, readStrokes, usualHand } from './handwriting.ts'
import type { NetworkSource } from './picture.ts'

const ROWS_TO_STUDY = 300
// A large prime, so that the next example is of another class even in a sorted table.
const EXAMPLE_STRIDE = 7919

export interface ImageInput extends Ink {
  readonly row: Table
  readonly isDrawn: boolean
  /** The target of a training row. */
  readonly truth?: string
  /** Each prepared pixel's standard deviation. */
  readonly spreads: readonly number[]
}

async function studyPixels({ model, table, pacer }: NetworkSource) {
  const { preparation } = model.data
  const pixels = pixelColumns(preparation.recipes.map(({ column }) => table.column(column)))
  const features = pixels ? featuresOf(preparation) : []
  if (pixels?.names.length !== features.length || features.some(({ name }, at) => name !== pixels.names[at]))
    return undefined
  const { names, side } = pixels
  const some = table.take(spacedRows(table.rowCount, ROWS_TO_STUDY))
  const columns = names.map((name) => some.values(name) as Float64Array)
  const blank = Math.min(...columns.map((values) => summarise(values).min).filter(Number.isFinite))
  const depth =
    Math.max(...columns.map((values) => summarise(values).max).filter(Number.isFinite)) - blank || 1
  const inkFor = (value: unknown) => Math.min(Math.max((Number(value) - blank) / depth || 0, 0), 1)
  const pictures = Array.from({ length: some.rowCount }, (_, row) =>
    columns.map((values) => inkFor(values[row])),
  )
  const prepared = await applyPreparation(preparation, some, { pacer, warn: () => {} })
  const spreads = names.map((_, pixel) => Math.sqrt(summarise(readFeature(prepared, pixel)).variance))
  return { names, side, blank, depth, inkFor, spreads, hand: usualHand(pictures, side) }
}

/** Nothing, unless the features are the pixels of a square. */
export async function imageInput(source: NetworkSource): Promise<ImageInput | undefined> {
  const { model, table, tried, view, remember } = source
  const pixels = await remember('pixels', '', () => studyPixels(source))
  if (!pixels) return undefined
  const { names, side, blank, depth, inkFor, spreads, hand } = pixels
  const strokes = readStrokes(view.strokes)
  if (strokes) {
    const ink = inkOf(strokes, side, hand)
    const values = Object.fromEntries(names.map((name, pixel) => [name, blank + depth * ink[pixel]]))
    return { side, ink, spreads, row: rowFrom(model, table, values), isDrawn: true }
  }
  const example = Number.isSafeInteger(view.example) ? Math.abs(Number(view.example)) : 0
  const row = tried ?? table.take([(example * EXAMPLE_STRIDE) % table.rowCount])
  const ink = Float32Array.from(names, (name) => inkFor(row.values(name)[0]))
  const truth = tried ? undefined : (textAt(row.column(model.data.target!.name), 0) ?? undefined)
  return { side, ink, spreads, row, isDrawn: false, truth }
}
