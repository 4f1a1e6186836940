import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { allocateMatrix } from '../../src/compute/matrix.ts'
import { crossEntropy, halfSquaredError, probabilityMaker } from '../../src/compute/network-losses.ts'
import { NetworkParameters } from '../../src/compute/network-parameters.ts'
import { allocatePerLayer, NetworkPass } from '../../src/compute/network-pass.ts'
import { adam } from '../../src/compute/optimisers.ts'
import { Workspace } from '../../src/compute/workspace.ts'
import { randomLayers } from '../../src/ml/neural/network.ts'
import { expectClose } from '../support/close.ts'
import { forAllKernelCases, matrixOf, randomRows, rowsOf, size } from '../support/kernels.ts'

const twins = {
  identity: (x) => x,
  relu: (x) => Math.max(x, 0),
  tanh: Math.tanh,
  logistic: (x) => 1 / (1 + Math.exp(-x)),
}
const sum = (values) => values.reduce((total, value) => total + value, 0)
const flatten = (layers) => layers.flatMap(({ weights, biases }) => [...weights, ...biases])

function outputsOf(layers, activation, row) {
  return layers.reduce((inputs, { units, weights, biases }, index) => {
    const sums = biases.map((bias, unit) => bias + sum(inputs.map((x, at) => x * weights[at * units + unit])))
    return index < layers.length - 1 ? sums.map(twins[activation]) : sums
  }, row)
}

function twinLoss(outputs, target, classCount) {
  if (classCount === 0) return (outputs[0] - target) ** 2 / 2
  const scores = classCount === 2 ? [0, outputs[0]] : outputs
  return Math.log(sum(scores.map(Math.exp))) - scores[target]
}

describe.each(Object.keys(twins))('%s', (activation) => {
  test.each([0, 2, 5])(
    'with %d classes, outputs match a plain network and gradients its finite differences',
    (classCount) =>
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
            : halfSquaredError(space, targets, 15)
          const twin = layers.map((layer) => ({
            ...layer,
            weights: [...layer.weights],
            biases: [...layer.biases],
          }))
          const outputsFor = (rows) => Array.from(rows, (row) => outputsOf(twin, activation, data[row]))
          const lossFor = (rows) =>
            sum(outputsFor(rows).map((outputs, at) => twinLoss(outputs, targets[rows[at]], classCount)))

          // A full batch goes first, to leave rows behind that the short one must ignore.
          const chosen = random.permutation(15).subarray(0, count)
          for (const rows of [random.permutation(15), chosen]) {
            const batch = await pass.forward(rows)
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

test('adam matches the paper, and decays weights but not biases', () =>
  forAllKernelCases(
    { inputs: size(150), units: size(150) },
    async (space, { inputs, units }, random) => {
      const draw = () => randomLayers([inputs, units], 'relu', random, space.pacer)
      const start = await draw()
      const parameters = await NetworkParameters.of(space, start)
      const optimise = adam(space, parameters, settings)
      const items = flatten(start).map((value) => ({ value, mean: 0, square: 0 }))
      for (let step = 1; step <= 3; step++) {
        const slopes = await draw()
        const squares = await optimise(await NetworkParameters.of(space, slopes), 0.01, 0.25)
        const rate = (0.01 * Math.sqrt(1 - 0.99 ** step)) / (1 - 0.9 ** step)
        flatten(slopes).forEach((slope, index) => {
          const item = items[index]
          const gradient = slope + (index < inputs * units ? 0.25 * item.value : 0)
          item.mean = 0.9 * item.mean + 0.1 * gradient
          item.square = 0.99 * item.square + 0.01 * gradient ** 2
          item.value -= (rate * item.mean) / (Math.sqrt(item.square) + 1e-8)
        })
        expectClose(
          flatten(await parameters.copyOut()),
          items.map(({ value }) => value),
          1e-6,
        )
        expectClose(squares, sum(items.slice(0, inputs * units).map(({ value }) => value ** 2)), 1e-5)
      }
    },
    15,
  ))

test('adam never leaves a denormal number, and reports an overflow', () =>
  Workspace.within({}, async (space) => {
    const [values, gradients, means, meanSquares] = [1, 0, 1, 1].map((value) =>
      space.copyIn(Float32Array, Array(4).fill(value)),
    )
    const squares = space.allocate(Float64Array, 1)
    const args = { ...settings, values, gradients, means, meanSquares, squares, weightCount: 4, grain: 4 }
    const step = () => space.run('adamStep', { ...args, from: 0, to: 4, decay: 1e-3, rate: 0.01 })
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
