import { transfer } from 'comlink'

const LARGE_BYTES = 2 ** 20

function largeBuffers(value: unknown, depth = 5): ArrayBuffer[] {
  if (ArrayBuffer.isView(value))
    return value.buffer instanceof ArrayBuffer && value.byteLength > LARGE_BYTES ? [value.buffer] : []
  if (typeof value !== 'object' || !value || depth === 0) return []
  return Object.values(value).flatMap((part) => largeBuffers(part, depth - 1))
}

/** Copies large arrays here and gives the copies away, which spares the page a long task to unpack them. */
export function handOver<Value>(value: Value): Value {
  if (largeBuffers(value).length === 0) return value
  const copy = structuredClone(value)
  return transfer(copy, [...new Set(largeBuffers(copy))])
}
