import { roundUp } from './block.ts'
import type { Block } from './block.ts'
import { matrixRow } from './matrix.ts'
import type { Matrix } from './matrix.ts'
import type { Workspace } from './workspace.ts'

const ROWS_PER_CHECKPOINT = 256

/** A dense layer, as plain data. */
export interface Layer {
  readonly inputs: number
  readonly units: number
  /** The weight from input i to unit u is at i × `units` + u. */
  readonly weights: Float32Array
  readonly biases: Float32Array
}

/** A network's weights and biases, or their gradients, in one block, so that an optimiser needs no layers. */
export class NetworkParameters {
  /** All the weights, then all the biases, padded with zeros. */
  readonly values: Block<Float32Array>
  readonly weightCount: number
  readonly layers: readonly { readonly weights: Matrix; readonly biases: Block<Float32Array> }[]
  readonly #space: Workspace

  /** Zeros, in the shape of the given layers. */
  constructor(space: Workspace, shapes: readonly Pick<Layer, 'inputs' | 'units'>[]) {
    const padded = shapes.map(({ inputs, units }) => {
      const stride = roundUp(units, 4)
      return { rows: inputs, columns: units, stride, length: roundUp(inputs, 8) * stride }
    })
    this.#space = space
    this.weightCount = padded.reduce((sum, { length }) => sum + length, 0)
    const biasCount = padded.reduce((sum, { stride }) => sum + stride, 0)
    this.values = space.allocate(Float32Array, this.weightCount + biasCount)
    let weightsAt = 0
    let biasesAt = this.weightCount
    this.layers = padded.map(({ length, ...shape }) => {
      const values = this.values.part(weightsAt, weightsAt + length)
      const biases = this.values.part(biasesAt, biasesAt + shape.columns)
      weightsAt += length
      biasesAt += shape.stride
      return { weights: { ...shape, values }, biases }
    })
  }

  static async of(space: Workspace, layers: readonly Layer[]): Promise<NetworkParameters> {
    const parameters = new NetworkParameters(space, layers)
    for (const [index, { inputs, units, weights, biases }] of layers.entries()) {
      const layer = parameters.layers[index]
      for (let input = 0; input < inputs; input++) {
        matrixRow(layer.weights, input).set(weights.subarray(input * units, (input + 1) * units))
        if (input % ROWS_PER_CHECKPOINT === 0) await space.pacer.checkpoint()
      }
      layer.biases.items.set(biases)
    }
    return parameters
  }

  async copyOut(): Promise<Layer[]> {
    const copies: Layer[] = []
    for (const layer of this.layers) {
      const { rows: inputs, columns: units } = layer.weights
      const weights = new Float32Array(inputs * units)
      for (let input = 0; input < inputs; input++) {
        weights.set(matrixRow(layer.weights, input), input * units)
        if (input % ROWS_PER_CHECKPOINT === 0) await this.#space.pacer.checkpoint()
      }
      copies.push({ inputs, units, weights, biases: layer.biases.items.slice() })
    }
    return copies
  }
}
