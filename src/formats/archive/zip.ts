// A zip archive's directory, and its entries unpacked in steps. Sizes are checked before anything is unpacked.
import { CoppiceError } from '../../core/errors.ts'
import { quote } from '../../core/words.ts'
import { BYTES_PER_SLICE, viewOf } from '../read-job.ts'
import type { ReadJob } from '../read-job.ts'
import { inflateNatively } from './inflate.ts'
import type { TakeChunk } from './inflate.ts'

const END_RECORD = 0x06054b50
const ZIP64_LOCATOR = 0x07064b50
const DIRECTORY_RECORD = 0x02014b50
const IN_ZIP64 = 0xffffffff
const LONGEST_COMMENT = 0xffff
const STORED = 0
const DEFLATED = 8
const MOST_EXPANSION = 1032
/** Starting the platform's stream costs more than unpacking this much, and a collection has thousands of entries. */
const SMALL_ENTRY = 2 ** 15
const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, DEFLATED, 0, 0, 0, 0, 0, 0, 0)

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0)
  return crc
})

export interface ZipEntry {
  readonly name: string
  readonly size: number
  readonly packedSize: number
  readonly headerOffset: number
  readonly method: number
  readonly checksum: number
  readonly isEncrypted: boolean
}

function directoryStart(view: DataView): number {
  let end = view.byteLength - 22
  const floor = Math.max(0, end - LONGEST_COMMENT)
  while (end >= floor && view.getUint32(end, true) !== END_RECORD) end--
  if (end < floor) throw new Error('The directory is missing.')
  if (end < 20 || view.getUint32(end - 20, true) !== ZIP64_LOCATOR) return view.getUint32(end + 16, true)
  return Number(view.getBigUint64(Number(view.getBigUint64(end - 12, true)) + 48, true))
}

/** Fields too small for their value hold a mark, and the values follow in order in the ZIP64 extra field. */
function widened(fields: readonly number[], view: DataView, extra: number, extraEnd: number): number[] {
  let at = extra
  while (at < extraEnd && view.getUint16(at, true) !== 1) at += 4 + view.getUint16(at + 2, true)
  return fields.map((field) => (field === IN_ZIP64 ? Number(view.getBigUint64((at += 8) - 4, true)) : field))
}

export class Zip {
  readonly entries: ZipEntry[] = []
  readonly #bytes: Uint8Array
  readonly #job: ReadJob
  #fflate: typeof import('fflate') | undefined

  private constructor(bytes: Uint8Array, job: ReadJob) {
    this.#bytes = bytes
    this.#job = job
  }

  static async open(bytes: Uint8Array, job: ReadJob): Promise<Zip> {
    const zip = new Zip(bytes, job)
    await zip.#orDamaged(() => zip.#readDirectory())
    return zip
  }

  /** Names in Office files ignore case. */
  find(name: string): ZipEntry | undefined {
    return this.entries.find((entry) => entry.name.toLowerCase() === name.toLowerCase())
  }

  async stream(entry: ZipEntry, take: TakeChunk): Promise<void> {
    this.#check(entry)
    await this.#orDamaged(async () => {
      const view = viewOf(this.#bytes)
      const at = entry.headerOffset
      const start = at + 30 + view.getUint16(at + 26, true) + view.getUint16(at + 28, true)
      const packed = this.#bytes.subarray(start, start + entry.packedSize)
      if (entry.method === STORED) return this.#streamStored(packed, entry, take)
      if (Math.max(entry.size, packed.length) <= SMALL_ENTRY) {
        this.#fflate ??= await import('fflate')
        // One byte more shows an entry that is larger than it says.
        const out = new Uint8Array(entry.size + 1)
        return this.#streamStored(this.#fflate.inflateSync(packed, { out }), entry, take)
      }
      const trailer = new Uint8Array(Uint32Array.of(entry.checksum, entry.size).buffer)
      let size = 0
      await inflateNatively([GZIP_HEADER, packed, trailer], this.#job, (chunk) => {
        if ((size += chunk.length) > entry.size) throw new Error('An entry is larger than it says.')
        take(chunk)
      })
    })
  }

  async unpack(entry: ZipEntry): Promise<Uint8Array> {
    this.#check(entry)
    const bytes = new Uint8Array(entry.size)
    let filled = 0
    await this.stream(entry, (chunk) => {
      bytes.set(chunk, filled)
      filled += chunk.length
    })
    return bytes
  }

  #orDamaged(work: () => Promise<void>): Promise<void> {
    return this.#job.orDamaged('a zip archive or workbook', work)
  }

  #check({ name, size, packedSize, method, isEncrypted }: ZipEntry): void {
    const job = this.#job
    const refuse = (predicate: string) => new CoppiceError('unsupported', `${job.subject} ${predicate}`)
    if (isEncrypted) throw refuse('is protected by a password. Unpack it first, and open the table inside.')
    if (method !== STORED && method !== DEFLATED) {
      throw refuse(`packs ${quote(name)} by a method other than DEFLATE. Unpack it first.`)
    }
    job.checkSize(size, 'unpacks to')
    if (size > MOST_EXPANSION * Math.min(packedSize, this.#bytes.length))
      throw job.damaged('a zip archive or workbook')
  }

  async #readDirectory(): Promise<void> {
    const view = viewOf(this.#bytes)
    const [short, long] = [(at: number) => view.getUint16(at, true), (at: number) => view.getUint32(at, true)]
    const decoder = new TextDecoder()
    let at = directoryStart(view)
    while (long(at) === DIRECTORY_RECORD) {
      const extra = at + 46 + short(at + 28)
      const extraEnd = extra + short(at + 30)
      const [size, packedSize, headerOffset] = widened(
        [24, 20, 42].map((field) => long(at + field)),
        view,
        extra,
        extraEnd,
      )
      const name = decoder.decode(this.#bytes.subarray(at + 46, extra)).replaceAll('\\', '/')
      const isEncrypted = (short(at + 8) & 1) === 1
      this.entries.push({
        name,
        size,
        packedSize,
        headerOffset,
        method: short(at + 10),
        checksum: long(at + 16),
        isEncrypted,
      })
      at = extraEnd + short(at + 32)
      await this.#job.pacer.checkpoint()
    }
    if (short(at) !== (END_RECORD & 0xffff)) throw new Error('The directory ends early.')
  }

  async #streamStored(packed: Uint8Array, entry: ZipEntry, take: TakeChunk): Promise<void> {
    let crc = -1
    await this.#job.inSlices(packed.length, BYTES_PER_SLICE, (from, to) => {
      let sum = crc
      for (let at = from; at < to; at++) sum = CRC_TABLE[(sum ^ packed[at]) & 0xff] ^ (sum >>> 8)
      crc = sum
      take(packed.subarray(from, to))
    })
    if (~crc >>> 0 !== entry.checksum || packed.length !== entry.size)
      throw new Error('The checksum is wrong.')
  }
}
