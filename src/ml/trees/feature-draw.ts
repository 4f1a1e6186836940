import { sequence } from '../../core/random.ts'
import type { Random } from '../../core/random.ts'

type MaxFeatures = number | 'sqrt' | 'log2' | null

export type FeatureDraw = (varies: (feature: number) => boolean) => Int32Array

export function countToDraw(maxFeatures: MaxFeatures, featureCount: number): number {
  if (maxFeatures === 'sqrt') return Math.floor(Math.sqrt(featureCount))
  if (maxFeatures === 'log2') return Math.max(31 - Math.clz32(featureCount), 1)
  return maxFeatures ?? featureCount
}

/** Draws a node's features without replacement. As in scikit-learn, it draws on until one of them varies. */
export function featureDraw(
  maxFeatures: MaxFeatures,
  featureCount: number,
  random: Random,
): FeatureDraw | undefined {
  const wanted = countToDraw(maxFeatures, featureCount)
  if (wanted >= featureCount) return undefined
  const features = sequence(featureCount)
  return (varies) => {
    let drawn = 0
    let anyVaries = false
    while (drawn < featureCount && (drawn < wanted || !anyVaries)) {
      const position = drawn + random.below(featureCount - drawn)
      const feature = features[position]
      features[position] = features[drawn]
      features[drawn++] = feature
      anyVaries ||= varies(feature)
    }
    return features.subarray(0, drawn)
  }
}
