import { formatNumber } from '../../../core/words.ts'
import { families } from '../../../ml/updating/families.ts'
import type { Belief } from '../../../ml/updating/families.ts'
import type { FamilyName } from '../../../ml/updating/options.ts'
import type { UpdatingDetail } from '../../steps/updating/run.ts'
import { formatLevel, isShare, writerFor } from '../../steps/updating/wording.ts'

const MOST_LISTED_PARAMETERS = 6

function lawOf(family: FamilyName, belief: Belief): string {
  const shown = belief
    .slice(0, MOST_LISTED_PARAMETERS)
    .map((value) => formatNumber(value).replaceAll(',', ''))
  return `${families[family].law}(${shown.join(', ')}${belief.length > shown.length ? ', …' : ''})`
}

/** How far the likeliest of the other groups is from the baseline, after the last row. */
function differenceWords({ history, estimates, level }: UpdatingDetail, quantity: number): string {
  const { family, groups, baseline, quantities } = history
  const [best] = estimates
    .filter((one) => one.quantity === quantities[quantity] && one.difference !== undefined)
    .sort((a, b) => b.chanceHighest! - a.chanceHighest!)
  const figures = [best.difference!, best.differenceLow!, best.differenceHigh!]
  const [middle, low, high] = figures
    .map(writerFor(family, figures[1], figures[2]))
    .map((text) => text.replace('%', ''))
  const unit = isShare(family) ? ' percentage points' : ''
  return `From ${groups[baseline]} to ${best.group} it changes by about ${middle}${unit} (${formatLevel(level)} interval ${low} to ${high}).`
}

export function captionAt(frame: number, detail: UpdatingDetail, quantity: number): string {
  const { family, groups, moments } = detail.history
  const [prior, now] = [0, frame].map((at) => lawOf(family, moments[at].beliefs[0]))
  if (groups.length === 1 && frame > 0) return `The prior ${prior} has become ${now}.`
  const difference = frame === moments.length - 1 ? `${differenceWords(detail, quantity)} ` : ''
  return `${difference}The prior ${prior} is dashed.`
}
