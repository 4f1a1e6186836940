import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { sequence } from '../../src/core/random.ts'
import { dropoutMask } from '../../src/compute/dropout.ts'
import { allocateMatrix } from '../../src/compute/matrix.ts'
import {
  ABSOLUTE,
  crossEntropy,
  errorLoss,
  HALF_SQUARED,
  probabilityMaker,
} from '../../src/compute/network-losses.ts'
import { NetworkParameters } from '../../src/compute/network-parameters.ts'
import { allocatePerLayer, NetworkPass } from '../../src/compute/network-pass.ts'
import { adam, lassoPull, optimiser, stepPlanner } from '../../src/compute/optimisers.ts'
import { Workspace } from '../../src/compute/workspace.ts'
import { randomLayers } from '../../src/ml/neural/network.ts'
import { expectClose } from '../support/close.ts'
import { forAllKernelCases, matrixOf, randomRows, rowsOf, size } from '../support/kernels.ts'

const twins = {
  identity: (x) => x,
  relu: (x) => Math.max(x, 0),
  tanh: Math.tanh,
  logistic: (x) => 1 / (1 + Math.exp(-x)),
  gelu: (x) => (x / 2) * (1 + Math.tanh(Math.sqrt(2 / Math.PI) * (x + 0.044715 * x ** 3))),
}
const sum = (values) => values.reduce((total, value) => total + value, 0)
const flatten = (layers) => layers.flatMap(({ weights, biases }) => [...weights, ...biases])

function mix(value) {
  const first = Math.imul(value ^ (value >>> 16), 0x7feb352d)
  const second = Math.imul(first ^ (first >>> 15), 0x846ca68b)
  return second ^ (second >>> 16)
}

function twinGain(dropout, layer, place) {
  if (!dropout) return 1
  const draw = (mix(mix(place) ^ dropoutMask(dropout, layer).key) >>> 8) / 2 ** 24
  return draw < dropout.rate ? 0 : 1 / (1 - dropout.rate)
}

function outputsOf(layers, activation, row, place, dropout) {
  return layers.reduce((inputs, { units, weights, biases }, index) => {
    const sums = biases.map((bias, unit) => bias + sum(inputs.map((x, at) => x * weights[at * units + unit])))
    if (index === layers.length - 1) return sums
    return sums.map((x, unit) => twins[activation](x) * twinGain(dropout, index, place * units + unit))
  }, row)
}

const softmaxLoss = (scores, truth) => Math.log(sum(scores.map(Math.exp))) - scores[truth]
const huber = (size) => (size <= 0.7 ? size ** 2 / 2 : 0.7 * (size - 0.35))
const losses = [
  { name: 'squared error', shape: HALF_SQUARED, twinLoss: ([y], truth) => (y - truth) ** 2 / 2 },
  { name: 'absolute error', shape: ABSOLUTE, twinLoss: ([y], truth) => Math.abs(y - truth) },
  { name: 'Huber', shape: { bend: 0.7, gain: 1 }, twinLoss: ([y], truth) => huber(Math.abs(y - truth)) },
  { name: 'two classes', classCount: 2, twinLoss: ([y], truth) => softmaxLoss([0, y], truth) },
  { name: 'five classes', classCount: 5, twinLoss: softmaxLoss },
]
const setups = Object.keys(twins).flatMap((activation) => [
  { activation, dropout: undefined },
  { activation, dropout: { rate: 0.25, seed: 4_000_000_000, step: 7 } },
])

describe.each(setups)('$activation, dropout $dropout.rate', ({ activation, dropout }) => {
  test.each(losses)(
    'with $name, outputs match a plain network and gradients its finite differences',
    ({ classCount = 0, shape, twinLoss }) =>
      forAllKernelCases(
        { sizes: fc.array(size(11), { minLength: 1, maxLength: 3 }), count: size(13) },
        async (space, { sizes, count }, random) => {
          const layers = await randomLayers(
            [...sizes, classCount > 2 ? classCount : 1],
            activation,
            random,
            space.pacer,
          )
          const data = randomRows(random, 15, sizes[0])
          const targets = data.map(() => (classCount ? random.below(classCount) : random.normal()))
          const parameters = await NetworkParameters.of(space, layers)
          const gradients = new NetworkParameters(space, layers)
          const pass = new NetworkPass(space, matrixOf(space, data), parameters, activation, 15)
          const deltas = allocatePerLayer(space, parameters, 15)
          const lossOf = classCount
            ? crossEntropy(space, targets, classCount, 15)
            : errorLoss(space, targets, 15, shape)
          const twin = layers.map((layer) => ({
            ...layer,
            weights: [...layer.weights],
            biases: [...layer.biases],
          }))
          const outputsFor = (rows) =>
            Array.from(rows, (row, place) => outputsOf(twin, activation, data[row], place, dropout))
          const lossFor = (rows) =>
            sum(outputsFor(rows).map((outputs, at) => twinLoss(outputs, targets[rows[at]])))

          // A full batch goes first, to leave rows behind that the short one must ignore.
          const chosen = random.permutation(15).subarray(0, count)
          for (const rows of [random.permutation(15), chosen]) {
            const batch = await pass.forward(rows, dropout)
            expectClose(rowsOf(batch.outputs), outputsFor(rows), 1e-5)
            expectClose(await lossOf(batch, deltas.at(-1)), lossFor(rows), 1e-5)
            await pass.backward(batch, deltas, gradients)
          }
          const slopesAlong = (values) =>
            values.map((value, index) => {
              const [above, below] = [1e-6, -1e-6].map((nudge) => {
                values[index] = value + nudge
                return lossFor(chosen) / count
              })
              values[index] = value
              return (above - below) / 2e-6
            })
          const found = flatten(await gradients.copyOut())
          expectClose(
            found,
            twin.flatMap(({ weights, biases }) => [slopesAlong(weights), slopesAlong(biases)]),
            1e-5,
          )
          expect(gradients.values.items.filter(Boolean).length, 'padding').toBe(found.filter(Boolean).length)
        },
        8,
      ),
  )
})

test.each([
  ['tanh', 2],
  ['logistic', 3],
])('%s is right to four parts in ten million, from tiny to huge', (name, activation) =>
  Workspace.within({}, async (space) => {
    const sizes = Array.from({ length: 1501 }, (_, step) => Math.fround(1e-12 * 1.025 ** step))
    const inputs = [...sizes, ...sizes.map((x) => -x), 0, Infinity, -Infinity]
    const { values, columns, stride } = matrixOf(space, [inputs])
    const biases = space.allocate(Float32Array, stride)
    await space.spread(
      'activateRows',
      { count: 1, grain: 1 },
      { values, columns, stride, biases, activation },
    )
    const errors = inputs
      .map(twins[name])
      .map((y, at) => Math.abs(values.items[at] - y) / Math.max(Math.abs(y), 1e-10))
    expect(Math.max(...errors)).toBeLessThan(4e-7)
  }),
)

async function throughUnits(space, activation, inputs, units, rows, dropout) {
  const layers = [
    { inputs: 1, units, weights: new Float32Array(units).fill(1), biases: new Float32Array(units) },
    { inputs: units, units: 1, weights: new Float32Array(units), biases: new Float32Array(1) },
  ]
  const data = matrixOf(
    space,
    inputs.map((x) => [x]),
  )
  const pass = new NetworkPass(
    space,
    data,
    await NetworkParameters.of(space, layers),
    activation,
    rows.length,
  )
  const { values, slopes } = await pass.forward(rows, dropout)
  return [values[1], slopes[0]].map((matrix) => rowsOf(matrix).flatMap((row) => [...row]))
}

test('GELU and its slope hold from tiny to huge', () =>
  Workspace.within({}, async (space) => {
    const inputs = [1e-9, 0.3, 2, 5.9, 6.1, 50, 1e30].flatMap((x) => [x, -x])
    const [values, slopes] = await throughUnits(space, 'gelu', inputs, 1, sequence(inputs.length))
    expectClose(values, inputs.map(twins.gelu), 1e-6)
    expectClose(slopes.slice(-6), [1, 0, 1, 0, 1, 0], 1e-6)
  }))

test('dropout drops its share of units, independently at each step and seed', () =>
  Workspace.within({}, async (space) => {
    const masks = []
    for (const [seed, step] of [
      [0, 0],
      [0, 1],
      [1, 0],
    ])
      masks.push(
        (await throughUnits(space, 'relu', [1], 101, new Int32Array(400), { rate: 0.2, seed, step }))[0],
      )
    // Four standard errors of a share of 40,400 are under 0.008.
    const expectShare = (flags, share) =>
      expect(Math.abs(sum(flags) / flags.length - share)).toBeLessThan(0.008)
    masks.forEach((mask, index) => {
      const other = masks[(index + 1) % 3]
      expect(new Set(mask)).toEqual(new Set([0, 1.25]))
      expectShare(
        mask.map((value) => value === 0),
        0.2,
      )
      expectShare(
        mask.map((value, at) => value + other[at] === 0),
        0.04,
      )
      expectShare(
        mask.map((value, at) => value + mask.at(at - 1) === 0),
        0.04,
      )
    })
  }))

test('scores of ±1000 give exact probabilities and a finite loss', () =>
  Workspace.within({}, async (space) => {
    const outputs = matrixOf(space, [
      [1000, -1000, 1000],
      [-1000, -1000, 1000],
    ])
    expect([...(await probabilityMaker(space, 3, 2)(outputs)).items]).toEqual([0.5, 0, 0.5, 0, 0, 1])
    expect([...(await probabilityMaker(space, 2, 2)(outputs)).items]).toEqual([0, 1, 1, 0])
    const batch = { rows: space.copyIn(Int32Array, [0, 1]), outputs }
    const loss = await crossEntropy(space, [1, 2], 3, 2)(batch, allocateMatrix(space, 2, 3))
    expectClose(loss, -Math.log(Number.EPSILON), 1e-12)
  }))

const settings = { beta1: 0.9, beta2: 0.99, epsilon: 1e-8 }

function adamTwin(item, gradient, step) {
  item.mean = 0.9 * item.mean + 0.1 * gradient
  item.square = 0.99 * item.square + 0.01 * gradient ** 2
  return ((Math.sqrt(1 - 0.99 ** step) / (1 - 0.9 ** step)) * item.mean) / (Math.sqrt(item.square) + 1e-8)
}

// Each gives the step for a learning rate of 1.
const solverTwins = {
  adam: adamTwin,
  adamw: (item, gradient, step) => adamTwin(item, gradient, step) + (item.isWeight ? 3 * item.value : 0),
  sgd: (item, gradient) => (item.mean = 0.6 * item.mean + gradient),
  adagrad: (item, gradient) => gradient / (Math.sqrt((item.square += gradient ** 2)) + 1e-8),
  rmsprop: (item, gradient) =>
    gradient / (Math.sqrt((item.square = 0.8 * item.square + 0.2 * gradient ** 2)) + 1e-8),
}

test.each(Object.keys(solverTwins))('%s matches its paper, and decays weights but not biases', (solver) =>
  forAllKernelCases(
    { inputs: size(150), units: size(150) },
    async (space, { inputs, units }, random) => {
      const draw = () => randomLayers([inputs, units], 'relu', random, space.pacer)
      const start = await draw()
      const parameters = await NetworkParameters.of(space, start)
      const planner = stepPlanner({ ...settings, solver, momentum: 0.6, rho: 0.8, weightDecay: 3 })
      const optimise =
        solver === 'adam' ? adam(space, parameters, settings) : optimiser(space, parameters, planner)
      const items = flatten(start).map((value, at) => ({
        value,
        mean: 0,
        square: 0,
        isWeight: at < inputs * units,
      }))
      for (let step = 1; step <= 3; step++) {
        const slopes = await draw()
        const squares = await optimise(await NetworkParameters.of(space, slopes), 0.01, 0.25)
        flatten(slopes).forEach((slope, index) => {
          const item = items[index]
          item.value -=
            0.01 * solverTwins[solver](item, slope + (item.isWeight ? 0.25 * item.value : 0), step)
        })
        expectClose(
          flatten(await parameters.copyOut()),
          items.map(({ value }) => value),
          1e-6,
        )
        expectClose(squares, sum(items.slice(0, inputs * units).map(({ value }) => value ** 2)), 1e-5)
      }
    },
    solver === 'adam' ? 15 : 5,
  ),
)

test('the L1 penalty pulls on weights but not biases, by the slope of their sizes', () =>
  forAllKernelCases(
    { inputs: size(150), units: size(150) },
    async (space, { inputs, units }, random) => {
      const layers = await randomLayers([inputs, units], 'relu', random, space.pacer)
      const [{ weights, biases }] = layers
      weights[0] = 0
      const gradients = new NetworkParameters(space, layers)
      const sizes = await lassoPull(space, await NetworkParameters.of(space, layers))(gradients, 0.5)
      expectClose(sizes, sum(weights.map(Math.abs)), 1e-5)
      const slopes = Array.from(weights, (w) => (0.5 * (Math.abs(w + 1e-9) - Math.abs(w - 1e-9))) / 2e-9)
      expectClose(flatten(await gradients.copyOut()), [slopes, biases.map(() => 0)], 1e-6)
    },
    5,
  ))

test('adam never leaves a denormal number, and reports an overflow', () =>
  Workspace.within({}, async (space) => {
    const [values, gradients, means, meanSquares] = [1, 0, 1, 1].map((value) =>
      space.copyIn(Float32Array, Array(4).fill(value)),
    )
    const squares = space.allocate(Float64Array, 1)
    const args = { ...settings, values, gradients, means, meanSquares, squares, weightCount: 4, grain: 4 }
    const step = () =>
      space.run('stepParameters', { ...args, rule: 0, shrink: 1, from: 0, to: 4, decay: 1e-3, rate: 0.01 })
    let smallest = 1
    for (let count = 0; count < 20_000; count++) {
      step()
      for (const { items } of [values, means, meanSquares])
        smallest = Math.min(smallest, Math.abs(items[0]) || 1)
    }
    expectClose([values.items, means.items, meanSquares.items], Array(12).fill(0), 1e-12)
    expect(smallest).toBeGreaterThan(2 ** -126)
    gradients.items[2] = 1e25
    step()
    expect(squares.items[0]).toBeNaN()
  }))
