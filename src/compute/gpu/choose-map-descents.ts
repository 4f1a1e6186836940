// t-SNE's and UMAP's descents, on the backend that suits the workspace. One that began on the GPU keeps its stride.
import type { Affinities } from '../affinities.ts'
import type { Layout } from '../map-points.ts'
import { MOVES_PER_SORT, TsneMap } from '../tsne-map.ts'
import type { TsneDescent } from '../tsne-map.ts'
import type { Edges } from '../umap-edges.ts'
import { EPOCHS_PER_GPU_STRIDE, UmapMap } from '../umap-map.ts'
import type { UmapDescent, UmapForces } from '../umap-map.ts'
import type { Workspace } from '../workspace.ts'
import { startReplayingRunner } from './replay.ts'

// In multiplications of a matrix product. These loops jump about in memory, which costs a GPU more than it does WASM.
const OPERATIONS_PER_PAIR = 16
const OPERATIONS_PER_NUDGE = 64
const GPU_HANDICAP = 4
// An iteration is some tens of dispatches, each of which holds up a GPU however little it does.
const GPU_OPERATIONS_PER_ITERATION = 2 ** 29

async function wasmTsneDescent(...opening: Parameters<typeof TsneMap.open>): Promise<TsneDescent> {
  const map = await TsneMap.open(...opening)
  return {
    stride: 1,
    halt: async () => map.halt(),
    async advance(settings, iterations) {
      for (let move = 0; move < iterations; move++) await map.move(settings)
    },
    gradientNorm: async () => map.gradientNorm(),
    divergence: () => map.divergence(),
    layout: async () => map.layout(),
  }
}

/** It takes over the affinities. An angle of 0 is exact. */
export async function chooseTsneDescent(
  space: Workspace,
  affinities: Affinities,
  start: Layout,
  angle: number,
  mostIterations: number,
): Promise<TsneDescent> {
  const { rowCount, others } = affinities
  const pairs = others.items.length + rowCount * Math.min(rowCount, 64 / angle ** start.length)
  const operations = OPERATIONS_PER_PAIR * pairs * mostIterations
  const runner = await startReplayingRunner<TsneDescent>(space, {
    operations,
    gpuOperations: GPU_HANDICAP * operations + GPU_OPERATIONS_PER_ITERATION * mostIterations,
    bytes: 2 * others.items.byteLength,
    reads: mostIterations / MOVES_PER_SORT,
    gpu: async (job) => (await import('./tsne-descent.ts')).gpuTsneDescent(job, affinities, start, angle),
    wasm: () => wasmTsneDescent(space, affinities, start, angle),
  })
  return {
    stride: await runner.run(async ({ stride }) => stride),
    halt: () => runner.change((map) => map.halt()),
    advance: (settings, iterations) => runner.change((map) => map.advance(settings, iterations)),
    gradientNorm: () => runner.run((map) => map.gradientNorm()),
    divergence: () => runner.run((map) => map.divergence()),
    layout: () => runner.run((map) => map.layout()),
  }
}

function wasmUmapDescent(space: Workspace, edges: Edges, start: Layout, forces: UmapForces): UmapDescent {
  const map = new UmapMap(space, edges, start)
  return {
    stride: 1,
    async advance(epochs) {
      for (const { number, salt, rate } of epochs) await map.sweep(number, salt, rate, forces)
    },
    layout: async () => map.layout(),
  }
}

export async function chooseUmapDescent(
  space: Workspace,
  edges: Edges,
  start: Layout,
  forces: UmapForces,
  epochCount: number,
): Promise<UmapDescent> {
  const { length, byteLength } = edges.heads.items
  // About a third of the edges are due in an epoch.
  const operations = (OPERATIONS_PER_NUDGE * (forces.pushes + 1) * length * epochCount) / 3
  const runner = await startReplayingRunner<UmapDescent>(space, {
    operations,
    gpuOperations: GPU_HANDICAP * operations,
    bytes: 3 * byteLength,
    reads: epochCount / EPOCHS_PER_GPU_STRIDE,
    gpu: async (job) => (await import('./umap-descent.ts')).gpuUmapDescent(job, edges, start, forces),
    wasm: async () => wasmUmapDescent(space, edges, start, forces),
  })
  return {
    stride: await runner.run(async ({ stride }) => stride),
    advance: (epochs) => runner.change((map) => map.advance(epochs)),
    layout: () => runner.run((map) => map.layout()),
  }
}
