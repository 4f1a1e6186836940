// SafeTensors: the header's length in 8 bytes, a JSON header, then little-endian tensors with no gap between them.
import * as z from 'zod/mini'
import { CoppiceError } from '../core/errors.ts'
import { isRecord } from '../core/json.ts'
import { formatCount, quote } from '../core/words.ts'
import { viewOf } from './read-job.ts'
import type { ReadJob } from './read-job.ts'

export const LENGTH_BYTES = 8
// The format's own limit.
const LARGEST_HEADER = 100_000_000
const METADATA = '__metadata__'

export const arrayTypes = {
  F64: Float64Array,
  I64: BigInt64Array,
  U64: BigUint64Array,
  F32: Float32Array,
  I32: Int32Array,
  U32: Uint32Array,
  I16: Int16Array,
  U16: Uint16Array,
  I8: Int8Array,
  U8: Uint8Array,
}

/** With the types that have no array of their own, and are read as their bits. */
const storedAs = { ...arrayTypes, F16: Uint16Array, BF16: Uint16Array, BOOL: Uint8Array }

export type DataType = keyof typeof storedAs
export type TypedArray = InstanceType<(typeof storedAs)[DataType]>

export interface Tensor {
  readonly dtype: DataType
  readonly shape: readonly number[]
  /** Its bytes, in one piece when read. */
  readonly pieces: readonly Uint8Array[]
}

export interface Safetensors {
  readonly metadata: Readonly<Record<string, string>>
  readonly tensors: ReadonlyMap<string, Tensor>
}

export function itemSize({ dtype }: Pick<Tensor, 'dtype'>): number {
  return storedAs[dtype].BYTES_PER_ELEMENT
}

/** A copy of some items of a tensor that was read. */
export function itemsOf({ dtype, pieces: [bytes] }: Tensor, from = 0, to = Infinity): TypedArray {
  const size = itemSize({ dtype })
  return new storedAs[dtype](bytes.slice(from * size, to * size).buffer)
}

/** The widest items come first, so that every tensor is aligned. */
export function writeSafetensors({ metadata, tensors }: Safetensors, job: ReadJob): Uint8Array<ArrayBuffer> {
  const ordered = [...tensors].toSorted(([, a], [, b]) => itemSize(b) - itemSize(a))
  let end = 0
  const entries = ordered.map(([name, { dtype, shape, pieces }]) => {
    const start = end
    for (const piece of pieces) end += piece.length
    return [name, { dtype, shape, data_offsets: [start, end] }]
  })
  const header = new TextEncoder().encode(
    JSON.stringify(Object.fromEntries([[METADATA, metadata], ...entries])),
  )
  const padded = Math.ceil(header.length / LENGTH_BYTES) * LENGTH_BYTES
  checkHeaderSize(padded, job)
  let filled = LENGTH_BYTES + padded
  job.checkSize(filled + end, 'would be')
  const bytes = new Uint8Array(filled + end).fill(' '.charCodeAt(0), 0, filled)
  viewOf(bytes).setBigUint64(0, BigInt(padded), true)
  bytes.set(header, LENGTH_BYTES)
  for (const piece of ordered.flatMap(([, { pieces }]) => pieces)) {
    bytes.set(piece, filled)
    filled += piece.length
  }
  return bytes
}

function checkHeaderSize(size: number, job: ReadJob): void {
  if (size <= LARGEST_HEADER) return
  throw new CoppiceError('limit-exceeded', `${job.subject} has a header of more than 100 MB, the limit.`)
}

const count = z.int().check(z.gte(0))
const entryShape = z.object({
  dtype: z.string(),
  shape: z.array(count),
  data_offsets: z.tuple([count, count]),
})
const metadataShape = z.nullish(z.record(z.string(), z.string()))

function cutOff(job: ReadJob, size: number, wanted: number): CoppiceError {
  return job.unreadable(
    `is cut off: it has ${formatCount(size)} bytes, and should have at least ${formatCount(wanted)}.`,
  )
}

function readHeader(bytes: Uint8Array, job: ReadJob): { header: Record<string, unknown>; end: number } {
  if (bytes.length <= LENGTH_BYTES) throw cutOff(job, bytes.length, LENGTH_BYTES + 2)
  const size = Number(viewOf(bytes).getBigUint64(0, true))
  if (bytes[LENGTH_BYTES] !== '{'.charCodeAt(0) || size >= 2 ** 32)
    throw job.unreadable('is not a model file: it does not start as SafeTensors does.')
  checkHeaderSize(size, job)
  const end = LENGTH_BYTES + size
  if (end > bytes.length) throw cutOff(job, bytes.length, end)
  try {
    const header: unknown = JSON.parse(
      new TextDecoder('utf-8', { fatal: true }).decode(bytes.subarray(LENGTH_BYTES, end)),
    )
    return { header: isRecord(header) ? header : {}, end }
  } catch (cause) {
    throw job.unreadable('is damaged: its header is not JSON.', cause)
  }
}

/** The tensors are views of `bytes`, which they must cover exactly, so a small file cannot unpack into a large one. */
export function readSafetensors(bytes: Uint8Array, job: ReadJob): Safetensors {
  const { header, end } = readHeader(bytes, job)
  const damaged = (fault: string) => job.unreadable(`is damaged: ${fault}.`)
  const metadata = metadataShape.safeParse(header[METADATA])
  if (!metadata.success) throw damaged('its metadata is not all text')
  const entries = Object.entries(header)
    .filter(([name]) => name !== METADATA)
    .map(([name, given]) => {
      const { data } = entryShape.safeParse(given)
      if (!data) throw damaged(`the tensor ${quote(name)} lacks a type, shape or place`)
      return {
        name,
        shape: data.shape,
        dtype: data.dtype as DataType,
        from: data.data_offsets[0],
        to: data.data_offsets[1],
      }
    })
    .toSorted((a, b) => a.from - b.from || a.to - b.to)
  const tensors = new Map<string, Tensor>()
  let reached = 0
  for (const { name, dtype, shape, from, to } of entries) {
    if (!Object.hasOwn(storedAs, dtype))
      throw job.unreadable(`holds ${quote(name)} as ${quote(dtype)}, a type of number that cannot be read.`)
    if (from !== reached || to - from !== shape.reduce((size, length) => size * length, itemSize({ dtype })))
      throw damaged(`the tensor ${quote(name)} does not fit its place`)
    tensors.set(name, { dtype, shape, pieces: [bytes.subarray(end + from, end + to)] })
    reached = to
  }
  if (end + reached > bytes.length) throw cutOff(job, bytes.length, end + reached)
  if (end + reached < bytes.length) throw damaged('it goes on after its last tensor')
  return { metadata: metadata.data ?? {}, tensors }
}
