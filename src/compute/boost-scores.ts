import type { Block } from './block.ts'
import { chunksOf } from './workspace.ts'
import type { Chunks, Workspace } from './workspace.ts'

const OPERATIONS_PER_SCORE = 64
const AMOUNT_KINDS = ['squared', 'pinball', 'poisson', 'gamma'] as const

export type BoostLoss =
  | { readonly kind: 'logistic' | 'softmax' }
  | {
      readonly kind: (typeof AMOUNT_KINDS)[number]
      /** The pinball's cost for each unit too high, and too low. */
      readonly over?: number
      readonly under?: number
      /** A power of two that brings gradients near 1. */
      readonly stretch?: number
    }

/** One output's gradient and hessian for each row, as float32 pairs. */
export interface Slopes {
  readonly pairs: Block<Float32Array>
  /** The sums of their sizes. */
  readonly gradientMass: number
  readonly hessianMass: number
  /** What the gradients were multiplied by. */
  readonly stretch: number
}

export interface ScoredRows {
  /** Classes or amounts. */
  readonly targets: Float64Array
  readonly weights?: Float64Array
}

/** What a booster predicts so far for some rows, before any link function, and how wrong that is. */
export class BoostScores {
  readonly rowCount: number
  /** One output after another. */
  readonly scores: Block<Float64Array>
  readonly weights: Block<Float64Array> | undefined
  readonly #space: Workspace
  readonly #loss: BoostLoss
  readonly #outputs: number
  readonly #targets: Block<Float64Array>
  readonly #slopes: Block<Float32Array>
  readonly #sums: Block<Float64Array>
  readonly #chunks: Chunks
  readonly #totalWeight: number

  constructor(
    space: Workspace,
    loss: BoostLoss,
    { targets, weights }: ScoredRows,
    baseline: readonly number[],
  ) {
    const rowCount = (this.rowCount = targets.length)
    const outputs = (this.#outputs = baseline.length)
    this.#space = space
    this.#loss = loss
    this.#chunks = chunksOf(rowCount, OPERATIONS_PER_SCORE * outputs, 8)
    this.#targets = space.copyIn(Float64Array, targets)
    this.#slopes = space.allocate(Float32Array, 2 * outputs * rowCount)
    this.#sums = space.allocate(Float64Array, Math.ceil(rowCount / this.#chunks.grain) * (1 + 2 * outputs))
    this.#totalWeight = weights?.reduce((sum, weight) => sum + weight, 0) ?? rowCount
    this.weights = weights && space.copyIn(Float64Array, weights)
    this.scores = space.allocate(Float64Array, outputs * rowCount)
    baseline.forEach((score, output) => this.scoresOf(output).items.fill(score))
  }

  scoresOf(output: number): Block<Float64Array> {
    return this.scores.part(output * this.rowCount, (output + 1) * this.rowCount)
  }

  /** Works out the slopes at the present scores, and gives the mean loss. */
  async assess(): Promise<number> {
    const loss = this.#loss
    const args = {
      grain: this.#chunks.grain,
      rowCount: this.rowCount,
      outputs: this.#outputs,
      targets: this.#targets,
      isWeighted: Number(this.weights !== undefined),
      weights: this.weights ?? this.#targets,
      scores: this.scores,
      slopes: this.#slopes,
      sums: this.#sums,
    }
    if (loss.kind === 'logistic') await this.#space.spread('logisticSlopes', this.#chunks, args)
    else if (loss.kind === 'softmax') await this.#space.spread('softmaxSlopes', this.#chunks, args)
    else {
      const shape = { over: 0, under: 0, stretch: 1, ...loss, kind: AMOUNT_KINDS.indexOf(loss.kind) }
      await this.#space.spread('amountSlopes', this.#chunks, { ...args, ...shape })
    }
    return this.#total(0) / this.#totalWeight
  }

  /** As `assess` last left them. */
  slopesOf(output: number): Slopes {
    return {
      pairs: this.#slopes.part(2 * output * this.rowCount),
      gradientMass: this.#total(1 + 2 * output),
      hessianMass: this.#total(2 + 2 * output),
      stretch: ('stretch' in this.#loss && this.#loss.stretch) || 1,
    }
  }

  #total(item: number): number {
    const { items } = this.#sums
    let total = 0
    for (let at = item; at < items.length; at += 1 + 2 * this.#outputs) total += items[at]
    return total
  }
}
