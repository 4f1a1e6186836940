// What any supervised model predicts: a surface over two of its input columns, or a curve over one.
import type { Prediction } from '../../ml/algorithm.ts'
import type { Features } from '../../ml/prepare/preparation.ts'
import { targetColouring } from './colouring.ts'
import { inputPlane } from './column-plane.ts'
import type { InputPlane, PlaneOptions } from './column-plane.ts'
import { marginAt } from './margins.ts'
import type { Axis, Cloud, Colouring, FittedCurve, PictureBase } from './shapes.ts'
import type { ModelSource } from './source.ts'

const WIDE_COLUMNS = 100
const CURVE_POINTS = 400

/** A square grid over the plane's axes, row by row from the top left. */
export interface Surface {
  readonly side: number
  /** The index of the predicted class's colour, or the predicted amount. */
  readonly values: Float32Array
  /** For classes, how far the likeliest leads the next: 0 on a boundary, 1 when certain. */
  readonly margins?: Float32Array
  /** What the `score` option gives, for contours. */
  readonly scores?: Float32Array
}

/** It has a `surface` or a `curve`. */
export interface SurfaceParts extends PictureBase {
  readonly cloud: Cloud & { readonly colouring: Colouring }
  readonly surface?: Surface
  readonly curve?: FittedCurve
  readonly description: string
  readonly caption?: string
}

export interface SurfacePicture extends SurfaceParts {
  readonly kind: 'surface'
}

type Extra<Value> = (
  features: Features,
  prediction: Prediction,
) => Value | undefined | Promise<Value | undefined>

export interface SurfaceOptions extends PlaneOptions {
  /** Bounds for each point of a curve. */
  readonly band?: Extra<FittedCurve['band']>
  /** A number for each cell of a surface. */
  readonly score?: Extra<ArrayLike<number>>
  /** Cells along each side of the surface, for a model that predicts slowly or has fine detail. */
  readonly side?: number
  /** Changes the axes, to show more of the plane than the rows cover. */
  readonly reframe?: (cloud: Cloud) => Cloud
}

function placeAlong({ domain: [low, high] }: Axis, share: number): number {
  return low + (high - low) * share
}

async function predictAt({ model, pacer }: ModelSource, plane: InputPlane, x: Float64Array, y = x) {
  const features = await plane.featuresAt(x, y)
  return { features, prediction: await model.predictPrepared(features, { signal: pacer.signal }) }
}

async function surfaceOn(source: ModelSource, plane: InputPlane, options: SurfaceOptions): Promise<Surface> {
  const { recipes } = source.model.data.preparation
  const { side = recipes.length > WIDE_COLUMNS || recipes.some(({ kind }) => kind === 'text') ? 48 : 80 } =
    options
  const { xAxis, yAxis } = plane.cloud
  const grid = new Float64Array(side * side)
  const { features, prediction } = await predictAt(
    source,
    plane,
    grid.map((_, cell) => placeAlong(xAxis, ((cell % side) + 0.5) / side)),
    grid.map((_, cell) => placeAlong(yAxis, 1 - (Math.floor(cell / side) + 0.5) / side)),
  )
  const scored = await options.score?.(features, prediction)
  const surface = {
    side,
    values: new Float32Array(prediction.values),
    scores: scored && new Float32Array(scored),
  }
  const { classColours } = await targetColouring(source)
  if (classColours.length === 0) return surface
  const perClass = prediction.probabilities ?? prediction.scores
  return {
    ...surface,
    values: surface.values.map((index) => classColours[index]),
    margins: surface.values.map((_, cell) => (perClass ? marginAt(perClass, cell) : 1)),
  }
}

/** Places along an axis, with NaN wherever a line should not join one to the next. */
function curvePlaces(axis: Axis): Float64Array {
  const { categories, missingBelow = -Infinity } = axis
  if (categories) return Float64Array.from(categories.flatMap((_, code) => [code - 0.42, code + 0.42, NaN]))
  const places = Array.from({ length: CURVE_POINTS + 1 }, (_, point) =>
    placeAlong(axis, point / CURVE_POINTS),
  )
  const present = places.findIndex((place) => place >= missingBelow)
  return Float64Array.from(present > 0 ? places.toSpliced(present, 0, NaN) : places)
}

function heightsOf({ probabilities, values }: Prediction): ArrayLike<number> {
  return probabilities?.length === 2 ? probabilities[1] : values
}

async function curveOn(
  source: ModelSource,
  plane: InputPlane,
  { band }: SurfaceOptions,
): Promise<FittedCurve> {
  const { xAxis } = plane.cloud
  const x = curvePlaces(xAxis)
  const { features, prediction } = await predictAt(
    source,
    plane,
    x.map((place) => (Number.isNaN(place) ? placeAlong(xAxis, 0) : place)),
  )
  return { x, y: heightsOf(prediction), band: await band?.(features, prediction) }
}

/** What a family's own picture starts from; see docs/architecture.md. */
export async function surfaceParts(
  source: ModelSource,
  options: SurfaceOptions = {},
): Promise<{ parts: SurfaceParts; plane: InputPlane }> {
  const { description, data } = source.model
  const { plane: given, choices } = await inputPlane(source, options)
  const plane = { ...given, cloud: options.reframe?.(given.cloud) ?? given.cloud }
  const { colouring } = await targetColouring(source)
  const { xAxis, yAxis, showsTarget } = plane.cloud
  let { mark } = plane.cloud
  if (mark && showsTarget) {
    const { prediction } = await predictAt(source, plane, Float64Array.of(mark[0]))
    mark = [mark[0], heightsOf(prediction)[0]]
  }
  const isCurve = showsTarget && [undefined, 2].includes(data.target?.classes?.length)
  const over = showsTarget ? xAxis.label : `${xAxis.label} and ${yAxis.label}`
  const parts = {
    finding: `What the model predicts for ${colouring.name} over ${over}: ${description}.`,
    choices,
    cloud: { ...plane.cloud, colouring, mark },
    ...(isCurve
      ? { curve: await curveOn(source, plane, options) }
      : { surface: await surfaceOn(source, plane, options) }),
    description,
    caption: plane.held,
  }
  return { parts, plane }
}

export async function surfacePicture(source: ModelSource): Promise<SurfacePicture> {
  return { ...(await surfaceParts(source)).parts, kind: 'surface' }
}
