// Chooses an order by AIC. It always tries next an order that is nearest the best so far, so a search that runs out of
// work is a stepwise one, and one that does not is exhaustive. Work is counted, not timed, to give the same answer anywhere.
import { estimate, startFromData } from './estimate.ts'
import type { Estimate, Start } from './estimate.ts'
import type { Tools } from './likelihood.ts'
import { coefficientCount, PARTS } from './order.ts'
import type { ArimaOrder } from './order.ts'

const MOST_WORK = 7e8
// A costly series has a larger budget, rather than no choice.
const [FEWEST_TRIED, MOST_WORK_FOR_FEWEST] = [5, 3 * MOST_WORK]
// Where a fit is this cheap, it is repeated from other starts, as the likelihood can have several peaks.
const CHEAP_FIT = MOST_WORK / 100

export interface Search {
  /** The lowest AIC first. */
  readonly tried: readonly Estimate[]
  readonly candidateCount: number
  readonly progress: number
  /** Whether the winner has had its final fit. */
  readonly isOver: boolean
}

const distance = (one: ArimaOrder, other: ArimaOrder) =>
  PARTS.reduce(
    (sum, part) => sum + Math.abs(one[part] - other[part]),
    Number(one.constant !== other.constant),
  )

const byAic = (one: Estimate, other: Estimate) => one.aic - other.aic || 0

/** The airline model, with an AR term in place of each difference that is not taken. */
function usualOrder(order: ArimaOrder): ArimaOrder {
  const { differences, seasonalDifferences: seasonalMa } = order
  return { ...order, ar: Number(differences === 0), ma: 1, seasonalAr: 1 - seasonalMa, seasonalMa }
}

async function fitOrder(values: Float64Array, order: ArimaOrder, tried: readonly Estimate[], tools: Tools) {
  // From the peak of a model that it contains, an order can only do better.
  const contained = tried.filter((other) => PARTS.every((part) => other.order[part] <= order[part]))
  const inner =
    contained.toSorted((one, other) => other.logLikelihood - one.logLikelihood).at(0) ?? tried.at(0)
  const starts: Start[] = [...(inner ? [inner] : []), startFromData(values, order)]
  if (!inner && order.ar > 0) starts.push({ partials: {} })
  const fits: Estimate[] = []
  for (const start of starts) {
    if (fits.length === 0 || fits[0].work < CHEAP_FIT)
      fits.push(await estimate(values, order, start, 'rough', tools))
  }
  return { ...fits.toSorted(byAic)[0], work: fits.reduce((sum, { work }) => sum + work, 0) }
}

export async function searchOrders(
  values: Float64Array,
  candidates: readonly ArimaOrder[],
  tools: Tools,
  onProgress?: (search: Search) => Promise<void>,
): Promise<Search> {
  const left = [...candidates]
  const candidateCount = left.length
  let tried: Estimate[] = []
  let [work, progress] = [0, 0]
  while (progress < 1) {
    const best = tried.at(0)?.order ?? usualOrder(left[0])
    left.sort(
      (one, other) =>
        distance(one, best) - distance(other, best) || coefficientCount(one) - coefficientCount(other),
    )
    const fitted = await fitOrder(values, left.shift()!, tried, tools)
    work += fitted.work
    tried = [...tried, fitted].sort(byAic)
    const spent = Math.min(
      work / MOST_WORK,
      Math.max(tried.length / FEWEST_TRIED, work / MOST_WORK_FOR_FEWEST),
    )
    progress = Math.min(Math.max(tried.length / candidateCount, spent), 1)
    await onProgress?.({ tried, candidateCount, progress, isOver: false })
  }
  const [winner, ...others] = tried
  const polished = await estimate(values, winner.order, winner, 'fine', tools)
  return { tried: [[polished, winner].sort(byAic)[0], ...others], candidateCount, progress: 1, isOver: true }
}
