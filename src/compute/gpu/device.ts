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

/** The adapter, or why there is none. */
async function findAdapter(): Promise<GPUAdapter | string> {
  // Node has no navigator before version 21, and browsers offer `gpu` only to secure pages.
  const gpu: GPU | undefined = globalThis.navigator?.gpu
  if (!gpu) return 'it needs a browser that has it, and a page on https or localhost'
  const adapter = await gpu.requestAdapter({ powerPreference: 'high-performance' }).catch(() => null)
  return adapter ?? 'the browser found no graphics adapter that it may use'
}

export type AdapterFacts =
  | { readonly kind: 'none'; readonly reason: string }
  | { readonly kind: 'hardware' | 'software'; readonly name: string }

/** One that does not say which it is counts as software, which is far slower than the WASM kernels. */
export async function describeAdapter(): Promise<AdapterFacts> {
  const adapter = await findAdapter()
  if (typeof adapter === 'string') return { kind: 'none', reason: adapter }
  const { vendor, architecture, description, isFallbackAdapter }: Partial<GPUAdapterInfo> = adapter.info ?? {}
  const name = description || [vendor, architecture].filter(Boolean).join(' ')
  return { kind: isFallbackAdapter === false ? 'hardware' : 'software', name }
}

let opened: Promise<Gpu> | undefined

function forget(): void {
  opened = undefined
}

async function connect(): Promise<Gpu> {
  const adapter = await findAdapter()
  if (typeof adapter === 'string') throw unavailable(adapter)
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
