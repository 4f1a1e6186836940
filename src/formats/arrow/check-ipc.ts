// Flechette believes the lengths in a file's metadata, so one damaged byte could make it fill the memory.
// This walks the same FlatBuffers first. Slot numbers follow Arrow's Message.fbs, Schema.fbs and File.fbs.
import { CoppiceError } from '../../core/errors.ts'
import { limits } from '../../core/limits.ts'
import { viewOf } from '../read-job.ts'
import type { ReadJob } from '../read-job.ts'
import { tooDeep } from '../values/field.ts'
import { FlatTable } from './flat-table.ts'

const CONTINUATION = -1
const [SCHEMA, DICTIONARY_BATCH, RECORD_BATCH] = [1, 2, 3]
const [INT, DECIMAL, UNION] = [2, 7, 14]
/** Past any double's exponent. */
const LARGEST_SCALE = 400
/** The footer's lists of where the batches lie. */
const [DICTIONARIES, RECORDS, BLOCK_BYTES] = [2, 3, 24]

function checkSchema(schema: FlatTable, job: ReadJob): void {
  let count = 0
  const checkField = (field: FlatTable, depth: number) => {
    if (depth > limits.jsonDepth) throw tooDeep(job)
    if (++count > 50 * limits.columns) throw new Error('The fields form a loop.')
    if (field.byte(2) === UNION) field.table(3)?.items(1, 4)
    if (field.byte(2) === INT && field.table(3)?.int(0) === 128) {
      const advice = 'Cast them to Int64 or Decimal.'
      throw new CoppiceError(
        'unsupported',
        `${job.subject} holds 128-bit integers, which are no part of Arrow. ${advice}`,
      )
    }
    if (field.byte(2) === DECIMAL && Math.abs(field.table(3)!.int(1)) > LARGEST_SCALE)
      throw new Error('A scale is impossible.')
    field.items(6, 4)
    for (const child of field.tables(5)) checkField(child, depth + 1)
  }
  schema.items(2, 4)
  for (const field of schema.tables(1)) checkField(field, 1)
}

/** Returns where the next message starts, or undefined at the mark that ends a stream. */
function checkMessage(bytes: Uint8Array, offset: number, job: ReadJob): number | undefined {
  const view = viewOf(bytes)
  const start = offset + (view.getInt32(offset, true) === CONTINUATION ? 8 : 4)
  const length = view.getUint32(start - 4, true)
  if (length === 0) return undefined
  const message = new FlatTable(viewOf(bytes.subarray(start, start + length)), 0)
  const [kind, header] = [message.byte(1), message.table(2)!]
  message.items(4, 4)
  if (kind === SCHEMA) checkSchema(header, job)
  else if (kind === DICTIONARY_BATCH || kind === RECORD_BATCH) {
    const batch = kind === RECORD_BATCH ? header : header.table(1)!
    job.checkValueCount(batch.longs(1, 16).reduce((sum, values) => sum + values, 0))
    const buffers = batch.items(2, 16).length
    if (batch.longs(4, 8).some((count) => count > buffers)) throw new Error('Buffers are missing.')
  }
  const end = start + length + message.long(3)
  if (end > bytes.length) throw new Error('A message ends early.')
  return end
}

async function checkStream(bytes: Uint8Array, job: ReadJob): Promise<void> {
  let offset: number | undefined = 0
  while (offset !== undefined && offset < bytes.length) {
    offset = checkMessage(bytes, offset, job)
    await job.pacer.checkpoint()
  }
  if (offset !== undefined) job.warn('no-end-mark', 'The Arrow stream has no end mark, so it may be cut off.')
}

function footerOf(bytes: Uint8Array): FlatTable {
  if (String.fromCharCode(...bytes.subarray(-6)) !== 'ARROW1') throw new Error('The footer is missing.')
  const view = viewOf(bytes)
  return new FlatTable(view, bytes.length - 10 - view.getUint32(bytes.length - 10, true))
}

/** Polars writes dictionaries last, and Flechette needs them first. A copy of the file's tail is put before it. */
function withDictionariesFirst(bytes: Uint8Array, tailStart: number): Uint8Array {
  const shift = 8 * Math.ceil((bytes.length - tailStart) / 8) + 8
  const moved = new Uint8Array(shift + bytes.length)
  moved.set(bytes.subarray(0, 8))
  moved.set(bytes.subarray(tailStart), 8)
  moved.set(bytes, shift)
  const [view, footer] = [viewOf(moved), footerOf(moved)]
  for (const [slot, by] of [
    [DICTIONARIES, 8 - tailStart],
    [RECORDS, shift],
  ]) {
    for (const at of footer.items(slot, BLOCK_BYTES))
      view.setBigInt64(at, view.getBigInt64(at, true) + BigInt(by), true)
  }
  return moved
}

/** Returns the bytes that Flechette can be trusted with. */
export async function checkIpc(bytes: Uint8Array, job: ReadJob): Promise<Uint8Array> {
  const isStream = bytes[0] === 0xff
  if (isStream) return checkStream(bytes, job).then(() => bytes)
  const footer = footerOf(bytes)
  checkSchema(footer.table(1)!, job)
  footer.items(4, 4)
  const [dictionaries, records] = [DICTIONARIES, RECORDS].map((slot) => footer.longs(slot, BLOCK_BYTES))
  for (const offset of [...dictionaries, ...records]) {
    checkMessage(bytes, offset, job)
    await job.pacer.checkpoint()
  }
  if (!dictionaries.some((offset) => offset > records[0])) return bytes
  return withDictionariesFirst(
    bytes,
    dictionaries.reduce((least, offset) => Math.min(least, offset)),
  )
}
