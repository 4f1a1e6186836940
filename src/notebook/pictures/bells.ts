// Naive Bayes without text: its surface, with the bell curve that it has fitted to each class along each axis.
import type { InputPlane } from './column-plane.ts'
import { targetColouring } from './colouring.ts'
import type { ModelSource } from './source.ts'
import { surfaceParts } from './surface.ts'
import type { SurfaceParts } from './surface.ts'

const POINTS = 160
const MOST_CLASSES = 12
const HAVE_BELLS = ['GaussianNB', 'NaiveBayes']

export interface AxisBells {
  readonly along: 'x' | 'y'
  readonly places: Float64Array
  /** Of equal area within the picture. The highest reaches 1. */
  readonly curves: readonly { readonly paint: number; readonly heights: Float64Array }[]
}

export interface BellsPicture extends SurfaceParts {
  readonly kind: 'bells'
  readonly bells: readonly AxisBells[]
}

/** A score is a sum over the columns, so along one of them it is that column's log density plus a constant. */
async function bellsAlong(along: 'x' | 'y', plane: InputPlane, source: ModelSource): Promise<AxisBells[]> {
  const { model, pacer } = source
  const { xAxis, yAxis } = plane.cloud
  const [axis, other] = along === 'x' ? [xAxis, yAxis] : [yAxis, xAxis]
  const isAmount = model.data.preparation.recipes.some(
    ({ kind, column }) => kind === 'number' && column === axis.label,
  )
  if (!isAmount || axis.categories) return []
  const [low, high] = [axis.missingBelow ?? axis.domain[0], axis.domain[1]]
  const places = Float64Array.from(
    { length: POINTS },
    (_, point) => low + ((high - low) * (point + 0.5)) / POINTS,
  )
  const held = places.map(() => (other.domain[0] + other.domain[1]) / 2)
  const features = await (along === 'x' ? plane.featuresAt(places, held) : plane.featuresAt(held, places))
  const { scores } = await model.predictPrepared(features, { signal: pacer.signal })
  const densities = scores!.map((own) => {
    const peak = Math.max(...own)
    const heights = own.map((score) => Math.exp(score - peak))
    const area = heights.reduce((sum, height) => sum + height, 0)
    return heights.map((height) => height / area)
  })
  const highest = Math.max(...densities.map((own) => Math.max(...own)))
  const { classColours } = await targetColouring(source)
  const curves = densities.map((own, index) => ({
    paint: classColours[index],
    heights: own.map((density) => density / highest),
  }))
  return [{ along, places, curves }]
}

export async function bellsPicture(source: ModelSource): Promise<BellsPicture> {
  const { algorithm, target, preparation } = source.model.data
  const { parts, plane } = await surfaceParts(source)
  const hasBells =
    HAVE_BELLS.includes(algorithm) &&
    target!.classes!.length <= MOST_CLASSES &&
    preparation.mixers.length === 0
  const bells = hasBells
    ? [...(await bellsAlong('x', plane, source)), ...(await bellsAlong('y', plane, source))]
    : []
  const words = bells.length > 0 && 'The curves along the edges are what it has learned of each class.'
  return { ...parts, kind: 'bells', bells, caption: [words, parts.caption].filter(Boolean).join(' ') }
}
