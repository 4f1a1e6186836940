// Matrix products on the device, in blocks that fit its limits.
import { multiply } from '../generated/shaders.ts'
import type { Command, Launch } from './commands.ts'
import type { DeviceMatrix } from './device-matrix.ts'
import type { GpuJob } from './job.ts'
import { spansOf } from './shards.ts'
import type { Span } from './shards.ts'

// As in shaders/multiply.wgsl.
export const TILE_SIDE = 32
/** The most products that an invocation adds up before the sum goes to memory. It bounds time and rounding alike. */
export const DEPTH_PER_LAYER = 1024

export interface DeviceProductOptions {
  /** The part of the shared side to sum over. By default, all of it. */
  readonly steps?: Span
  /** Leaves what is above the diagonal undefined, for a product known to be symmetric. */
  readonly lowerOnly?: boolean
  /** `out` is this many products, one below another in one band, which add up to the whole. They are made side by side. */
  readonly layers?: number
}

/** A band as the product sees it: `sides` are rows of the left operand, or columns of the right. */
interface Piece {
  readonly values: GPUBuffer
  readonly sides: Span
  readonly steps: Span
  readonly sideStep: number
  readonly depthStep: number
}

function piecesOf({ bands, columns, stride }: DeviceMatrix, storesSides: boolean): Piece[] {
  const whole = { first: 0, count: columns }
  return bands.map(({ values, ...band }) =>
    storesSides
      ? { values, sides: band, steps: whole, sideStep: stride, depthStep: 1 }
      : { values, sides: whole, steps: band, sideStep: 1, depthStep: stride },
  )
}

function overlap(...spans: readonly Span[]): Span {
  const first = Math.max(...spans.map((span) => span.first))
  return { first, count: Math.max(Math.min(...spans.map((span) => span.first + span.count)) - first, 0) }
}

function cut({ first, count }: Span, most: number): Span[] {
  return spansOf(count, most).map((span) => ({ ...span, first: first + span.first }))
}

/** The `Operand` of the shader. */
function operandOf(piece: Piece, sides: Span, steps: Span): number[] {
  const { sideStep, depthStep } = piece
  const start = (sides.first - piece.sides.first) * sideStep + (steps.first - piece.steps.first) * depthStep
  return [start, sideStep, depthStep, sides.count]
}

type Block = Record<'rows' | 'columns' | 'steps', Span>

function blocksOf({ limits }: GpuJob, whole: Block, layers: number): Block[] {
  return cut(whole.steps, layers * DEPTH_PER_LAYER).flatMap((steps) => {
    const tiles = Math.max(Math.floor(limits.mostOperations / (TILE_SIDE * TILE_SIDE * steps.count)), 1)
    const across = Math.min(Math.ceil(whole.columns.count / TILE_SIDE), limits.mostWorkgroups, tiles)
    const down = Math.min(Math.floor(tiles / across), limits.mostWorkgroups)
    return cut(whole.rows, down * TILE_SIDE).flatMap((rows) =>
      cut(whole.columns, across * TILE_SIDE).map((columns) => ({ rows, columns, steps })),
    )
  })
}

function extentOf({ rows, columns, steps }: Block): Omit<Launch, 'sizes'> {
  const [across, down] = [columns, rows].map(({ count }) => Math.ceil(count / TILE_SIDE))
  return {
    workgroups: [across, down, Math.ceil(steps.count / DEPTH_PER_LAYER)],
    operations: across * down * TILE_SIDE * TILE_SIDE * steps.count,
  }
}

/** The commands that add left × right to `out`, which is not transposed. */
export async function multiplication(
  job: GpuJob,
  left: DeviceMatrix,
  right: DeviceMatrix,
  out: DeviceMatrix,
  { steps = { first: 0, count: Infinity }, lowerOnly = false, layers = 1 }: DeviceProductOptions = {},
): Promise<Command[]> {
  const layerStride = (out.rows / layers) * out.stride
  const rightPieces = piecesOf(right, Boolean(right.isTransposed))
  const pairs = piecesOf(left, !left.isTransposed).flatMap((a) => rightPieces.map((b) => [a, b]))
  const commands: Command[] = []
  for (const [a, b] of pairs) {
    for (const band of out.bands) {
      const whole = {
        rows: overlap(a.sides, band),
        columns: b.sides,
        steps: overlap(a.steps, b.steps, steps),
      }
      if (whole.rows.count === 0 || whole.steps.count === 0) continue
      const kernel = await job.kernel(multiply, [a.values, b.values, band.values])
      for (const block of blocksOf(job, whole, layers)) {
        const { rows, columns } = block
        const diagonal = lowerOnly ? rows.first - columns.first : columns.count
        const operands = [...operandOf(a, rows, block.steps), ...operandOf(b, columns, block.steps)]
        const outStart = (rows.first - band.first) * out.stride + columns.first
        const sizes = [
          ...operands,
          block.steps.count,
          DEPTH_PER_LAYER,
          outStart,
          out.stride,
          layerStride,
          diagonal,
        ]
        if (diagonal + rows.count > 0) commands.push(kernel({ ...extentOf(block), sizes }))
      }
    }
  }
  return commands
}
