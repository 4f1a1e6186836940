import type { NetworkParameters } from './network-parameters.ts'
import type { Workspace } from './workspace.ts'

const ITEMS_PER_CHUNK = 8192

/**
 * Moves the parameters one step against the gradients, to which it adds `decay` × weight. Gives the sum of the
 * weights' new squares, which is not finite if anything has overflowed.
 */
export type Optimiser = (gradients: NetworkParameters, rate: number, decay: number) => Promise<number>

export interface AdamSettings {
  readonly beta1: number
  readonly beta2: number
  readonly epsilon: number
}

/** D. Kingma and J. Ba, "Adam: a method for stochastic optimization", 2015, with the bias corrected in the rate. */
export function adam(space: Workspace, parameters: NetworkParameters, settings: AdamSettings): Optimiser {
  const { beta1, beta2, epsilon } = settings
  const { values, weightCount } = parameters
  const count = values.items.length
  const grain = ITEMS_PER_CHUNK
  const [means, meanSquares] = [space.allocate(Float32Array, count), space.allocate(Float32Array, count)]
  const squares = space.allocate(Float64Array, Math.ceil(count / grain))
  let beta1Power = 1
  let beta2Power = 1
  return async (gradients, rate, decay) => {
    beta1Power *= beta1
    beta2Power *= beta2
    await space.spread(
      'adamStep',
      { count, grain },
      {
        values,
        gradients: gradients.values,
        means,
        meanSquares,
        weightCount,
        decay,
        rate: (rate * Math.sqrt(1 - beta2Power)) / (1 - beta1Power),
        beta1,
        beta2,
        epsilon,
        squares,
        grain,
      },
    )
    return squares.items.reduce((sum, part) => sum + part, 0)
  }
}
