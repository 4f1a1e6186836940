import { eliminate } from './eliminate.ts'
import { constantScale } from './estimate.ts'
import type { Estimate } from './estimate.ts'
import { likelihoodOf } from './likelihood.ts'
import type { Tools } from './likelihood.ts'
import { constantName, PARTS, splitByPart } from './order.ts'

const STEP = 1e-4

export interface Coefficient {
  /** `mean` or `drift`, then `ar1`, `ma1`, `seasonalAr1`, `seasonalMa1` and so on. */
  readonly name: string
  readonly value: number
  /** Null where the likelihood has no clear peak. */
  readonly standardError: number | null
}

/** With standard errors from the curvature of the likelihood at its maximum. */
export async function coefficientsOf(
  values: Float64Array,
  found: Estimate,
  tools: Tools,
): Promise<Coefficient[]> {
  const { order, weights, constant, logLikelihood } = found
  const all = [
    ...(order.constant
      ? [{ name: constantName(order), value: constant, unit: constantScale(values, order).unit }]
      : []),
    ...PARTS.flatMap((part) =>
      weights[part].map((value, at) => ({ name: `${part}${at + 1}`, value, unit: 1 })),
    ),
  ]
  const likelihood = likelihoodOf(values, order, tools)
  /** The second difference along the sum of some axes. */
  async function bend(...axes: number[]): Promise<number> {
    let fall = 2 * logLikelihood
    for (const step of [STEP, -STEP]) {
      await tools.pacer.checkpoint()
      const moved = all.map(({ value, unit }, at) => value + (axes.includes(at) ? step * unit : 0))
      const movedConstant = order.constant ? moved.shift()! : 0
      fall -= likelihood.at({ constant: movedConstant, weights: splitByPart(order, moved) }).logLikelihood
    }
    return fall / (STEP * STEP)
  }

  const size = all.length
  const rows = all.map((_, at) => new Float64Array(2 * size).with(size + at, 1))
  for (let row = 0; row < size; row++) {
    rows[row][row] = await bend(row)
    for (let at = 0; at < row; at++)
      rows[row][at] = rows[at][row] = ((await bend(row, at)) - rows[row][row] - rows[at][at]) / 2
  }
  eliminate(rows)
  const errors = all.map(({ unit }, at) => unit * Math.sqrt(rows[at][size + at]))
  const isPeak = errors.every(Number.isFinite)
  return all.map(({ name, value }, at) => ({ name, value, standardError: isPeak ? errors[at] : null }))
}
