// A tour over its points, round by round, beside the curve of its length.
import { formatNumber } from '../../core/words.ts'
import type { TourFrame } from '../steps/tours/reel.ts'
import type { TourDetail } from '../steps/tours/run.ts'
import { pointCloud } from './point-cloud.ts'
import type { Cloud, PictureBase } from './shapes.ts'
import type { ResultSource } from './source.ts'

const WORDS = {
  antColony: { round: 'round', usual: 'mean ant', legs: 'Orange is the scent that the ants follow.' },
  tabu: { round: 'move', usual: 'in hand', legs: 'Orange is the tour in hand, which may get worse.' },
  genetic: { round: 'generation', usual: 'mean', legs: 'Orange legs are those that the population shares.' },
}

export interface TourPicture extends PictureBase {
  readonly kind: 'tour'
  readonly cloud: Cloud
  readonly description: string
  readonly frames: readonly TourFrame[]
  /** What the method calls a round and its usual length, and what its legs mean. */
  readonly words: (typeof WORDS)['tabu']
  readonly baseline: string
  readonly unit: string
}

export async function tourPicture(source: ResultSource<TourDetail>): Promise<TourPicture> {
  const { headline, detail } = source.result
  const { points, settings, tour, frames, unit } = detail!
  const baseline = `Always going to the nearest stop gives ${formatNumber(tour.baseline)}${unit}.`
  return {
    kind: 'tour',
    ...(await pointCloud(source, points)),
    finding: `${headline}. ${baseline}`,
    description: headline,
    frames,
    words: WORDS[settings.method],
    baseline,
    unit,
  }
}
