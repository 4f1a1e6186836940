import { CoppiceError, USE_LESS } from '../core/errors.ts'
import { formatCount } from '../core/words.ts'
import { roundUp } from './block.ts'

const PAGE_BYTES = 65_536
const GROWTH_PAGES = 64
// A cache line: vectors are aligned, and two threads' blocks never share a line.
export const ALIGNMENT = 64

interface Span {
  start: number
  end: number
}

/** A first-fit allocator over WASM memory. Only the thread that owns the engine calls it. */
export class Heap {
  readonly #memory: WebAssembly.Memory
  readonly #sizes = new Map<number, number>()
  /** Sorted and never adjacent. The last runs to infinity, past the memory's present end. */
  readonly #gaps: Span[]
  #bytesInUse = 0
  #untouchedFrom: number

  constructor(memory: WebAssembly.Memory, start: number) {
    this.#memory = memory
    this.#untouchedFrom = roundUp(start, ALIGNMENT)
    this.#gaps = [{ start: this.#untouchedFrom, end: Infinity }]
  }

  get bytesInUse(): number {
    return this.#bytesInUse
  }

  /** `usedBytes` of the span, from its start, held something before; the rest is still zero. */
  allocate(bytes: number): { address: number; usedBytes: number } {
    const size = roundUp(Math.max(bytes, 1), ALIGNMENT)
    const index = this.#gaps.findIndex((gap) => gap.end - gap.start >= size)
    const gap = this.#gaps[index]
    const address = gap.start
    this.#reach(address + size, size)
    gap.start += size
    if (gap.start === gap.end) this.#gaps.splice(index, 1)
    this.#sizes.set(address, size)
    this.#bytesInUse += size
    const usedBytes = Math.min(size, this.#untouchedFrom - address)
    this.#untouchedFrom = Math.max(this.#untouchedFrom, address + size)
    return { address, usedBytes }
  }

  free(address: number): void {
    const size = this.#sizes.get(address)
    if (size === undefined) throw new CoppiceError('internal', 'A block was freed twice.')
    this.#sizes.delete(address)
    this.#bytesInUse -= size
    const index = this.#gaps.findIndex((gap) => gap.start > address)
    const after = this.#gaps[index]
    const before: Span | undefined = this.#gaps[index - 1]
    const joinsAfter = after.start === address + size
    const joinsBefore = before?.end === address
    const merged = {
      start: joinsBefore ? before.start : address,
      end: joinsAfter ? after.end : address + size,
    }
    this.#gaps.splice(index - Number(joinsBefore), Number(joinsBefore) + Number(joinsAfter), merged)
  }

  #reach(end: number, wanted: number): void {
    const missingPages = Math.ceil((end - this.#memory.buffer.byteLength) / PAGE_BYTES)
    if (missingPages <= 0) return
    try {
      this.#memory.grow(Math.max(missingPages, GROWTH_PAGES))
    } catch (cause) {
      const [more, held] = [wanted, this.#bytesInUse].map((bytes) => formatCount(bytes / 2 ** 20))
      throw new CoppiceError(
        'out-of-memory',
        `This needs ${more} MB on top of the ${held} MB in use, and the engine can hold 4 GB at most. ${USE_LESS}`,
        { cause },
      )
    }
  }
}
