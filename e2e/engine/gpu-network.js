// A network's trainer, on either backend, from the same random data and first weights.
import { chooseNetworkTrainer } from '../../dist/lib/compute/gpu/choose-network-trainer.js'
import { ABSOLUTE, HALF_SQUARED } from '../../dist/lib/compute/network-losses.js'
import { Workspace } from '../../dist/lib/compute/workspace.js'
import { Random, sequence } from '../../dist/lib/core/random.js'
import { randomLayers } from '../../dist/lib/ml/neural/network.js'
import { matrixOf, onBackend } from './on-backend.js'

const SHAPES = { squared: HALF_SQUARED, absolute: ABSOLUTE, huber: { bend: 0.6, gain: 1 } }
const USUAL = {
  activation: 'relu',
  solver: 'adam',
  dropout: 0,
  alpha: 0.3,
  l1Alpha: 0,
  beta1: 0.9,
  beta2: 0.999,
  // So large that the solvers heed a gradient's size, and do not blow up the rounding of a tiny one.
  epsilon: 1e-3,
  momentum: 0.8,
  nesterovsMomentum: true,
  rho: 0.9,
  weightDecay: 0.5,
}

const flat = (layers) => layers.flatMap(({ weights, biases }) => [...weights, ...biases])

/** `loss` is a number of classes, or a key of `SHAPES`. Every epoch takes the rows in a new order. */
async function trainFor(space, { rowCount, widths, loss, batchSize, epochs = 2, rate = 0.02, ...given }) {
  const random = new Random(rowCount)
  const settings = { ...USUAL, ...given }
  const rows = Array.from({ length: rowCount }, () =>
    Array.from({ length: widths[0] }, () => random.normal()),
  )
  const target =
    loss in SHAPES
      ? { amounts: Float64Array.from(rows, ([x]) => x + random.normal()), shape: SHAPES[loss] }
      : { codes: Int32Array.from(rows, ([x]) => Math.floor(Math.abs(3 * x)) % loss), classCount: loss }
  const start = await randomLayers([...widths, loss > 2 ? loss : 1], settings.activation, random, space.pacer)
  const problem = {
    data: matrixOf(space, rows),
    target,
    start,
    capacity: batchSize,
    dropoutSeed: 0xfeed_beef,
    settings,
  }
  const trainer = await chooseNetworkTrainer(space, problem, { steps: 0, products: 0, reads: 0 })

  const rates = Array.from({ length: Math.ceil(rowCount / batchSize) }, (_, batch) => rate / (1 + batch))
  const order = sequence(rowCount)
  const tallies = []
  for (let epoch = 0; epoch < epochs; epoch++) {
    random.shuffle(order)
    tallies.push(...(await trainer.train(order, batchSize, rates)))
  }
  tallies.push(await trainer.assess(order))
  const before = flat(start)
  return {
    backend: trainer.backend,
    losses: tallies.map((tally) => tally.loss),
    faults: tallies.map((tally) => tally.faults),
    moves: flat(await trainer.layers()).map((value, at) => value - before[at]),
  }
}

export const networkEpochs = (backend, problem) => onBackend(backend, (space) => trainFor(space, problem))

export const networkEpochsWithFallback = (problem) =>
  Workspace.within({ backend: 'webgpu' }, (space) => trainFor(space, problem))
