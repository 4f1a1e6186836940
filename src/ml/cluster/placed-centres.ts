// First centres that were placed by hand.
import { CoppiceError } from '../../core/errors.ts'
import { isRecord, ownValue } from '../../core/json.ts'
import { listWords, plural, quote } from '../../core/words.ts'
import type { Frame } from '../../compute/matrix.ts'
import type { Job } from '../algorithm.ts'
import { featuresOf } from '../prepare/preparation.ts'
import type { Feature } from '../prepare/preparation.ts'
import type { Centres } from './centres.ts'
import type { kMeans, miniBatchKMeans } from './declarations.ts'

// In the frame, where the rows lie within ±1. Farther out, float32 squares could overflow.
const FARTHEST = 1e12

function prepared({ recipe }: Feature, value: number): number {
  return recipe.kind === 'number' ? (value - recipe.offset) / recipe.divisor : value
}

/**
 * In the frame's units. A centre is a list of prepared values, or an object of values in the table's own units, in
 * which a feature that is left out is at its mean.
 */
export function placedCentres(
  algorithm: string,
  { params, preparation, warn }: Job<typeof kMeans | typeof miniBatchKMeans>,
  { offsets, scale }: Frame,
): Centres {
  const { init, centres, nClusters } = params
  if (init !== 'manual') return []
  const features = featuresOf(preparation)
  const refusal = (index: number, problem: string) =>
    new CoppiceError('invalid-parameter', `${algorithm}: item ${index + 1} of centres ${problem}.`)
  const used = Array.from(centres).slice(0, nClusters)
  const placed = used.map((centre, index) => {
    const isList = Array.isArray(centre) && centre.length === features.length
    if (!isList && !isRecord(centre))
      throw refusal(
        index,
        `must be a list of ${plural(features.length, 'number')}, or an object of numbers by feature; got ${quote(centre)}`,
      )
    return Float64Array.from(features, (feature, column) => {
      const value: unknown = isList
        ? centre[column]
        : ownValue(centre as Record<string, unknown>, feature.name)
      if (value === undefined && !isList) return 0
      if (typeof value !== 'number' || !Number.isFinite(value))
        throw refusal(index, `must have a number for ${quote(feature.name)}; got ${quote(value)}`)
      const place = ((isList ? value : prepared(feature, value)) - offsets[column]) * scale
      if (Math.abs(place) > FARTHEST)
        throw refusal(index, `has ${quote(value)} for ${quote(feature.name)}, which is too far from the rows`)
      return place
    })
  })

  const strangers = new Set(used.flatMap((centre) => (isRecord(centre) ? Object.keys(centre) : [])))
  for (const { name } of features) strangers.delete(name)
  if (strangers.size > 0) {
    const names = listWords([...strangers].map(quote), 'and', 4)
    warn({
      code: 'unknown-feature',
      message: `Left out the centres' values of ${names}: there is no such feature.`,
    })
  }
  if (centres.length > nClusters) {
    warn({
      code: 'spare-centres',
      message: `Used the first ${nClusters} of the ${centres.length} centres that were placed.`,
      remedy: { label: `Ask for ${centres.length}`, params: { nClusters: centres.length } },
    })
  }
  return placed
}
