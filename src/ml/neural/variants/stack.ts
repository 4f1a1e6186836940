// Dense layers, ready to be trained or to be run over a table.
import { sequence } from '../../../core/random.ts'
import type { Matrix } from '../../../compute/matrix.ts'
import { NetworkParameters } from '../../../compute/network-parameters.ts'
import type { Layer } from '../../../compute/network-parameters.ts'
import { allocatePerLayer, NetworkPass } from '../../../compute/network-pass.ts'
import type { Activation, Batch } from '../../../compute/network-pass.ts'
import { batchesOf } from '../../../compute/network-trainer.ts'
import { Workspace } from '../../../compute/workspace.ts'
import { finite } from '../network.ts'
import type { Trainable } from './epochs.ts'

const ROWS_PER_BATCH = 512

export interface StackPlan {
  readonly layers: readonly Layer[]
  readonly activation: Activation | readonly Activation[]
}

export interface Stack extends Trainable {
  forward(rows: Int32Array): Promise<Batch>
  /** Where the loss's slopes along the outputs go, before `backward` turns them into gradients. */
  readonly slopes: Matrix
  backward(batch: Batch): Promise<void>
}

export async function trainableStack(
  space: Workspace,
  data: Matrix,
  { layers, activation }: StackPlan,
  capacity: number,
): Promise<Stack> {
  const parameters = await NetworkParameters.of(space, layers)
  const gradients = new NetworkParameters(space, layers)
  const pass = new NetworkPass(space, data, parameters, activation, capacity)
  const deltas = allocatePerLayer(space, parameters, capacity)
  return {
    parameters,
    gradients,
    slopes: deltas.at(-1)!,
    forward: (rows) => pass.forward(rows),
    backward: (batch) => pass.backward(batch, deltas, gradients),
  }
}

/** An array for each of the last layer's units, over all the rows of `data`. */
export function outputsOf(
  { pacer, threads }: Workspace,
  data: Matrix,
  { layers, activation }: StackPlan,
): Promise<Float64Array[]> {
  // Its own workspace, so that running many networks, or one many times, takes no more memory than one.
  return Workspace.within({ threads, signal: pacer.signal }, async (space) => {
    const capacity = Math.min(data.rows, ROWS_PER_BATCH)
    const pass = new NetworkPass(space, data, await NetworkParameters.of(space, layers), activation, capacity)
    const columns = Array.from({ length: layers.at(-1)!.units }, () => new Float64Array(data.rows))
    for (const rows of batchesOf(sequence(data.rows), capacity)) {
      const { values, stride } = (await pass.forward(rows)).outputs
      for (const [unit, column] of columns.entries())
        for (let at = 0; at < rows.length; at++)
          column[rows[at]] = finite(values.items[at * stride + unit], rows[at])
    }
    return columns
  })
}

/** By layer, input and unit, as scikit-learn's `coefs_` and `intercepts_` are. */
export function layerAttributes(layers: readonly Layer[]) {
  return {
    coefs: layers.map(({ inputs, units, weights }) =>
      Array.from({ length: inputs }, (_, input) =>
        Array.from(weights.subarray(input * units, (input + 1) * units)),
      ),
    ),
    intercepts: layers.map(({ biases }) => Array.from(biases)),
  }
}
