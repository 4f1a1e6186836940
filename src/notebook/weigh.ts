/** Roughly how many bytes a value holds on to, leaving out what is already in `seen`. */
export function weigh(value: unknown, seen = new Set<unknown>()): number {
  if (typeof value !== 'object' || value === null) return 8
  const identity = ArrayBuffer.isView(value) ? value.buffer : value
  if (seen.has(identity)) return 0
  seen.add(identity)
  if (ArrayBuffer.isView(value)) return value.buffer.byteLength
  if (Array.isArray(value) && typeof value[0] !== 'object')
    return value.length * (typeof value[0] === 'string' ? 48 : 8)
  return Object.values(value).reduce((sum: number, item) => sum + weigh(item, seen), 0)
}
