import { fromBase64 } from '../core/base64.ts'
import { CoppiceError } from '../core/errors.ts'
import { base64, pages } from './generated/binary.ts'
import { parameterOrder } from './generated/kernels.ts'
import type { Kernels } from './generated/kernels.ts'
import { Heap } from './heap.ts'
import { Pool } from './pool.ts'

export type KernelName = keyof Kernels

/** The one WASM instance of this thread, with its memory and helpers. */
export interface Engine {
  readonly memory: WebAssembly.Memory
  readonly kernels: Record<KernelName, (...values: number[]) => number>
  readonly heap: Heap
  readonly pool: Pool
}

let started: Promise<Engine> | undefined

export function getEngine(): Promise<Engine> {
  started ??= start().catch((cause: unknown) => {
    started = undefined
    throw new CoppiceError(
      'backend-unavailable',
      `WebAssembly with SIMD and shared memory could not start here (${String(cause)}).`,
      { cause },
    )
  })
  return started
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

async function start(): Promise<Engine> {
  const memory = reserveMemory(pages.maximum)
  const { module, instance } = await WebAssembly.instantiate(fromBase64(base64), { env: { memory } })
  const kernels = instance.exports as Engine['kernels']
  return {
    memory,
    kernels,
    heap: new Heap(memory, kernels.heapStart()),
    pool: new Pool({ module, memory, kernelNames: Object.keys(parameterOrder) }),
  }
}
