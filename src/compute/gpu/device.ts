/// <reference types="@webgpu/types" />
import { CoppiceError } from '../../core/errors.ts'
import { UNIFORM_BYTES } from './commands.ts'

// Systems reset a GPU that is busy with one piece of work for about two seconds. The slowest do this in a twentieth of that.
const OPERATIONS_PER_DISPATCH = 2 ** 30
const STORAGE_BINDING = /@binding\((\d+)\)\s*var<storage(,\s*read_write)?/g

export interface GpuLimits {
  /** In one storage buffer. */
  readonly mostBytes: number
  /** Along one side of a dispatch. */
  readonly mostWorkgroups: number
  /** Multiplications in one dispatch, and in one submission. */
  readonly mostOperations: number
}

/** Values for a shader's `override` declarations. */
export type Constants = Readonly<Record<string, number>>

/** An automatic layout would have no moving offset for the uniform, and would drop a binding that is not used. */
function layoutEntries(code: string): GPUBindGroupLayoutEntry[] {
  const visibility = GPUShaderStage.COMPUTE
  const storage = Array.from(code.matchAll(STORAGE_BINDING), ([, binding, isWritten]) => ({
    binding: Number(binding),
    visibility,
    buffer: { type: isWritten ? 'storage' : 'read-only-storage' } as const,
  }))
  const uniform = { type: 'uniform', hasDynamicOffset: true, minBindingSize: UNIFORM_BYTES } as const
  return [{ binding: 0, visibility, buffer: uniform }, ...storage]
}

/** This thread's one device, with default limits and no optional features. */
export class Gpu {
  readonly device: GPUDevice
  /** What jobs split their work to fit. */
  limits: GpuLimits
  readonly #pipelines = new Map<string, Promise<GPUComputePipeline>>()

  constructor(device: GPUDevice) {
    const { maxStorageBufferBindingSize, maxBufferSize, maxComputeWorkgroupsPerDimension } = device.limits
    this.device = device
    this.limits = {
      mostBytes: Math.min(maxStorageBufferBindingSize, maxBufferSize),
      mostWorkgroups: maxComputeWorkgroupsPerDimension,
      mostOperations: OPERATIONS_PER_DISPATCH,
    }
  }

  /** Compiles a shader with one entry point, once. */
  pipeline(code: string, constants: Constants): Promise<GPUComputePipeline> {
    const { device } = this
    const key = JSON.stringify(constants) + code
    const pipeline =
      this.#pipelines.get(key) ??
      device.createComputePipelineAsync({
        layout: device.createPipelineLayout({
          bindGroupLayouts: [device.createBindGroupLayout({ entries: layoutEntries(code) })],
        }),
        compute: { module: device.createShaderModule({ code }), constants },
      })
    this.#pipelines.set(key, pipeline)
    return pipeline
  }
}

function unavailable(reason: string, cause?: unknown): CoppiceError {
  const message = `WebGPU is not available here: ${reason}. Use backend "auto" or "wasm".`
  return new CoppiceError('backend-unavailable', message, { cause })
}

// Node has no navigator before version 21, and browsers offer `gpu` only to secure pages.
const entryPoint = (): GPU | undefined => globalThis.navigator?.gpu

async function findAdapter(): Promise<GPUAdapter | null | undefined> {
  return entryPoint()?.requestAdapter({ powerPreference: 'high-performance' })
}

/** False for a software adapter, which is far slower than the WASM kernels, and for one that does not say. */
export async function hasHardwareAdapter(): Promise<boolean> {
  const adapter = await findAdapter().catch(() => undefined)
  return adapter?.info?.isFallbackAdapter === false
}

let opened: Promise<Gpu> | undefined

function forget(): void {
  opened = undefined
}

async function connect(): Promise<Gpu> {
  if (!entryPoint()) throw unavailable('it needs a browser that has it, and a page on https or localhost')
  const adapter = await findAdapter()
  if (!adapter) throw unavailable('the browser found no graphics adapter that it may use')
  const device = await adapter.requestDevice()
  void device.lost.then(forget)
  return new Gpu(device)
}

/** After a device is lost, the next call asks for a new one. */
export function openGpu(): Promise<Gpu> {
  opened ??= connect().catch((cause: unknown) => {
    forget()
    throw cause instanceof CoppiceError ? cause : unavailable(`it did not start (${String(cause)})`, cause)
  })
  return opened
}
