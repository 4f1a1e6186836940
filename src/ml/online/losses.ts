// What one row costs, given its score. A class is +1 or −1.
import type { ParamValues } from '../../core/params.ts'
import type { Maths } from '../../table/formula/values.ts'
import type { OnlineDeclaration } from './declarations.ts'

export type OnlineParams = ParamValues<OnlineDeclaration['params']>

export interface RowLoss {
  value(score: number, target: number): number
  /** Along the score. */
  slope(score: number, target: number): number
}

const square = (value: number) => value * value

/** A loss that depends only on score × class. */
function ofMargin(value: (margin: number) => number, slope: (margin: number) => number): RowLoss {
  return { value: (score, side) => value(score * side), slope: (score, side) => side * slope(score * side) }
}

/** A loss that depends only on how far the score is from the target. */
function ofDistance(value: (distance: number) => number, slope: (distance: number) => number): RowLoss {
  return {
    value: (score, target) => value(Math.abs(score - target)),
    slope: (score, target) => Math.sign(score - target) * slope(Math.abs(score - target)),
  }
}

function hinge(corner: number): RowLoss {
  return ofMargin(
    (margin) => Math.max(corner - margin, 0),
    (margin) => (margin <= corner ? -1 : 0),
  )
}

export function lossNamed(name: OnlineParams['loss'], epsilon: number, { exp, log1p }: Maths): RowLoss {
  const losses = {
    hinge: hinge(1),
    perceptron: hinge(0),
    squared_hinge: ofMargin(
      (margin) => square(Math.max(1 - margin, 0)),
      (margin) => -2 * Math.max(1 - margin, 0),
    ),
    modified_huber: ofMargin(
      (margin) => (margin < -1 ? -4 * margin : square(Math.max(1 - margin, 0))),
      (margin) => -2 * Math.min(Math.max(1 - margin, 0), 2),
    ),
    log_loss: ofMargin(
      (margin) => Math.max(-margin, 0) + log1p(exp(-Math.abs(margin))),
      (margin) => -1 / (1 + exp(margin)),
    ),
    squared_error: ofDistance(
      (distance) => square(distance) / 2,
      (distance) => distance,
    ),
    huber: ofDistance(
      (distance) => (distance <= epsilon ? square(distance) / 2 : epsilon * (distance - epsilon / 2)),
      (distance) => Math.min(distance, epsilon),
    ),
    epsilon_insensitive: ofDistance(
      (distance) => Math.max(distance - epsilon, 0),
      (distance) => Number(distance > epsilon),
    ),
    squared_epsilon_insensitive: ofDistance(
      (distance) => square(Math.max(distance - epsilon, 0)),
      (distance) => 2 * Math.max(distance - epsilon, 0),
    ),
  }
  return losses[name]
}
