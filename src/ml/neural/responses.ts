import { sequence } from '../../core/random.ts'
import { probabilityMaker } from '../../compute/network-losses.ts'
import { NetworkParameters } from '../../compute/network-parameters.ts'
import { NetworkPass } from '../../compute/network-pass.ts'
import type { Workspace } from '../../compute/workspace.ts'
import type { Features } from '../prepare/preparation.ts'
import type { NetworkState } from './network.ts'
import { uploadInputs } from './reach.ts'

/** What a unit gives for each row. Layer 0 is the inputs, and the last gives probabilities, or amounts in the target's units. */
export type Responses = (layer: number, unit: number) => Float64Array

/** For a few rows. It is valid until the workspace closes. */
export async function responsesTo(
  features: Features,
  state: NetworkState,
  space: Workspace,
): Promise<Responses> {
  const { layers, activation, classCount, targetScaling } = state
  const { rowCount } = features
  const data = await uploadInputs(space, features, state.inputScalings)
  const pass = new NetworkPass(space, data, await NetworkParameters.of(space, layers), activation, rowCount)
  const { values, outputs } = await pass.forward(sequence(rowCount))
  const chances = classCount > 0 && (await probabilityMaker(space, classCount, rowCount)(outputs)).items
  const perRow = (read: (row: number) => number) => new Float64Array(rowCount).map((_, row) => read(row))
  return (layer, unit) => {
    const valueAt = (row: number) => values[layer].values.items[row * values[layer].stride + unit]
    if (layer < layers.length) return perRow(valueAt)
    if (chances) return perRow((row) => chances[row * classCount + (classCount === 2 ? 1 : unit)])
    return perRow((row) => valueAt(row) * targetScaling.divisor + targetScaling.offset)
  }
}
