// One weighted sum, learned a row at a time. The rates and L2 follow L. Bottou, "Stochastic gradient descent tricks",
// 2012, and L1 is the cumulative penalty of Y. Tsuruoka, J. Tsujii and S. Ananiadou, 2009, as in scikit-learn.
import type { RowLoss, OnlineParams } from './losses.ts'
import type { Row } from './rows.ts'

const LEAST_SCALE = 1e-9
const [ADAPTIVE_DIVISOR, LEAST_ADAPTIVE_RATE] = [5, 1e-6]

export interface MachineSettings {
  readonly params: OnlineParams
  readonly loss: RowLoss
  readonly featureCount: number
  /** The share of each step that the intercept takes. */
  readonly interceptPace: number
}

export class Machine {
  intercept = 0
  /** The mean of the loss and the penalty in each finished pass. */
  readonly objectives: number[] = []
  isSettled = false
  readonly #settings: MachineSettings
  readonly #l1: number
  readonly #l2: number
  /** The coefficients are these times `#scale`, so that shrinking them all takes one product. */
  readonly #weights: Float64Array
  #scale = 1
  /** How much L1 penalty any coefficient could have had by now, and how much each has had. */
  #due = 0
  readonly #paid: Float64Array
  /** Over the features of the latest row that moved the coefficients, which for dense rows is all of them. */
  #squares = 0
  #sizes = 0
  #objectiveSum = 0
  #bestObjective = Infinity
  #idlePasses = 0
  #slowdown = 1

  constructor(settings: MachineSettings) {
    const { penalty, alpha, l1Ratio } = settings.params
    this.#settings = settings
    this.#l1 = alpha * { l1: 1, l2: 0, elasticnet: l1Ratio, none: 0 }[penalty]
    this.#l2 = alpha * { l1: 0, l2: 1, elasticnet: 1 - l1Ratio, none: 0 }[penalty]
    this.#weights = new Float64Array(settings.featureCount)
    this.#paid = new Float64Array(this.#l1 > 0 ? settings.featureCount : 0)
  }

  coefficients(): Float64Array {
    const scale = this.#scale
    return this.#weights.map((weight) => weight * scale)
  }

  score({ values, columns, firstValue, firstColumn, length }: Row): number {
    const weights = this.#weights
    let sum = 0
    for (let at = 0; at < length; at++) sum += weights[columns[firstColumn + at]] * values[firstValue + at]
    return sum * this.#scale + this.intercept
  }

  /** One step on a row whose score is known. */
  learn(row: Row, score: number, target: number, weight: number, scheduledRate: number): void {
    const { loss, interceptPace } = this.#settings
    const rate = scheduledRate / this.#slowdown
    this.#objectiveSum += loss.value(score, target) + (this.#l2 * this.#squares) / 2 + this.#l1 * this.#sizes
    const step = -rate * loss.slope(score, target) * weight
    this.#shrink(Math.max(0, 1 - rate * this.#l2))
    if (step !== 0) this.#add(row, step)
    this.intercept += step * interceptPace
    if (this.#l1 > 0) this.#truncate(row, rate * this.#l1)
  }

  endPass(rowCount: number): void {
    const { tol, nIterNoChange, learningRate, eta0 } = this.#settings.params
    const objective = this.#objectiveSum / rowCount
    this.#objectiveSum = 0
    this.objectives.push(objective)
    this.#idlePasses = tol !== null && objective > this.#bestObjective - tol ? this.#idlePasses + 1 : 0
    this.#bestObjective = Math.min(this.#bestObjective, objective)
    if (this.#idlePasses < nIterNoChange) return
    this.#idlePasses = 0
    if (learningRate === 'adaptive' && eta0 / this.#slowdown > LEAST_ADAPTIVE_RATE)
      this.#slowdown *= ADAPTIVE_DIVISOR
    else this.isSettled = true
  }

  #shrink(factor: number): void {
    this.#scale *= factor
    this.#squares *= factor * factor
    this.#sizes *= factor
    if (this.#scale >= LEAST_SCALE) return
    this.#weights.set(this.coefficients())
    this.#scale = 1
  }

  #add({ values, columns, firstValue, firstColumn, length }: Row, step: number): void {
    const weights = this.#weights
    const scale = this.#scale
    const factor = step / scale
    let squares = 0
    let sizes = 0
    for (let at = 0; at < length; at++) {
      const weight = (weights[columns[firstColumn + at]] += values[firstValue + at] * factor)
      squares += weight * weight
      sizes += Math.abs(weight)
    }
    this.#squares = squares * scale * scale
    this.#sizes = sizes * scale
  }

  /** Moves the row's coefficients towards zero by the penalty that they still owe, but not past it. */
  #truncate({ columns, firstColumn, length }: Row, penalty: number): void {
    const weights = this.#weights
    const paid = this.#paid
    const scale = this.#scale
    const due = (this.#due += penalty)
    for (let at = 0; at < length; at++) {
      const feature = columns[firstColumn + at]
      const before = weights[feature]
      if (before > 0) weights[feature] = Math.max(0, before - (due + paid[feature]) / scale)
      else if (before < 0) weights[feature] = Math.min(0, before + (due - paid[feature]) / scale)
      paid[feature] += scale * (weights[feature] - before)
    }
  }
}
