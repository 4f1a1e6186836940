import { extent } from 'd3-array'
import { scaleLinear } from 'd3-scale'
import { formatNumber } from '../core/words.ts'
import type { ScoreScale } from '../notebook/pictures/comparing/board.ts'

export interface ScoreAxis {
  readonly domain: [number, number]
  readonly ticks: readonly number[]
  readonly format: (score: number) => string
  readonly holds: (score: number) => boolean
}

/**
 * Spans the scores, and the baseline only where that leaves their differences visible. A score far worse than
 * guessing is left off the end.
 */
export function scoreAxis(
  scores: readonly number[],
  { baseline, higherIsBetter, isPercent }: ScoreScale,
  tickCount: number,
): ScoreAxis {
  const known = scores.filter(Number.isFinite)
  const gain = (score: number) => (higherIsBetter ? score - baseline : baseline - score)
  const mostGain = Math.max(...known.map(gain))
  const sensible = mostGain > 0 ? known.filter((score) => gain(score) >= -Math.max(mostGain, 0.2)) : known
  const [low = baseline, high = baseline] = extent(sensible)
  const isNear = Math.max(low - baseline, baseline - high) <= (high - low) / 2
  const [from, to] = isNear ? [Math.min(low, baseline), Math.max(high, baseline)] : [low, high]
  const margin = (to - from) * 0.04 || Math.abs(to) * 0.02 || 0.02
  const domain: [number, number] = [from - margin, to + margin]
  return {
    domain,
    ticks: scaleLinear(domain, [0, 1])
      .ticks(tickCount)
      .filter((tick) => !isPercent || (tick >= 0 && tick <= 1)),
    format: (score) => (isPercent ? `${formatNumber(100 * score)}%` : formatNumber(score, 6)),
    holds: (score) => score >= domain[0] && score <= domain[1],
  }
}
