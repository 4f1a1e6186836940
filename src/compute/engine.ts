import { fromBase64 } from '../core/base64.ts'
import { inflate } from '../core/deflate.ts'
import { CoppiceError } from '../core/errors.ts'
import type { Kernels } from './generated/kernels.ts'
import { heapStart, pages } from './generated/memory.ts'
import { Heap } from './heap.ts'
import { Pool } from './pool.ts'

export type KernelName = keyof Kernels

/** An instance of one WASM module, with the helpers that run it. */
interface KernelSet {
  readonly kernels: Record<KernelName, (...values: number[]) => number>
  readonly parameterOrder: Partial<Record<KernelName, readonly string[]>>
  readonly pool: Pool
}

/** This thread's WASM memory and kernels. Its kernel set is replaced when more are loaded, so do not keep one. */
export interface Engine extends KernelSet {
  readonly memory: WebAssembly.Memory
  readonly heap: Heap
}

const binaries = {
  first: () => import('./generated/first-kernels.ts'),
  all: () => import('./generated/all-kernels.ts'),
}

type Binary = keyof typeof binaries

let wanted: Binary = 'all'
let loaded: Binary | undefined
let engine: Engine | undefined
let loading: Promise<Engine> | undefined

/** For a page that should show a first picture before it downloads the rest. */
export function startWithFirstKernels(): void {
  wanted = 'first'
}

export async function loadAllKernels(): Promise<void> {
  wanted = 'all'
  await getEngine()
}

export async function getEngine(): Promise<Engine> {
  for (;;) {
    if (engine && loaded === wanted) return engine
    await (loading ??= load(wanted).finally(() => (loading = undefined)))
  }
}

function reserveMemory(maximum: number): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: pages.initial, maximum, shared: true })
  } catch (error) {
    // Shared memory reserves its maximum at once, and phones refuse 4 GB of address space.
    if (error instanceof RangeError && maximum > 2048) return reserveMemory(maximum / 2)
    throw error
  }
}

async function load(name: Binary): Promise<Engine> {
  try {
    const { base64, parameterOrder } = await binaries[name]()
    const memory = engine?.memory ?? reserveMemory(pages.maximum)
    const { module, instance } = await WebAssembly.instantiate(await inflate(fromBase64(base64)), {
      env: { memory },
    })
    const set: KernelSet = {
      kernels: instance.exports as KernelSet['kernels'],
      parameterOrder,
      pool: new Pool({ module, memory, kernelNames: Object.keys(parameterOrder) }),
    }
    engine?.pool.dismiss()
    engine = engine ? Object.assign(engine, set) : { ...set, memory, heap: new Heap(memory, heapStart) }
    loaded = name
    return engine
  } catch (cause) {
    throw new CoppiceError(
      'backend-unavailable',
      `WebAssembly with SIMD and shared memory could not start here (${String(cause)}).`,
      { cause },
    )
  }
}
