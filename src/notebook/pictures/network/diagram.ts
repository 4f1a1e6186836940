// A network as columns of units: what each gives over the picture's plane, and the weights between them.
import { dot } from '../../../core/vectors.ts'
import { Workspace } from '../../../compute/workspace.ts'
import type { Layer } from '../../../compute/network-parameters.ts'
import { responsesTo } from '../../../ml/neural/responses.ts'
import { applyPreparation } from '../../../ml/prepare/apply-preparation.ts'
import { featuresOf } from '../../../ml/prepare/preparation.ts'
import { targetColouring } from '../colouring.ts'
import { rankColumns } from '../column-plane.ts'
import type { InputPlane } from '../column-plane.ts'
import type { Ink } from '../row-card.ts'
import type { Axis } from '../shapes.ts'
import type { ImageInput } from './image-input.ts'
import type { NetworkSource } from './picture.ts'

export { imageInput } from './image-input.ts'

const MOST_INPUTS = 12
const MOST_UNITS = 64
const MOST_OUTPUTS = 16
const MAP_SIDE = 32
const FULL_DEVIATIONS = 2.5
// With as many features as a text has, a finer map would take longer than an epoch.
const MOST_MAP_CELLS = 2 ** 21

export interface Unit {
  readonly label: string
  /** Over the plane, row by row from the top left. An output's is a probability or an amount; any other's is from −1 to 1. */
  readonly map: Float32Array
  /** The least and the most that it gives on the plane. */
  readonly range: readonly [low: number, high: number]
  /** From each shown unit of the column before. */
  readonly weights: Float32Array
  readonly bias?: number
  /** What it gives for the row in hand. */
  readonly value?: number
  /** The colour of an output's class. */
  readonly paint?: number
  /** Its weight on each pixel, times the pixel's spread, from −1 to 1. */
  readonly template?: Float32Array
}

export interface UnitColumn {
  /** With those that are not among `units`. */
  readonly count: number
  readonly units: readonly Unit[]
  /** The size of weight that is drawn thickest. It is of the latest frame, so that edges grow in a replay. */
  readonly fullWeight: number
}

export interface Diagram {
  /** The inputs, the hidden layers and the outputs. Pixels are not listed as units. */
  readonly columns: readonly UnitColumn[]
  /** A map is this wide, and is a square, or one row if the plane is a line. */
  readonly mapSide: number
  readonly image?: Ink & Pick<ImageInput, 'truth' | 'isDrawn'>
  /** Whether the row in hand is the reader's own. */
  readonly isTried: boolean
}

const firstOf = (count: number, most: number) =>
  Array.from({ length: Math.min(count, most) }, (_, index) => index)
const largestOf = (values: readonly number[]) =>
  values.reduce((most, value) => Math.max(most, Math.abs(value)), 0)

/** Among many features, those of the most telling columns, and of one column's terms or categories, the most heeded. */
async function shownInputs(source: NetworkSource): Promise<{ index: number; label: string }[]> {
  const { preparation, state } = source.latest.data
  const features = featuresOf(preparation).map(({ name, source: column }, index) => ({
    index,
    label: name,
    column,
  }))
  if (features.length <= MOST_INPUTS) return features
  const ranking = await source.remember('ranking', '', () => rankColumns(source))
  const ranks = new Map(ranking.map((name, rank) => [name, rank]))
  const { weights, units } = state.layers[0]
  const strengths = features.map(({ index }) => {
    const outgoing = weights.subarray(index * units, (index + 1) * units)
    return dot(outgoing, outgoing)
  })
  const rankOf = (column: string) => ranks.get(column) ?? ranks.size
  return features
    .toSorted((a, b) => rankOf(a.column) - rankOf(b.column) || strengths[b.index] - strengths[a.index])
    .slice(0, MOST_INPUTS)
}

function gridOn(plane: InputPlane, side: number) {
  const { xAxis, yAxis, showsTarget } = plane.cloud
  const along = ({ domain: [low, high] }: Axis, cell: number) => low + ((high - low) * (cell + 0.5)) / side
  const cells = new Float64Array(showsTarget ? side : side * side)
  return plane.featuresAt(
    cells.map((_, cell) => along(xAxis, cell % side)),
    cells.map((_, cell) => along(yAxis, side - 1 - Math.floor(cell / side))),
  )
}

function weightsInto({ weights, units }: Layer, unit: number, from: readonly number[]): number[] {
  return from.map((input) => weights[input * units + unit])
}

function templateOf({ weights, units }: Layer, unit: number, { spreads }: ImageInput): Float32Array {
  const effects = spreads.map((spread, pixel) => spread * weights[pixel * units + unit])
  // Not the largest, as a few outliers would wash out the rest.
  const full = FULL_DEVIATIONS * Math.sqrt(dot(effects, effects) / effects.length) || 1
  return new Float32Array(effects.map((effect) => Math.min(Math.max(effect / full, -1), 1)))
}

async function outputsOf(source: NetworkSource): Promise<Pick<Unit, 'label' | 'paint'>[]> {
  const { colouring, classColours } = await targetColouring(source)
  if (colouring.kind === 'amounts') return [{ label: colouring.name }]
  return classColours
    .slice(Number(classColours.length === 2))
    .map((paint) => ({ label: colouring.labels[paint], paint }))
}

export async function diagramOf(
  source: NetworkSource,
  plane: InputPlane,
  image?: ImageInput,
): Promise<Diagram> {
  const { model, latest, tried, pacer } = source
  const { state, preparation } = model.data
  const { layers } = state
  const inputs = image ? [] : await shownInputs(source)
  const outputs = await outputsOf(source)
  const shown = [
    inputs.map(({ index }) => index),
    ...layers.map(({ units }, index) =>
      firstOf(units, index < layers.length - 1 ? MOST_UNITS : MOST_OUTPUTS),
    ),
  ]
  const mapSide = Math.max(Math.min(MAP_SIDE, Math.floor(Math.sqrt(MOST_MAP_CELLS / layers[0].inputs))), 4)
  const grid = await gridOn(plane, mapSide)
  const row = image?.row ?? tried
  const point = row && (await applyPreparation(preparation, row, { pacer, warn: () => {} }))
  const isBounded = state.activation === 'tanh' || state.activation === 'logistic'

  const columns = await Workspace.within({ signal: pacer.signal }, async (space) => {
    const onPlane = await responsesTo(grid, state, space)
    const atRow = point && (await responsesTo(point, state, space))
    function unitAt(depth: number, unit: number, place: number): Unit {
      const responses = onPlane(depth, unit)
      const range = [Math.min(...responses), Math.max(...responses)] as const
      const isOutput = depth === layers.length
      const full = isOutput || (isBounded && depth > 0) ? 1 : largestOf(range) || 1
      const common = {
        range,
        map: new Float32Array(responses.map((value) => value / full)),
        value: atRow?.(depth, unit)[0],
      }
      if (depth === 0) return { ...common, label: inputs[place].label, weights: new Float32Array(0) }
      const layer = layers[depth - 1]
      return {
        ...common,
        ...(isOutput ? outputs[unit] : { label: `Layer ${depth}, unit ${unit + 1}` }),
        weights: Float32Array.from(weightsInto(layer, unit, shown[depth - 1])),
        bias: layer.biases[unit],
        template: image && depth === 1 ? templateOf(layer, unit, image) : undefined,
      }
    }
    return shown.map((units, depth) => {
      const trained = depth > 0 && latest.data.state.layers[depth - 1]
      return {
        count: trained ? trained.units : layers[0].inputs,
        units: units.map((unit, place) => unitAt(depth, unit, place)),
        fullWeight:
          (trained && largestOf(units.flatMap((unit) => weightsInto(trained, unit, shown[depth - 1])))) || 1,
      }
    })
  })
  return {
    columns,
    mapSide,
    image: image && { side: image.side, ink: image.ink, truth: image.truth, isDrawn: image.isDrawn },
    isTried: tried !== undefined,
  }
}
