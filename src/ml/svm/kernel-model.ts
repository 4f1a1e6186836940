// The kernel of SVC and SVR, and the part of their fitted state that predicts.
import { kernelSums, RADIAL } from '../../compute/kernel-rows.ts'
import type { KernelPoints, KernelShape, WeightedPoints } from '../../compute/kernel-rows.ts'
import { uploadMatrix } from '../../compute/matrix.ts'
import type { Frame } from '../../compute/matrix.ts'
import type { Workspace } from '../../compute/workspace.ts'
import { sequence } from '../../core/random.ts'
import { inSlices } from '../../core/slices.ts'
import { dot } from '../../core/vectors.ts'
import type { Job } from '../algorithm.ts'
import type { Decider } from '../multiclass/verdict.ts'
import { featuresFrom } from '../prepare/preparation.ts'
import type { Features } from '../prepare/preparation.ts'
import type { svc, svr } from './declarations.ts'
import { machineState, planeAttributes, planeDecider, tooLarge } from './machines.ts'
import type { MachineState, Plane } from './machines.ts'
import type { KernelMachine, SmoSettings } from './smo.ts'

const USUAL_STEP_LIMIT = 5_000_000
const STEP_LIMIT_PER_ROW = 100
// Well within float32.
const LARGEST_KERNEL_VALUE = 1e36

type KernelJob = Job<typeof svc | typeof svr>

export interface Kernel {
  readonly shape: KernelShape
  /** It holds gamma, and a shift that makes no difference to the model but saves float32's digits. */
  readonly frame: Frame
  readonly gamma: number
}

export interface KernelState extends MachineState, Kernel {
  /** The support vectors, as an array for each prepared feature. */
  readonly vectors: readonly Float64Array[]
  /** Their `rows` are places in `support`. */
  readonly machines: readonly (WeightedPoints & { readonly intercept: number })[]
  /** With a linear kernel, the same machines in a form that predicts faster. */
  readonly planes?: readonly Plane[]
}

function gammaOf({ params: { gamma }, features: { summaries, count } }: KernelJob): number {
  if (gamma !== 'scale') return gamma === 'auto' ? 1 / count : gamma
  const centre = summaries.reduce((sum, { mean }) => sum + mean / count, 0)
  // The variance of all the cells together, times the number of features.
  const spread = summaries.reduce(
    (sum, { mean, variance }) => sum + variance + (mean - centre) * (mean - centre),
    0,
  )
  return Number.isFinite(1 / spread) ? 1 / spread : 1
}

function kernelOf(job: KernelJob): Kernel {
  const { kernel, degree, coef0 } = job.params
  const { summaries } = job.features
  const gamma = kernel === 'linear' ? 1 : gammaOf(job)
  const shape = {
    rbf: { degree: RADIAL, coef0: 0 },
    linear: { degree: 1, coef0: 0 },
    poly: { degree, coef0 },
  }[kernel]
  const offsets = Float64Array.from(summaries, ({ mean }) => (kernel === 'poly' ? 0 : mean))
  return { shape, gamma, frame: { offsets, scale: Math.sqrt(gamma) } }
}

function largestKernelValue(
  { shape, matrix: { values, stride } }: KernelPoints,
  from: number,
  to: number,
): number {
  let longest = 0
  for (let row = from; row < to; row++) {
    const point = values.items.subarray(row * stride, (row + 1) * stride)
    longest = Math.max(
      longest,
      point.reduce((sum, value) => sum + value * value, 0),
    )
  }
  let value = longest + Math.abs(shape.coef0)
  for (let power = 1; power < shape.degree; power++) value *= longest + Math.abs(shape.coef0)
  return value
}

/** The training rows, ready to be compared, and how to solve for them. */
export async function setUpKernel(
  job: KernelJob,
): Promise<{ kernel: Kernel; points: KernelPoints; settings: SmoSettings }> {
  const { params, features, space } = job
  const kernel = kernelOf(job)
  const points = { shape: kernel.shape, matrix: await uploadMatrix(space, features, kernel.frame) }
  const checkRange = (from: number, to: number) => {
    if (!(largestKernelValue(points, from, to) < LARGEST_KERNEL_VALUE))
      throw tooLarge(`this ${params.kernel} kernel`)
  }
  await inSlices(space.pacer, features.rowCount, checkRange, Math.ceil(2 ** 16 / features.count))
  const mostSteps =
    params.maxIter < 0 ? Math.max(USUAL_STEP_LIMIT, STEP_LIMIT_PER_ROW * features.rowCount) : params.maxIter
  return {
    kernel,
    points,
    settings: {
      tolerance: params.tol,
      mostSteps,
      shrinking: params.shrinking,
      cacheBytes: params.cacheSize * 2 ** 20,
    },
  }
}

async function planesOf({ machines, vectors, frame }: KernelState, { pacer }: Workspace): Promise<Plane[]> {
  const planes = []
  for (const { rows, coefs, intercept } of machines) {
    const coef = new Float64Array(vectors.length)
    for (const [feature, values] of vectors.entries()) {
      coef[feature] = coefs.reduce(
        (sum, factor, at) => sum + factor * (values[rows[at]] - frame.offsets[feature]),
        0,
      )
      if (pacer.sliceIsOver) await pacer.checkpoint()
    }
    planes.push({ coef, intercept: intercept - dot(coef, frame.offsets) })
  }
  return planes
}

/** `arrange` puts the support vectors in order. */
export async function kernelState(
  { params, features, space }: KernelJob,
  kernel: Kernel,
  fitted: readonly KernelMachine[],
  arrange = (support: Int32Array) => support,
): Promise<KernelState> {
  const common = machineState(fitted, features.rowCount)
  const support = arrange(common.support)
  const places = new Int32Array(features.rowCount)
  support.forEach((row, place) => (places[row] = place))
  const column = new Float64Array(features.rowCount)
  const vectors = []
  for (let feature = 0; feature < features.count; feature++) {
    features.read(feature, column)
    vectors.push(new Float64Array(support.length).map((_, place) => column[support[place]]))
    await space.pacer.checkpoint()
  }
  const machines = fitted.map(({ rows, coefs, intercept }) => ({
    rows: rows.map((row) => places[row]),
    coefs,
    intercept,
  }))
  const state = { ...common, ...kernel, support, vectors, machines }
  return params.kernel === 'linear' ? { ...state, planes: await planesOf(state, space) } : state
}

export async function kernelDecider(
  state: KernelState,
  features: Features,
  space: Workspace,
): Promise<Decider> {
  const { shape, frame, vectors, support, machines, planes } = state
  if (planes) return planeDecider(planes, features, space)
  const readers = vectors.map((values) => (into: Float64Array) => into.set(values))
  const points = { shape, matrix: await uploadMatrix(space, featuresFrom(readers, support.length), frame) }
  const queries = await uploadMatrix(space, features, frame)
  return async (from, to) => {
    const sums = await kernelSums(
      space,
      points,
      machines,
      sequence(to - from).map((row) => from + row),
      queries,
    )
    if (!sums.every((values) => values.every(Number.isFinite)))
      throw tooLarge('the model’s polynomial kernel')
    return sums.map((values, index) => values.map((sum) => sum + machines[index].intercept))
  }
}

export function kernelAttributes({ support, vectors, machines, planes, gamma }: KernelState) {
  const flat: Partial<ReturnType<typeof planeAttributes>> = planes ? planeAttributes(planes) : {}
  return {
    support: Array.from(support),
    supportVectors: Array.from(support, (_, place) => vectors.map((values) => values[place])),
    intercept: machines.map(({ intercept }) => intercept),
    ...flat,
    ...(!planes && { gamma }),
  }
}
