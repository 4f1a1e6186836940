// Flechette believes the lengths in a file's metadata, so one damaged byte could make it fill the memory.
// This walks the same FlatBuffers first. Slot numbers follow Arrow's Message.fbs, Schema.fbs and File.fbs.
import { limits } from '../../core/limits.ts'
import { viewOf } from '../read-job.ts'
import type { ReadJob } from '../read-job.ts'
import { tooDeep } from '../values/field.ts'

const CONTINUATION = -1
const [SCHEMA, DICTIONARY_BATCH, RECORD_BATCH] = [1, 2, 3]
const UNION = 14

class FlatTable {
  readonly #view: DataView
  readonly #at: number

  /** `pointer` is where the offset of the table is stored. */
  constructor(view: DataView, pointer: number) {
    this.#view = view
    this.#at = pointer + view.getInt32(pointer, true)
  }

  byte(slot: number): number {
    const at = this.#field(slot)
    return at && this.#view.getUint8(at)
  }

  long(slot: number): number {
    const at = this.#field(slot)
    return at && Number(this.#view.getBigUint64(at, true))
  }

  table(slot: number): FlatTable | undefined {
    const at = this.#field(slot)
    return at ? new FlatTable(this.#view, at) : undefined
  }

  /** Where each item of a vector lies. Throws if they do not fit. */
  items(slot: number, size: number): number[] {
    const at = this.#field(slot)
    if (!at) return []
    const start = at + this.#view.getInt32(at, true) + 4
    const length = this.#view.getUint32(start - 4, true)
    if (start + length * size > this.#view.byteLength) throw new Error('A vector is too long.')
    return Array.from({ length }, (_, index) => start + index * size)
  }

  tables(slot: number): FlatTable[] {
    return this.items(slot, 4).map((at) => new FlatTable(this.#view, at))
  }

  /** The first integer of each struct in a vector. */
  longs(slot: number, size: number): number[] {
    return this.items(slot, size).map((at) => Number(this.#view.getBigUint64(at, true)))
  }

  #field(slot: number): number {
    const layout = this.#at - this.#view.getInt32(this.#at, true)
    const entry = 4 + 2 * slot
    const offset = entry < this.#view.getInt16(layout, true) ? this.#view.getInt16(layout + entry, true) : 0
    return offset && this.#at + offset
  }
}

function checkSchema(schema: FlatTable, job: ReadJob): void {
  let count = 0
  const checkField = (field: FlatTable, depth: number) => {
    if (depth > limits.jsonDepth) throw tooDeep(job)
    if (++count > 50 * limits.columns) throw new Error('The fields form a loop.')
    if (field.byte(2) === UNION) field.table(3)?.items(1, 4)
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

export async function checkIpc(bytes: Uint8Array, job: ReadJob): Promise<void> {
  const isStream = bytes[0] === 0xff
  if (isStream) {
    let offset: number | undefined = 0
    while (offset !== undefined && offset < bytes.length) {
      offset = checkMessage(bytes, offset, job)
      await job.pacer.checkpoint()
    }
    if (offset !== undefined)
      job.warn('no-end-mark', 'The Arrow stream has no end mark, so it may be cut off.')
    return
  }
  if (String.fromCharCode(...bytes.subarray(-6)) !== 'ARROW1') throw new Error('The footer is missing.')
  const view = viewOf(bytes)
  const footer = new FlatTable(view, bytes.length - 10 - view.getUint32(bytes.length - 10, true))
  checkSchema(footer.table(1)!, job)
  footer.items(4, 4)
  for (const offset of [...footer.longs(2, 24), ...footer.longs(3, 24)]) {
    checkMessage(bytes, offset, job)
    await job.pacer.checkpoint()
  }
}
