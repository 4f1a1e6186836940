// Where densities are drawn: the axes that hold them, and the points along them.
import type { Distribution } from '../../../compute/distributions.ts'
import { intervalOf } from '../../../ml/updating/families.ts'
import type { FamilyName } from '../../../ml/updating/options.ts'
import { isShare } from '../../steps/updating/wording.ts'
import type { Axis } from '../shapes.ts'

const STEPS = 80
/** Once the beliefs fill less of the axis than one part in this many, it closes in on them. */
const MOST_ZOOM_OUT = 4

export type Point = readonly [x: number, y: number]
type Range = Axis['domain']

const spread = ([low, high]: Range) =>
  Array.from({ length: STEPS + 1 }, (_, at) => low + ((high - low) * at) / STEPS)

function bulkOf(beliefs: readonly Distribution[], share: number): Range {
  const ends = beliefs.flatMap((belief) => intervalOf(belief, share))
  return [Math.min(...ends), Math.max(...ends)]
}

/** Finely where its mass is, and through `marks`, so that the shaded interval ends on the curve. */
export function densityOver(
  domain: Range,
  distribution: Distribution,
  marks: readonly number[] = [],
): Point[] {
  // At an end of its range a density can be infinite.
  const margin = (domain[1] - domain[0]) / 2000
  const [first, last] = [domain[0] + margin, domain[1] - margin]
  return [...spread([first, last]), ...spread(intervalOf(distribution, 0.9999)), ...marks]
    .filter((x) => x >= first && x <= last)
    .sort((a, b) => a - b)
    .map((x) => [x, distribution.density(x)])
}

/** For the whole replay. A weak prior's tails reach too far to draw, so it goes by the beliefs after a few rows. */
export function wholeRange(
  family: FamilyName,
  prior: Distribution,
  early: readonly Distribution[],
  finals: readonly Distribution[],
): Range {
  // Rare events would lie flat along the bottom.
  if (isShare(family)) return [0, Math.min(3 * bulkOf(finals, 0.99)[1], 1)]
  const marks = [...bulkOf(early, 0.95), ...bulkOf(finals, 0.9999), prior.quantile(0.5)].filter(
    Number.isFinite,
  )
  const [low, high] = [Math.min(...marks), Math.max(...marks)]
  const margin = (high - low) / 10
  // A rate or a spread has no place below 0.
  const floor = prior.below(0) === 0 ? 0 : -Infinity
  return [family === 'gamma-poisson' ? 0 : Math.max(low - margin, floor), high + margin]
}

export function closeIn(whole: Range, beliefs: readonly Distribution[]): Range {
  const [from, to] = bulkOf(beliefs, 0.99)
  const span = MOST_ZOOM_OUT * (to - from)
  if (!(span > 0 && span < whole[1] - whole[0])) return whole
  const low = Math.min(Math.max((from + to - span) / 2, whole[0]), whole[1] - span)
  return [low, low + span]
}

/** The top of the plot. A density's pole is left off it, and a flat one lies low. */
export function tallestOf(
  [low, high]: Range,
  beliefs: readonly Distribution[],
  densities: readonly (readonly Point[])[],
): number {
  const peaks = beliefs.map((belief, at) => {
    const [lower, upper] = intervalOf(belief, 0.5)
    return Math.min(Math.max(...densities[at].map(([, y]) => y)), 3 / (upper - lower))
  })
  return 1.06 * Math.max(...peaks, 3 / (high - low))
}
