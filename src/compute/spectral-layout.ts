// Laplacian eigenmaps (M. Belkin and P. Niyogi, 2003): the slowest modes of a random walk along the links. They are
// found by subspace iteration on four vectors, with a Chebyshev filter (Y. Zhou and Y. Saad, 2007).
import { sequence } from '../core/random.ts'
import { addMultiple } from '../core/vectors.ts'
import { allocateDoubles, doubleRow } from './double-matrix.ts'
import { leadingEigenpairs } from './eigen.ts'
import type { Links } from './links.ts'
import { readLayout, writeLayout } from './map-points.ts'
import type { Layout } from './map-points.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

export const SPECTRAL_VECTORS = 4
const MOST_ROUNDS = 12
const MOST_DEGREE = 32
// Magnified more than this, the slowest mode would leave float32 too few digits for the others.
const MOST_GROWTH = 300
// Of a mode's distance from an eigenvalue of 1.
const TOLERANCE = 1e-3

/** Whether links with weight lead from every row to every other. */
export async function isConnected(
  space: Workspace,
  { rowCount, starts, others, weights }: Links,
): Promise<boolean> {
  const [isReached, queue] = [new Uint8Array(rowCount), new Int32Array(rowCount)]
  isReached[0] = 1
  let reached = 1
  for (let next = 0; next < reached; next++) {
    for (let link = starts.items[queue[next]]; link < starts.items[queue[next] + 1]; link++) {
      const other = others.items[link]
      if (isReached[other] || weights.items[link] === 0) continue
      isReached[other] = 1
      queue[reached++] = other
    }
    if (next % 1024 === 0) await space.pacer.checkpoint()
  }
  return reached === rowCount
}

function weightedDot(a: Float64Array, b: Float64Array, degrees: Float32Array): number {
  let sum = 0
  for (let row = 0; row < a.length; row++) sum += a[row] * b[row] * degrees[row]
  return sum
}

/** In place, and also at right angles to the constant mode. */
async function orthonormalise(space: Workspace, vectors: Layout, degrees: Float32Array): Promise<void> {
  const done: Float64Array[] = []
  for (const vector of [new Float64Array(degrees.length).fill(1), ...vectors]) {
    for (const other of done) addMultiple(vector, -weightedDot(vector, other, degrees), other)
    const length = Math.sqrt(weightedDot(vector, vector, degrees)) || 1
    for (let row = 0; row < vector.length; row++) vector[row] /= length
    done.push(vector)
    await space.pacer.checkpoint()
  }
}

/** The mixtures of orthonormal vectors that are nearest to modes, slowest first. `images` are after one step. */
async function bestModes(space: Workspace, vectors: Layout, images: Layout, degrees: Float32Array) {
  const small = allocateDoubles(space, SPECTRAL_VECTORS, SPECTRAL_VECTORS)
  for (const [row, vector] of vectors.entries()) {
    // Adding 1 leaves no eigenvalue below zero.
    doubleRow(small, row).set(
      images
        .slice(0, row + 1)
        .map((image, column) => weightedDot(vector, image, degrees) + Number(row === column)),
    )
    await space.pacer.checkpoint()
  }
  return (await leadingEigenpairs(space, small, SPECTRAL_VECTORS)).map(({ value, vector: shares }) => {
    const mode = new Float64Array(degrees.length)
    for (const [index, share] of shares.entries()) addMultiple(mode, share, vectors[index])
    return { value: value - 1, mode }
  })
}

/** The first `count` modes after the constant one, of connected links. `start` is four independent vectors. */
export async function spectralLayout(
  space: Workspace,
  links: Links,
  start: Layout,
  count: number,
): Promise<Layout> {
  const { rowCount, others } = links
  const chunks = chunksOf(rowCount, (16 * others.items.length) / rowCount, 16)
  const degrees = space.allocate(Float32Array, rowCount)
  let [current, out] = [0, 1].map(() => space.allocate(Float32Array, SPECTRAL_VECTORS * rowCount))
  async function walk(meanFactor: number, ownFactor: number, outFactor: number): Promise<void> {
    await space.spread('averageOverLinks', chunks, {
      ...links,
      current,
      meanFactor,
      ownFactor,
      outFactor,
      out,
      degrees,
    })
    ;[current, out] = [out, current]
  }
  const read = () => readLayout(current.items, SPECTRAL_VECTORS, SPECTRAL_VECTORS, sequence(rowCount))

  await walk(1, 0, 0)
  let vectors: Layout = start.map((vector) => vector.slice())
  let before = -1
  for (let round = 0; ; round++) {
    await orthonormalise(space, vectors, degrees.items)
    writeLayout(vectors, current.items, SPECTRAL_VECTORS)
    await walk(1, 0, 0)
    const modes = await bestModes(space, vectors, read(), degrees.items)
    const { value } = modes[count - 1]
    if (round === MOST_ROUNDS || Math.abs(value - before) <= TOLERANCE * (1 - value)) {
      space.release(degrees, current, out)
      return modes.slice(0, count).map(({ mode }) => mode)
    }
    before = value

    // The filter stays within ±1 on the modes that are faster than the fourth, and grows beyond.
    const half = (Math.max(modes[SPECTRAL_VECTORS - 1].value, 0) + 1) / 2
    const [slope, shift] = [1 / half, (1 - half) / half]
    writeLayout(
      modes.map(({ mode }) => mode),
      current.items,
      SPECTRAL_VECTORS,
    )
    await walk(slope, shift, 0)
    for (
      let degree = 1, [last, growth] = [1, slope + shift];
      degree < MOST_DEGREE && growth < MOST_GROWTH;
      degree++
    ) {
      await walk(2 * slope, 2 * shift, -1)
      ;[last, growth] = [growth, 2 * (slope + shift) * growth - last]
    }
    vectors = read()
  }
}
