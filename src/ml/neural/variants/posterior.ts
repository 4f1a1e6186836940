// An independent Gaussian for each weight and bias, learned by drawing networks from it: C. Blundell, J. Cornebise,
// K. Kavukcuoglu and D. Wierstra, "Weight uncertainty in neural networks", 2015, with the divergence in closed form.
import type { Random } from '../../../core/random.ts'
import { inSlices } from '../../../core/slices.ts'
import { NetworkParameters } from '../../../compute/network-parameters.ts'
import type { Layer } from '../../../compute/network-parameters.ts'
import { loadMaths } from '../../../compute/scalar-maths.ts'
import type { Workspace } from '../../../compute/workspace.ts'
import type { Trainable } from './epochs.ts'

// Starting almost sure lets the means find the data's shape before the noise can drown it.
const FIRST_LOG_SPREAD = -4
// Drawing afresh would cost more than the rest of a step. Each takes a stretch of one long run of numbers instead.
const SPARE_NOISE = 2 ** 14
const ITEMS_PER_CHUNK = 8192

/** The same shapes, with a value made for each item. */
export async function mapLayers(
  space: Workspace,
  layers: readonly Layer[],
  make: (value: number, at: number, part: 'weights' | 'biases', index: number) => number,
): Promise<Layer[]> {
  const made: Layer[] = []
  for (const [index, layer] of layers.entries()) {
    const copy = { ...layer, weights: layer.weights.slice(), biases: layer.biases.slice() }
    for (const part of ['weights', 'biases'] as const) {
      const items = copy[part]
      await inSlices(space.pacer, items.length, (from, to) => {
        for (let at = from; at < to; at++) items[at] = make(items[at], at, part, index)
      })
    }
    made.push(copy)
  }
  return made
}

interface PosteriorPlan {
  readonly start: readonly Layer[]
  readonly priorScale: number
  /** The network that each draw is written to, and whose gradients are then read. */
  readonly drawn: Trainable
}

export async function startPosterior(
  space: Workspace,
  random: Random,
  { start, priorScale, drawn }: PosteriorPlan,
) {
  // Dividing by the root of the inputs keeps a unit's sum the same size however many it has (R. Neal, 1996).
  const priorOf = (part: string, index: number) =>
    priorScale / (part === 'weights' ? Math.sqrt(start[index].inputs) : 1)
  const blockOf = async (make: Parameters<typeof mapLayers>[2]) =>
    NetworkParameters.of(space, await mapLayers(space, start, make))
  const scales = await blockOf((_, __, part, index) => priorOf(part, index))
  const means = await blockOf((value, _, part, index) => value / priorOf(part, index))
  const logSpreads = await blockOf(() => FIRST_LOG_SPREAD)
  const spreadSlopes = new NetworkParameters(space, start)
  const chunks = { count: means.values.items.length, grain: ITEMS_PER_CHUNK }
  const divergences = space.allocate(Float64Array, Math.ceil(chunks.count / chunks.grain))
  const noise = space.allocate(Float32Array, chunks.count + SPARE_NOISE)
  await inSlices(space.pacer, noise.items.length, (from, to) => {
    for (let at = from; at < to; at++) noise.items[at] = random.normal()
  })
  const argumentsFor = (draw: number) => ({
    means: means.values,
    logSpreads: logSpreads.values,
    scales: scales.values,
    noise: noise.part(draw % SPARE_NOISE),
  })

  return {
    blocks: [
      { parameters: means, gradients: drawn.gradients },
      { parameters: logSpreads, gradients: spreadSlopes },
    ],

    draw: (draw: number) =>
      space.spread('drawParameters', chunks, { ...argumentsFor(draw), drawn: drawn.parameters.values }),

    /** After back-propagation through that draw. Gives the KL divergence from the prior, and adds `share` of its slopes. */
    async takeSlopes(draw: number, share: number): Promise<number> {
      const slopes = { slopes: drawn.gradients.values, spreadSlopes: spreadSlopes.values }
      await space.spread('posteriorSlopes', chunks, {
        ...argumentsFor(draw),
        ...slopes,
        share,
        divergences,
        grain: chunks.grain,
      })
      return divergences.items.reduce((sum, part) => sum + part, 0)
    },

    async copyOut() {
      const { exp } = await loadMaths()
      return {
        meanLayers: await mapLayers(
          space,
          await means.copyOut(),
          (mean, _, part, index) => mean * priorOf(part, index),
        ),
        deviationLayers: await mapLayers(
          space,
          await logSpreads.copyOut(),
          (log, _, part, index) => exp(log) * priorOf(part, index),
        ),
      }
    },
  }
}
