// t-SNE's and UMAP's descents, on either backend, from the same links and first layout.
import { fuzzyUnion, jointProbabilities } from '../../dist/lib/compute/affinities.js'
import { chooseTsneDescent, chooseUmapDescent } from '../../dist/lib/compute/gpu/choose-map-descents.js'
import { allocatePoints, readPoints, uploadPoints } from '../../dist/lib/compute/gpu/map-points.js'
import { gpuRepulsionTree } from '../../dist/lib/compute/gpu/repulsion-tree.js'
import { startRunner } from '../../dist/lib/compute/gpu/runner.js'
import { edgesOfLinks } from '../../dist/lib/compute/umap-edges.js'
import { Workspace } from '../../dist/lib/compute/workspace.js'
import { Random } from '../../dist/lib/core/random.js'
import { onBackend } from './on-backend.js'

const flat = (layout) => layout.flatMap((values) => Array.from(values))

/** Each row's neighbours are other rows at random, and the map starts as a centred cloud. */
function randomProblem(space, { rowCount, dimensions, spread }) {
  const random = new Random(rowCount)
  const count = Math.min(rowCount - 1, 14)
  const [rows, measures] = [Int32Array, Float32Array].map((kind) => space.allocate(kind, rowCount * count))
  for (let row = 0; row < rowCount; row++) {
    const others = new Set()
    while (others.size < count) others.add((row + 1 + (random.uint32() % (rowCount - 1))) % rowCount)
    // A pair must be equally far apart from either side.
    const measureTo = (other) => 1 + (((row + 1) * (other + 1)) % 97) / 50
    const nearestFirst = [...others].toSorted((a, b) => measureTo(a) - measureTo(b) || a - b)
    rows.items.set(nearestFirst, row * count)
    measures.items.set(nearestFirst.map(measureTo), row * count)
  }
  const start = Array.from({ length: dimensions }, () => {
    const values = Float64Array.from({ length: rowCount }, () => spread * random.normal())
    const mean = values.reduce((sum, value) => sum + value) / rowCount
    return values.map((value) => Math.fround(value - mean))
  })
  return { neighbours: { queryCount: rowCount, count, rows, measures, areSquared: true }, start, random }
}

const movesFrom = (start, layout) => flat(layout).map((value, at) => value - start[at])

/** The state after each stride of `[settings, iterations]`; null halts the points. */
async function followStrides(space, shape, angle, strides) {
  const { neighbours, start } = randomProblem(space, shape)
  const affinities = await jointProbabilities(space, neighbours, Math.max(neighbours.count / 3, 1))
  const map = await chooseTsneDescent(space, affinities, start, angle, 1)
  const states = []
  for (const stride of strides) {
    await (stride ? map.advance(...stride) : map.halt())
    const moves = movesFrom(flat(start), await map.layout())
    states.push({ moves, divergence: await map.divergence(), gradientNorm: await map.gradientNorm() })
  }
  return states
}

export const tsneStrides = (backend, ...problem) =>
  onBackend(backend, (space) => followStrides(space, ...problem))

export const tsneStridesWithFallback = (...problem) =>
  Workspace.within({ backend: 'webgpu' }, (space) => followStrides(space, ...problem))

export function umapMoves(backend, shape, forces, epochs) {
  return onBackend(backend, async (space) => {
    const { neighbours, start, random } = randomProblem(space, shape)
    const edges = await edgesOfLinks(space, await fuzzyUnion(space, neighbours), 0.01, random)
    const map = await chooseUmapDescent(space, edges, start, forces, epochs.length)
    await map.advance(epochs)
    return movesFrom(flat(start), await map.layout())
  })
}

/** The points, in the order in which the GPU's tree holds them. */
export function treeOrder(points) {
  const layout = points[0].map((_, axis) => Float64Array.from(points, (point) => point[axis]))
  async function gpu(job) {
    const buffers = {
      positions: await uploadPoints(job, layout),
      tallies: allocatePoints(job, points.length),
    }
    const tree = await gpuRepulsionTree(job, buffers, layout.length, 0.5)
    await job.run([...tree.sort, ...tree.repel])
    return readPoints(job, tree.cells, layout.length)
  }
  return onBackend('webgpu', async (space) => {
    const cells = await (await startRunner(space, { operations: 0, gpu })).run(async (read) => read)
    return points.map((_, slot) => cells.map((values) => values.at(slot - points.length)))
  })
}
