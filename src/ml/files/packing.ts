// Plain data as JSON and tensors. Typed arrays at the same path, such as every tree's thresholds, share one tensor,
// and are taken back from it in order. What JSON cannot say is an object with one key that starts with "$".
import { CoppiceError } from '../../core/errors.ts'
import { isRecord, ownValue } from '../../core/json.ts'
import type { Json } from '../../core/json.ts'
import { limits } from '../../core/limits.ts'
import { quote } from '../../core/words.ts'
import { arrayTypes, itemSize, itemsOf } from '../../formats/safetensors.ts'
import type { DataType, Tensor } from '../../formats/safetensors.ts'

const ODD_VALUES = { NaN: NaN, Infinity: Infinity, '-Infinity': -Infinity, '-0': -0, undefined: undefined }

export class Packer {
  readonly #groups = new Map<string, { dtype: DataType; pieces: Uint8Array[] }>()

  /** Pieces of equal length are the rows of a matrix. */
  get tensors(): Map<string, Tensor> {
    return new Map(
      [...this.#groups].map(([name, { dtype, pieces }]) => {
        const lengths = pieces.map(({ length }) => length / itemSize({ dtype }))
        const isMatrix = lengths.length > 1 && lengths.every((length) => length === lengths[0])
        const shape = isMatrix
          ? [lengths.length, lengths[0]]
          : [lengths.reduce((sum, length) => sum + length)]
        return [name, { dtype, shape, pieces }]
      }),
    )
  }

  pack(value: unknown, path: string): Json {
    if (value === null || typeof value === 'string' || typeof value === 'boolean') return value
    if (typeof value === 'number' && Number.isFinite(value))
      return Object.is(value, -0) ? { $value: '-0' } : value
    if (typeof value === 'number' || value === undefined) return { $value: String(value) }
    if (Array.isArray(value)) return Array.from(value, (item) => this.pack(item, path))
    if (value instanceof Map) return { $map: this.pack([...value], path) }
    if (value instanceof Set) return { $set: this.pack([...value], path) }
    const dtype = (Object.keys(arrayTypes) as (keyof typeof arrayTypes)[]).find(
      (name) => value instanceof arrayTypes[name],
    )
    if (dtype) return this.#store(value as ArrayBufferView, dtype, path)
    if (!isRecord(value) || ![Object.prototype, null].includes(Object.getPrototypeOf(value)))
      throw new CoppiceError('internal', `The model's ${path} is not plain data.`)
    return Object.fromEntries(
      Object.entries(value)
        .filter(([, item]) => item !== undefined)
        .map(([key, item]) => [
          key.startsWith('$') ? `$${key}` : key,
          this.pack(item, path ? `${path}.${key}` : key),
        ]),
    )
  }

  #store({ buffer, byteOffset, byteLength }: ArrayBufferView, dtype: DataType, path: string): Json {
    const name = (this.#groups.get(path)?.dtype ?? dtype) === dtype ? path : `${path}:${dtype}`
    const group = this.#groups.get(name) ?? { dtype, pieces: [] }
    group.pieces.push(new Uint8Array(buffer, byteOffset, byteLength))
    this.#groups.set(name, group)
    return { $tensor: [name, byteLength / itemSize(group)] }
  }
}

/** Makes only numbers, text, lists, records, maps, sets and typed arrays. Its errors describe the fault in a clause. */
export function unpack(packed: unknown, tensors: ReadonlyMap<string, Tensor>): unknown {
  const taken = new Map<string, number>()

  function take([name, length]: [string, number]) {
    const [tensor, from] = [tensors.get(name), taken.get(name) ?? 0]
    const items = tensor && Number.isInteger(length) && length >= 0 && itemsOf(tensor, from, from + length)
    if (!items || items.length !== length) throw new Error(`the tensor ${quote(name)} is absent or too short`)
    taken.set(name, from + length)
    return items
  }

  function read(value: unknown, depth: number): unknown {
    if (typeof value !== 'object' || value === null) return value
    if (depth > limits.jsonDepth) throw new Error(`it is nested more than ${limits.jsonDepth} deep`)
    const inner = (item: unknown) => read(item, depth + 1)
    if (Array.isArray(value)) return value.map(inner)
    if ('$tensor' in value) return take(value.$tensor as [string, number])
    if ('$value' in value) return ownValue(ODD_VALUES, String(value.$value))
    if ('$map' in value) return new Map(inner(value.$map) as [unknown, unknown][])
    if ('$set' in value) return new Set(inner(value.$set) as unknown[])
    return Object.fromEntries(
      Object.entries(value).map(([key, item]) => [key.replace(/^\$/, ''), inner(item)]),
    )
  }

  return read(packed, 0)
}
