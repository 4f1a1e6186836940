import { LABELS_PER_SLICE } from '../read-job.ts'
import type { ReadJob } from '../read-job.ts'
import { bareText, cellText, isQuoted } from './cursor.ts'

// Each entry is four integers.
const START = 0
const END = 1
const HASH = 2
const COUNT = 3
const ENTRY = 4

/** Past this the cells hardly repeat, and growing the table further would stall the thread. */
const MOST_INDEXED = 2 ** 19
const MOST_INDEXED_MOMENTS = 2 ** 12
const MOST_PROBES = 64

const scratch = new Uint8Array(64 * LABELS_PER_SLICE)
const decoder = new TextDecoder()

/**
 * Numbers a column's cells by their bytes, so that a label is decoded once however often it occurs.
 * It saves work and promises nothing: in a very varied column, equal cells may get several numbers.
 */
export class CellPool {
  readonly #bytes: Uint8Array
  #entries = new Int32Array(4 * ENTRY)
  /** Open addressing. A slot holds an entry's number plus one. */
  #slots = new Int32Array(8)
  #size = 0
  #repeats = 0
  readonly #mostIndexed: number

  /** `holdsMoments` says that the cells seem to be timestamps, for which a repeat saves little. */
  constructor(bytes: Uint8Array, holdsMoments = false) {
    this.#mostIndexed = holdsMoments ? MOST_INDEXED_MOMENTS : MOST_INDEXED
    this.#bytes = bytes
  }

  add(start: number, end: number): number {
    const hardlyRepeats = this.#size >= this.#mostIndexed && 8 * this.#repeats < this.#size
    if (hardlyRepeats) return this.#append(start, end, 0)
    const bytes = this.#bytes
    const entries = this.#entries
    const mask = this.#slots.length - 1
    let hash = 0
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193)
    hash ^= hash >>> 15
    for (let probe = 0; probe < MOST_PROBES; probe++) {
      const code = this.#slots[(hash + probe) & mask] - 1
      if (code < 0) break
      if (entries[code * ENTRY + HASH] === hash && this.#matches(code * ENTRY, start, end)) {
        entries[code * ENTRY + COUNT]++
        this.#repeats++
        return code
      }
    }
    return this.#append(start, end, hash)
  }

  /** Each entry's text, and the number of rows that hold it. */
  async decode(job: ReadJob): Promise<{ texts: string[]; counts: Int32Array }> {
    const entries = this.#entries
    const texts: string[] = Array(this.#size)
    const counts = new Int32Array(this.#size)
    await job.inSlices(this.#size, LABELS_PER_SLICE, (from, to) => {
      const joined = this.#joinedAscii(from, to)
      for (let code = from, at = 0; code < to; code++) {
        const start = entries[code * ENTRY + START]
        const end = entries[code * ENTRY + END]
        if (joined === undefined) texts[code] = cellText(this.#bytes, start, end)
        else texts[code] = bareText(joined.slice(at, (at += end - start)), isQuoted(this.#bytes, start, end))
        counts[code] = entries[code * ENTRY + COUNT]
      }
    })
    return { texts, counts }
  }

  /** The entries end to end, if they are short and ASCII. One call into the decoder costs far less than hundreds. */
  #joinedAscii(from: number, to: number): string | undefined {
    const [bytes, entries] = [this.#bytes, this.#entries]
    let length = 0
    let bits = 0
    for (let entry = from * ENTRY; entry < to * ENTRY; entry += ENTRY) {
      const end = entries[entry + END]
      if (length + end - entries[entry + START] > scratch.length) return undefined
      for (let at = entries[entry + START]; at < end; at++) bits |= scratch[length++] = bytes[at]
    }
    return bits < 0x80 ? decoder.decode(scratch.subarray(0, length)) : undefined
  }

  #matches(entry: number, start: number, end: number): boolean {
    const bytes = this.#bytes
    const shift = this.#entries[entry + START] - start
    if (this.#entries[entry + END] - end !== shift) return false
    for (let at = start; at < end; at++) if (bytes[at] !== bytes[at + shift]) return false
    return true
  }

  #append(start: number, end: number, hash: number): number {
    if (this.#size * ENTRY === this.#entries.length) this.#grow()
    const code = this.#size++
    const entry = code * ENTRY
    this.#entries[entry + START] = start
    this.#entries[entry + END] = end
    this.#entries[entry + HASH] = hash
    this.#entries[entry + COUNT] = 1
    if (code < this.#mostIndexed) this.#index(code)
    return code
  }

  #index(code: number): void {
    const mask = this.#slots.length - 1
    const hash = this.#entries[code * ENTRY + HASH]
    for (let probe = 0; probe < MOST_PROBES; probe++) {
      if (this.#slots[(hash + probe) & mask] !== 0) continue
      this.#slots[(hash + probe) & mask] = code + 1
      return
    }
  }

  #grow(): void {
    const entries = new Int32Array(this.#entries.length * 2)
    entries.set(this.#entries)
    this.#entries = entries
    if (this.#size >= this.#mostIndexed) return
    this.#slots = new Int32Array(this.#slots.length * 2)
    for (let code = 0; code < this.#size; code++) this.#index(code)
  }
}
