import fc from 'fast-check'
import { expect, test } from 'vitest'
import { renumberLinks } from '../../src/compute/links.ts'
import { RepulsionTree } from '../../src/compute/repulsion-tree.ts'
import { TsneMap } from '../../src/compute/tsne-map.ts'
import { expectClose } from '../support/close.ts'
import { forAllKernelCases, randomRows, size, squaredDistance } from '../support/kernels.ts'
import {
  denseLinks,
  kernelAffinities,
  plainAffinities,
  plainDivergence,
  plainGradient,
  plainRepulsion,
  pointsOf,
  sum,
} from '../support/tsne.ts'

const data = { rows: size(90, 2), columns: size(9), perplexity: fc.constantFrom(1.5, 4, 11) }
const dimensions = fc.constantFrom(2, 3)
const spreads = fc.constantFrom(1e-4, 1, 30)

function relativeError(actual, expected) {
  return Math.sqrt(
    squaredDistance(actual.flat(), expected.flat()) / sum(expected.flat().map((value) => value ** 2)),
  )
}

const randomMap = (random, rows, spread, axes = 2) =>
  randomRows(random, rows, axes).map((point) => point.map((value) => Math.fround(value * spread)))

async function repelled(space, map, angle, sortedBy = map) {
  const width = map[0].length === 3 ? 4 : 2
  const upload = (points) =>
    space.copyIn(
      Float32Array,
      points.flatMap((point) => [...point, 0].slice(0, width)),
    )
  const tree = new RepulsionTree(space, map.length, map[0].length)
  await tree.sort(upload(sortedBy))
  const total = await tree.repel(upload(map), angle)
  const forces = map.map((place, point) =>
    place.map((_, axis) => tree.forces.items[width * tree.slots.items[point] + axis]),
  )
  return { tree, total, forces }
}

test('joint probabilities and their entropy match bisection, in any unit and with copied rows', () =>
  forAllKernelCases(
    { ...data, unit: fc.constantFrom(1, 2 ** -30, 2 ** 20), copies: size(20, 0) },
    async (space, values, random) => {
      const drawn = randomRows(random, values.rows, values.columns)
      const rows = [...drawn, ...Array.from({ length: values.copies }, () => drawn[0])]
      const scaled = rows.map((row) => row.map((value) => value * values.unit))
      const affinities = await kernelAffinities(space, scaled, values.perplexity)
      const expected = plainAffinities(rows, values.perplexity)
      expect(relativeError(denseLinks(affinities), expected)).toBeLessThan(1e-4)
      expectClose(affinities.entropy, -sum(expected.flat().map((p) => (p > 0 ? p * Math.log(p) : 0))), 1e-4)
    },
  ))

test('renumbering permutes the rows and columns of the links', () =>
  forAllKernelCases(
    data,
    async (space, { rows, columns, perplexity }, random) => {
      const links = await kernelAffinities(space, randomRows(random, rows, columns), perplexity)
      const before = denseLinks(links)
      const order = [...random.permutation(rows)]
      const places = order.map((_, row) => order.indexOf(row))
      const after = await renumberLinks(space, links, {
        order: space.copyIn(Int32Array, order),
        places: space.copyIn(Int32Array, places),
      })
      expect(denseLinks(after)).toEqual(order.map((row) => order.map((other) => before[row][other])))
    },
    20,
  ))

test('sorting halves every run of slots across its longer side', () =>
  forAllKernelCases({ rows: size(600, 2) }, async (space, { rows }, random) => {
    const map = randomMap(random, rows, 1)
    const halve = (points, span) => {
      if (span === 4) return points.length > 0 ? [points.toSorted((a, b) => a - b)] : []
      const [width, height] = [0, 1]
        .map((axis) => points.map((point) => map[point][axis]))
        .map((values) => Math.max(...values) - Math.min(...values))
      const axis = Number(height > width)
      const sorted = points.toSorted((a, b) => map[a][axis] - map[b][axis])
      return [...halve(sorted.slice(0, span / 2), span / 2), ...halve(sorted.slice(span / 2), span / 2)]
    }
    const order = (await repelled(space, map, 1)).tree.order.items.slice(0, rows)
    const expected = halve([...map.keys()], 1024)
    expect(expected.map((_, run) => Array.from(order.subarray(4 * run, 4 * run + 4).toSorted()))).toEqual(
      expected,
    )
  }))

test('repulsion at angle 0 is exact', () =>
  forAllKernelCases(
    { rows: size(300, 2), spread: fc.constantFrom(1e-4, 1, 30, 1e4), axes: dimensions },
    async (space, { rows, spread, axes }, random) => {
      const map = randomMap(random, rows, spread, axes)
      const [found, expected] = [await repelled(space, map, 0), plainRepulsion(map)]
      expectClose(found.total / expected.total, 1, 1e-5)
      expect(relativeError(found.forces, expected.forces)).toBeLessThan(1e-5)
    },
  ))

test('repulsion at angle 0.5 is close, with copied points and with an order that is out of date', () =>
  forAllKernelCases(
    {
      rows: size(1100, 200),
      spread: spreads,
      stale: fc.boolean(),
      copies: fc.constantFrom(0, 150),
      axes: dimensions,
    },
    async (space, { rows, spread, stale, copies, axes }, random) => {
      const map = randomMap(random, rows, spread, axes).map((point, row, all) =>
        row < copies ? all[0] : point,
      )
      const found = await repelled(space, map, 0.5, stale ? randomMap(random, rows, 1, axes) : map)
      const expected = plainRepulsion(map)
      expectClose(found.total / expected.total, 1, 0.015)
      expect(relativeError(found.forces, expected.forces)).toBeLessThan(0.03)
    },
    16,
  ))

test('moves, the gradient norm and the divergence match the dense formulas', () =>
  forAllKernelCases(
    {
      ...data,
      rows: size(90, 3),
      spread: fc.constantFrom(1, 30),
      exaggeration: fc.constantFrom(1, 12),
      dimensions,
    },
    async (space, values, random) => {
      const { rows, exaggeration } = values
      const affinities = await kernelAffinities(
        space,
        randomRows(random, rows, values.columns),
        values.perplexity,
      )
      const joint = denseLinks(affinities)
      const start = randomMap(random, rows, values.spread, values.dimensions)
      const map = await TsneMap.open(
        space,
        affinities,
        start[0].map((_, axis) => Float64Array.from(start, (point) => point[axis])),
        0,
      )
      const [momentum, learningRate] = [0.8, 10]
      let gains = start.flat().map(() => 1)
      let velocity = start.flat().map(() => 0)
      for (let move = 0; move < 3; move++) {
        const before = pointsOf(map.layout())
        expectClose(await map.divergence(), plainDivergence(joint, before), 1e-5)
        const slopes = plainGradient(joint, before, exaggeration).flat()
        gains = gains.map((gain, at) => (velocity[at] * slopes[at] < 0 ? gain + 0.2 : gain * 0.8))
        velocity = velocity.map((speed, at) => momentum * speed - learningRate * gains[at] * slopes[at])
        const centre = start[0].map((_, axis) => sum(before.map((point) => point[axis])) / rows)
        await map.move({ exaggeration, momentum, learningRate })
        const steps = pointsOf(map.layout()).flatMap((point, row) =>
          point.map((value, axis) => value - before[row][axis] + centre[axis]),
        )
        expect(relativeError(steps, velocity)).toBeLessThan(1e-3)
        expectClose(map.gradientNorm() / Math.hypot(...slopes.map((slope, at) => slope * gains[at])), 1, 1e-4)
      }
    },
  ))
