// What a booster minimises, and the constant that it starts from.
import { CoppiceError } from '../../core/errors.ts'
import { portableLog, sequence } from '../../core/random.ts'
import { formatNumber, plural } from '../../core/words.ts'
import type { BoostLoss, ScoredRows } from '../../compute/boost-scores.ts'
import { centredFrame } from '../../compute/matrix.ts'
import { quantile, summarise } from '../../table/summary.ts'

export type AmountLoss = 'squared_error' | 'absolute_error' | 'quantile' | 'poisson' | 'gamma'

export interface Objective {
  readonly loss: BoostLoss
  /** The best constant score for each output. */
  baseline(rows: ScoredRows): number[]
  /** For a loss without curvature: the quantile of its rows' residuals that a leaf takes. */
  readonly leafQuantile?: number
}

function meanOf({ targets, weights }: ScoredRows): number {
  const total = weights?.reduce((sum, weight) => sum + weight, 0) ?? targets.length
  return targets.reduce((sum, target, row) => sum + target * (weights?.[row] ?? 1), 0) / total
}

/** Interpolated without weights. With them, the first value at which the share is reached. */
export function quantileOf({ targets, weights }: ScoredRows, share: number): number {
  if (!weights) return quantile(targets.toSorted(), share)
  const order = sequence(targets.length).toSorted(
    (a, b) => targets[a] - targets[b] || weights[a] - weights[b],
  )
  const wanted = share * order.reduce((sum, row) => sum + weights[row], 0)
  let at = 0
  for (let reached = weights[order[0]]; reached < wanted && at + 1 < order.length;)
    reached += weights[order[++at]]
  return targets[order[at]]
}

function safeLog(value: number): number {
  return portableLog(Math.max(value, Number.EPSILON))
}

export function classObjective(classCount: number): Objective {
  function baseline({ targets, weights }: ScoredRows): number[] {
    const totals = new Float64Array(Math.max(classCount, 2))
    for (let row = 0; row < targets.length; row++) totals[targets[row]] += weights?.[row] ?? 1
    const all = totals.reduce((sum, total) => sum + total)
    const logs = Array.from(totals, (total) => safeLog(total / all))
    const centre = logs.reduce((sum, log) => sum + log) / logs.length
    return classCount > 2 ? logs.map((log) => log - centre) : [logs[1] - logs[0]]
  }
  return { loss: { kind: classCount > 2 ? 'softmax' : 'logistic' }, baseline }
}

function checkPositive(loss: 'poisson' | 'gamma', targets: Float64Array): void {
  const wrong = targets.filter((target) => target < 0 || (target === 0 && loss === 'gamma'))
  if (wrong.length === 0 && targets.some((target) => target > 0)) return
  const need = loss === 'gamma' ? 'targets above 0' : 'targets of 0 or more, and some above 0'
  const found =
    wrong.length > 0
      ? `but that fails in ${plural(wrong.length, 'row')}, as with ${formatNumber(wrong[0])}`
      : 'but all are 0'
  throw new CoppiceError('invalid-data', `The ${loss} loss needs ${need}, ${found}. Use "squared_error".`)
}

export function amountObjective(loss: AmountLoss, share: number, targets: Float64Array): Objective {
  if (loss === 'squared_error') {
    const stretch = centredFrame([summarise(targets)]).scale
    return { loss: { kind: 'squared', stretch }, baseline: (rows) => [meanOf(rows)] }
  }
  if (loss === 'poisson' || loss === 'gamma') {
    checkPositive(loss, targets)
    return { loss: { kind: loss }, baseline: (rows) => [portableLog(meanOf(rows) || Number.EPSILON)] }
  }
  const [leafQuantile, over, under] = loss === 'quantile' ? [share, 1 - share, share] : [0.5, 1, 1]
  return {
    loss: { kind: 'pinball', over, under },
    baseline: (rows) => [quantileOf(rows, leafQuantile)],
    leafQuantile,
  }
}
