import type { Block } from './block.ts'
import { dropoutMask } from './dropout.ts'
import type { Dropout } from './dropout.ts'
import { loadAllKernels } from './engine.ts'
import { Multiplier, shapeOf, transposed } from './gemm.ts'
import type { Operand } from './gemm.ts'
import { allocateMatrix } from './matrix.ts'
import type { Matrix } from './matrix.ts'
import type { NetworkParameters } from './network-parameters.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

// As numbered in assembly/lib/activation.ts, with about how many operations each takes.
export const ACTIVATIONS = {
  identity: { code: 0, cost: 2 },
  relu: { code: 1, cost: 2 },
  tanh: { code: 2, cost: 24 },
  logistic: { code: 3, cost: 24 },
  gelu: { code: 4, cost: 32 },
}
// GELU's slopes are always kept, so its code tells `applySlopes` to take them as they are.
const KEPT_SLOPES = ACTIVATIONS.gelu.code

const LEAST_SIDE_TO_ROUND = 48
const LEAST_PRODUCTS_TO_ROUND = 2 ** 22

export type Activation = keyof typeof ACTIVATIONS

/** Some rows' way through a network. */
export interface Batch {
  /** Their numbers in the data. */
  readonly rows: Block<Int32Array>
  /** The inputs, then each layer's results. The last layer's have no activation. */
  readonly values: readonly Matrix[]
  readonly outputs: Matrix
  /** Each hidden layer's slopes, where they cannot be found from its results: with GELU or dropout. */
  readonly slopes?: readonly Matrix[]
}

/** Room for a batch's deltas or values: a matrix of `rows` rows for each layer. */
export function allocatePerLayer(space: Workspace, parameters: NetworkParameters, rows: number): Matrix[] {
  return parameters.layers.map(({ weights }) => allocateMatrix(space, rows, weights.columns))
}

/** Runs batches of up to `capacity` rows of `data` through a network, forwards and backwards. */
export class NetworkPass {
  readonly capacity: number
  readonly #space: Workspace
  readonly #data: Matrix
  readonly #parameters: NetworkParameters
  readonly #activations: readonly Activation[]
  readonly #multiplier: Multiplier
  readonly #rows: Block<Int32Array>
  readonly #values: readonly Matrix[]
  readonly #mayRound: boolean
  #rounded: typeof import('./rounded-gemm.ts') | undefined
  #slopes: readonly Matrix[] | undefined

  constructor(
    space: Workspace,
    data: Matrix,
    parameters: NetworkParameters,
    /** One for all the hidden layers, or one for each. */
    activation: Activation | readonly Activation[],
    capacity: number,
    /** Lets large products come from 16-bit integers. Gradient descent's own noise is far greater than their rounding. */
    mayRound = false,
  ) {
    this.#mayRound = mayRound
    this.capacity = capacity
    this.#space = space
    this.#data = data
    this.#parameters = parameters
    this.#activations = typeof activation === 'string' ? parameters.layers.map(() => activation) : activation
    this.#multiplier = new Multiplier(space)
    this.#rows = space.allocate(Int32Array, capacity)
    this.#values = [
      allocateMatrix(space, capacity, data.columns),
      ...allocatePerLayer(space, parameters, capacity),
    ]
  }

  async #multiply(left: Operand, right: Operand, out: Matrix): Promise<void> {
    const [rows, depth] = shapeOf(left)
    const pays =
      Math.min(rows, depth, out.columns) >= LEAST_SIDE_TO_ROUND &&
      rows * depth * out.columns >= LEAST_PRODUCTS_TO_ROUND
    if (!this.#mayRound || !pays) return this.#multiplier.multiply(left, right, out)
    this.#rounded ??= await import('./rounded-gemm.ts')
    return this.#rounded.multiplyRounded(this.#space, left, right, out)
  }

  /** The batch is valid until the next call. */
  async forward(rowNumbers: Int32Array, dropout?: Dropout): Promise<Batch> {
    const count = rowNumbers.length
    const rows = this.#rows.part(0, count)
    rows.items.set(rowNumbers)
    const values = this.#values.map((matrix) => ({ ...matrix, rows: count }))
    const { values: data, stride } = this.#data
    await this.#space.spread('gatherBatch', chunksOf(count, 16 * stride), {
      data,
      stride,
      rows,
      batch: values[0].values,
    })

    const { layers } = this.#parameters
    const slopes =
      dropout || this.#activations.includes('gelu')
        ? (this.#slopes ??= allocatePerLayer(this.#space, this.#parameters, this.capacity))
        : undefined
    if (slopes) await loadAllKernels()
    for (const [index, { weights, biases }] of layers.entries()) {
      const out = values[index + 1]
      const isHidden = index < layers.length - 1
      const { code, cost } = ACTIVATIONS[isHidden ? this.#activations[index] : 'identity']
      const chunks = chunksOf(count, cost * out.stride)
      const args = { values: out.values, columns: out.columns, stride: out.stride, biases, activation: code }
      await this.#multiply(values[index], weights, out)
      if (slopes && isHidden) {
        const keeping = { ...args, slopes: slopes[index].values }
        await this.#space.spread('activateKeepingSlopes', chunks, keeping)
        if (dropout)
          await this.#space.spread('dropUnits', chunks, { ...keeping, ...dropoutMask(dropout, index) })
      } else await this.#space.spread('activateRows', chunks, args)
    }
    return { rows, values, outputs: values[layers.length], slopes }
  }

  /** Back-propagation. The last of `deltas` holds the loss's slope along the outputs; the others are overwritten. */
  async backward(
    { values, slopes }: Batch,
    deltas: readonly Matrix[],
    gradients: NetworkParameters,
  ): Promise<void> {
    const { rows } = values[0]
    for (let index = deltas.length - 1; index >= 0; index--) {
      const delta = { ...deltas[index], rows }
      const { weights, biases } = gradients.layers[index]
      await this.#multiply(transposed(values[index]), delta, weights)
      await this.#space.spread('sumColumns', chunksOf(delta.stride, 2 * rows, 4), {
        values: delta.values,
        rows,
        stride: delta.stride,
        sums: biases,
      })
      if (index === 0) return

      const earlier = deltas[index - 1]
      await this.#multiply(delta, transposed(this.#parameters.layers[index].weights), earlier)
      await this.#space.spread('applySlopes', chunksOf(rows, 2 * earlier.stride), {
        values: (slopes?.[index - 1] ?? values[index]).values,
        deltas: earlier.values,
        stride: earlier.stride,
        activation: slopes ? KEPT_SLOPES : ACTIVATIONS[this.#activations[index - 1]].code,
      })
    }
  }
}
