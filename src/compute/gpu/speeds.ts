// A brief measurement of both engines on this device, and the forecast that "auto" makes from it.
import { Multiplier } from '../gemm.ts'
import { allocateMatrix } from '../matrix.ts'
import { Workspace } from '../workspace.ts'
import { allocateOnDevice, buffersOf } from './device-matrix.ts'
import type { Gpu } from './device.ts'
import { GpuJob } from './job.ts'
import { multiplication } from './multiply.ts'
import type { Workload } from './runner.ts'

const SIDES = [128, 256, 512, 1024, 2048]
// Well above the coarsest clock that a browser gives.
const LONG_ENOUGH_SECONDS = 0.01
const LEAST_SECONDS = 1e-4
const BYTES_SENT = 2 ** 22
// An allowance for compiling a job's shaders.
const START_SECONDS = 0.1
// The forecast is rough, and WASM gives the same bits everywhere, so a near thing goes to WASM.
const LEAST_GAIN = 2

export interface Speeds {
  /** Multiplications a second, in a matrix product. */
  readonly wasm: number
  readonly gpu: number
  readonly bytesPerSecond: number
  /** From asking the idle device for a number to having it. */
  readonly secondsPerRead: number
}

export function gpuWins(
  { operations, gpuOperations = operations, bytes = 0, reads = 1 }: Workload,
  speeds: Speeds,
): boolean {
  const seconds = gpuOperations / speeds.gpu + bytes / speeds.bytesPerSecond + reads * speeds.secondsPerRead
  return LEAST_GAIN * (START_SECONDS + seconds) <= operations / speeds.wasm
}

/** The better of two runs, as the first may compile code or wake the device. */
async function secondsFor(work: () => Promise<void>): Promise<number> {
  const times = []
  while (times.length < 2) {
    const start = performance.now()
    await work()
    times.push((performance.now() - start) / 1000)
  }
  return Math.max(Math.min(...times), LEAST_SECONDS)
}

/** Multiplies ever larger squares until one takes long enough to time. */
async function productRate(
  prepare: (side: number) => Promise<() => Promise<void>>,
  overhead = 0,
): Promise<number> {
  let rate = 0
  for (const side of SIDES) {
    const seconds = await secondsFor(await prepare(side))
    rate = (side * side * side) / seconds
    if (seconds > LONG_ENOUGH_SECONDS + 3 * overhead) break
  }
  return rate
}

async function measure(gpu: Gpu, space: Workspace): Promise<Speeds> {
  const multiplier = new Multiplier(space)
  const wasm = await productRate((side) => {
    const [square, out] = [allocateMatrix(space, side, side), allocateMatrix(space, side, side)]
    square.values.items.fill(1)
    return Promise.resolve(() => multiplier.multiply(square, square, out))
  })

  const job = new GpuJob(gpu, space)
  const sent = new Float32Array(Math.min(BYTES_SENT, job.limits.mostBytes) / 4)
  const buffer = job.allocate(sent.byteLength)
  const wait = (on = buffer) => job.read(on, new Float32Array(1))
  const secondsPerRead = await secondsFor(wait)
  const secondsToSend = await secondsFor(() => job.write(buffer, sent).then(() => wait()))
  const gpuRate = await productRate(async (side) => {
    const [square, out] = [allocateOnDevice(job, side, side), allocateOnDevice(job, side, side)]
    const commands = await multiplication(job, square, square, out)
    return () => job.run(commands).then(() => wait(buffersOf(out).at(-1)))
  }, secondsPerRead)
  return { wasm, gpu: gpuRate, bytesPerSecond: sent.byteLength / secondsToSend, secondsPerRead }
}

const measured = new WeakMap<Gpu, Map<number, Promise<Speeds>>>()

/** Measured once for each device and number of threads. */
export function speedsOf(gpu: Gpu, threads: number): Promise<Speeds> {
  const known = measured.get(gpu) ?? new Map<number, Promise<Speeds>>()
  const speeds = known.get(threads) ?? Workspace.within({ threads }, (space) => measure(gpu, space))
  measured.set(gpu, known.set(threads, speeds))
  return speeds
}
