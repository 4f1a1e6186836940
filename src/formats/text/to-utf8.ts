import { BYTES_PER_SLICE } from '../read-job.ts'
import type { ReadJob } from '../read-job.ts'
import { joinChunks } from '../source-bytes.ts'
import { lineAt } from './lines.ts'
import { isUtf8 } from './utf8.ts'

const HEAD_BYTES = 8192
/** Text may hold NUL as padding, tabs, line ends, form feeds, a DOS end mark and colour codes. */
const TEXT_CONTROLS = new Set([0x00, 0x09, 0x0a, 0x0b, 0x0c, 0x0d, 0x1a, 0x1b])

export interface Utf8Text {
  readonly bytes: Uint8Array
  /** What the file was written in. */
  readonly encoding: string
}

function startsWith(bytes: Uint8Array, ...prefix: number[]): boolean {
  return prefix.every((byte, at) => bytes[at] === byte)
}

function withoutMark(bytes: Uint8Array): Uint8Array {
  return startsWith(bytes, 0xef, 0xbb, 0xbf) ? bytes.subarray(3) : bytes
}

/** By its byte-order mark, or by the zero half of each digit, separator and line end. */
function detectUtf16(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, 0xff, 0xfe)) return 'utf-16le'
  if (startsWith(bytes, 0xfe, 0xff)) return 'utf-16be'
  const head = bytes.subarray(0, HEAD_BYTES)
  const zeros = [0, 0]
  for (const [at, byte] of head.entries()) if (byte === 0) zeros[at % 2]++
  const [even, odd] = zeros
  if (Math.max(even, odd) < Math.max(2, head.length / 8, 10 * Math.min(even, odd))) return undefined
  return odd > even ? 'utf-16le' : 'utf-16be'
}

/** Looks at both ends of the file. Zeros at the far end are only padding. */
async function refuseBinary(bytes: Uint8Array, job: ReadJob): Promise<void> {
  const isControl = (byte: number) => byte < 0x20 && !TEXT_CONTROLS.has(byte)
  for (const start of [0, Math.max(0, bytes.length - HEAD_BYTES)]) {
    const part = bytes.subarray(start, start + HEAD_BYTES)
    const controls = part.filter(isControl).length
    const zeros = start === 0 ? part.filter((byte) => byte === 0).length : 0
    if (controls <= Math.max(1, part.length / 50) && zeros * 2 <= part.length) continue
    const line = await lineAt(bytes, start + part.findIndex((byte) => byte === 0 || isControl(byte)), job)
    throw job.unreadable(`is binary data, not a table: line ${line} holds bytes that are not text.`)
  }
}

async function transcode(bytes: Uint8Array, encoding: string, job: ReadJob): Promise<Utf8Text> {
  const decoder = new TextDecoder(encoding)
  const chunks: Uint8Array[] = []
  let damaged = false
  const add = (text: string) => {
    damaged ||= text.includes('\ufffd')
    chunks.push(new TextEncoder().encode(text))
  }
  await job.inSlices(bytes.length, BYTES_PER_SLICE, (from, to) => {
    add(decoder.decode(bytes.subarray(from, to), { stream: true }))
  })
  add(decoder.decode())
  if (damaged) job.warn('undecodable-bytes', `Some bytes are not valid ${encoding} and were read as \ufffd.`)
  return { bytes: await joinChunks(chunks, job), encoding }
}

async function decode(bytes: Uint8Array, job: ReadJob): Promise<Utf8Text> {
  const chosen = job.options.encoding && new TextDecoder(job.options.encoding).encoding
  const encoding = chosen || detectUtf16(bytes)
  if (encoding && encoding !== 'utf-8') return transcode(withoutMark(bytes), encoding, job)
  if (await isUtf8(bytes, job)) return { bytes, encoding: 'utf-8' }

  await refuseBinary(bytes, job)
  const { guessCodePage, isMostlyUtf8, repairUtf8 } = await import('./code-pages.ts')
  if (chosen || startsWith(bytes, 0xef, 0xbb, 0xbf) || (await isMostlyUtf8(bytes, job))) {
    return { bytes: await repairUtf8(bytes, job), encoding: 'utf-8' }
  }
  return transcode(bytes, await guessCodePage(bytes, job), job)
}

/** Text in any encoding as valid UTF-8 without a byte-order mark. UTF-8 is not copied. */
export async function toUtf8(source: Uint8Array, job: ReadJob): Promise<Utf8Text> {
  if (startsWith(source, 0xff, 0xfe, 0, 0) || startsWith(source, 0, 0, 0xfe, 0xff)) {
    throw job.unreadable('is UTF-32 text, which Coppice does not read. Save it as UTF-8.')
  }
  const { bytes, encoding } = await decode(source, job)
  await refuseBinary(bytes, job)
  return { bytes: withoutMark(bytes), encoding }
}
