import { CoppiceError } from '../../core/errors.ts'

/** This thread's one device, with default limits and no optional features. */
export class Gpu {
  readonly device: GPUDevice
  readonly #pipelines = new Map<string, Promise<GPUComputePipeline>>()

  constructor(device: GPUDevice) {
    this.device = device
  }

  /** Compiles a shader with one entry point, once. */
  pipeline(code: string): Promise<GPUComputePipeline> {
    const { device } = this
    const pipeline =
      this.#pipelines.get(code) ??
      device.createComputePipelineAsync({
        layout: 'auto',
        compute: { module: device.createShaderModule({ code }) },
      })
    this.#pipelines.set(code, pipeline)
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
