// Products, neighbour searches and networks' outputs, on either engine, for numbers drawn from a seed.
import { Multiplier } from '../../dist/lib/compute/gemm.js'
import { chooseNetworkOutputs } from '../../dist/lib/compute/gpu/choose-network-outputs.js'
import { chooseProducts } from '../../dist/lib/compute/gpu/choose-products.js'
import { openGpu } from '../../dist/lib/compute/gpu/device.js'
import { allocateOnDevice, readMatrix, sendMatrix } from '../../dist/lib/compute/gpu/device-matrix.js'
import { GpuJob } from '../../dist/lib/compute/gpu/job.js'
import { multiplication } from '../../dist/lib/compute/gpu/multiply.js'
import { doubleRow } from '../../dist/lib/compute/double-matrix.js'
import { allocateMatrix, matrixRow } from '../../dist/lib/compute/matrix.js'
import { Workspace } from '../../dist/lib/compute/workspace.js'
import { Random, sequence } from '../../dist/lib/core/random.js'
import { searchQuickly } from '../../dist/lib/ml/neighbours/approximate.js'
import { NeighbourSearch } from '../../dist/lib/ml/neighbours/search.js'
import { sourceOf } from '../../dist/lib/ml/neighbours/stored-rows.js'
import { randomLayers } from '../../dist/lib/ml/neural/network.js'
import { matrixOf, onBackend } from './on-backend.js'

const listOf = (length, make) => Array.from({ length }, (_, index) => make(index))

function drawRows(seed, rows, columns, draw = (random) => 2 * random.uniform() - 1) {
  const random = new Random(seed)
  return listOf(rows, () => Float64Array.from(listOf(columns, () => draw(random))))
}

/** A product from each engine, with either operand stored transposed. */
export function products([rows, depth, columns], turnsLeft, turnsRight) {
  return Workspace.within({}, async (space) => {
    const operand = (seed, shape, isTransposed) => ({
      ...matrixOf(space, drawRows(seed, ...(isTransposed ? shape.toReversed() : shape))),
      isTransposed,
    })
    const [left, right] = [operand(1, [rows, depth], turnsLeft), operand(2, [depth, columns], turnsRight)]
    const out = allocateMatrix(space, rows, columns)
    await new Multiplier(space).multiply(left, right, out)

    const job = new GpuJob(await openGpu(), space)
    const send = async (matrix) => ({
      ...(await sendMatrix(job, matrix, matrix.values.items)),
      isTransposed: matrix.isTransposed,
    })
    const result = allocateOnDevice(job, rows, columns)
    await job.run(await multiplication(job, await send(left), await send(right), result))
    return {
      wasm: listOf(rows, (row) => [...matrixRow(out, row)]).flat(),
      gpu: [...(await readMatrix(job, result))],
    }
  })
}

/** The covariance's lower triangle, and the data times three vectors. A wide table is transposed, as PCA does. */
export function covariance(backend, [rows, columns]) {
  return onBackend(backend, async (space) => {
    const stored = await chooseProducts(space, matrixOf(space, drawRows(3, rows, columns)), 1)
    const data = rows < columns ? stored.transposed() : stored
    const gram = await data.gram()
    const lower = listOf(data.columns, (row) => [...doubleRow(gram, row).subarray(0, row + 1)]).flat()
    const scores = await data.times(drawRows(4, 3, data.columns))
    return {
      covariance: lower.map((sum) => sum / data.rows),
      scores: scores.flatMap((values) => [...values]),
    }
  })
}

/** With `levels`, the values are whole numbers below it, so that distances are exact and many tie. */
export function neighbours(backend, { targets, queries, columns, count, levels }) {
  return onBackend(backend, async (space) => {
    const source = (seed, rows) =>
      sourceOf(drawRows(seed, columns, rows, levels && ((random) => random.below(levels))))
    const frame = { offsets: new Float64Array(columns), scale: 1 }
    const search = await NeighbourSearch.open(space, source(5, targets), { algorithm: 'brute', frame })
    const found = await search.nearest(count, queries && source(6, queries))
    return { rows: [...found.rows.items], squares: [...found.measures.items] }
  })
}

/** The search that a large map makes, with the progress that it reports. */
export function mapNeighbours(backend) {
  const warnings = []
  return Workspace.within({ backend, warn: ({ code }) => warnings.push(code) }, async (space) => {
    const search = searchQuickly(space, matrixOf(space, drawRows(7, 300, 7)), 5)
    const progress = []
    let step = await search.next()
    for (; !step.done; step = await search.next()) progress.push(step.value)
    const { rows, recall } = step.value
    return { backend: space.backend.ran, warnings, progress, recall, rows: [...rows.items] }
  })
}

export function networkOutputs(backend, { rows, widths, activation }) {
  return onBackend(backend, async (space) => {
    const layers = await randomLayers(widths, activation, new Random(8), space.pacer)
    const { outputsOf } = await chooseNetworkOutputs(space, matrixOf(space, drawRows(9, rows, widths[0])), {
      layers,
      activation,
    })
    const outputs = await outputsOf(sequence(rows))
    return listOf(rows, (row) => [...matrixRow(outputs, row)]).flat()
  })
}
