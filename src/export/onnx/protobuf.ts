// The messages of onnx.proto that an export needs. Field numbers and type codes are those of the specification.
import { PbfWriter } from 'pbf'

const IR_VERSION = 10
export const ML_DOMAIN = 'ai.onnx.ml'
const OPSETS = [
  ['', 21],
  [ML_DOMAIN, 5],
] as const

export const typeCodes = { float: 1, uint8: 2, int64: 7, string: 8, double: 11 } as const
export type ElementType = keyof typeof typeCodes

export type Tensor = { readonly shape: readonly number[] } & (
  | { readonly type: 'string'; readonly items: readonly string[] }
  | { readonly type: Exclude<ElementType, 'string'>; readonly items: ArrayLike<number> }
)

/** Numbers are whole. */
export type Attribute = number | string | readonly number[] | readonly string[] | Tensor

export interface Operation {
  readonly type: string
  readonly domain?: string
  readonly inputs: readonly string[]
  readonly output: string
  readonly attributes: Readonly<Record<string, Attribute>>
}

/** An input or output, with an item for each row, or `width` of them. */
export interface Terminal {
  readonly name: string
  readonly type: ElementType
  readonly width?: number
  readonly about: string
}

export interface GraphParts {
  readonly operations: readonly Operation[]
  readonly constants: ReadonlyMap<string, Tensor>
  readonly inputs: readonly Terminal[]
  readonly outputs: readonly Terminal[]
}

function nested(writer: PbfWriter, field: number, write: () => void): void {
  writer.writeMessage(field, write, undefined)
}

function rawBytes(type: Exclude<ElementType, 'string'>, items: ArrayLike<number>): Uint8Array {
  if (type === 'int64') return new Uint8Array(BigInt64Array.from(items, BigInt).buffer)
  const Items = { float: Float32Array, double: Float64Array, uint8: Uint8Array }[type]
  return new Uint8Array(new Items(items).buffer)
}

function writeTensor(writer: PbfWriter, tensor: Tensor): void {
  for (const size of tensor.shape) writer.writeVarintField(1, size)
  writer.writeVarintField(2, typeCodes[tensor.type])
  if (tensor.type === 'string') for (const item of tensor.items) writer.writeStringField(6, item)
  else writer.writeBytesField(9, rawBytes(tensor.type, tensor.items))
}

function writeAttribute(writer: PbfWriter, name: string, value: Attribute): void {
  writer.writeStringField(1, name)
  const declare = (kind: number) => writer.writeVarintField(20, kind)
  if (typeof value === 'number') {
    declare(2)
    writer.writeVarintField(3, value)
  } else if (typeof value === 'string') {
    declare(3)
    writer.writeStringField(4, value)
  } else if ('shape' in value) {
    declare(4)
    nested(writer, 5, () => writeTensor(writer, value))
  } else {
    declare(typeof value[0] === 'string' ? 8 : 7)
    for (const item of value) {
      if (typeof item === 'string') writer.writeStringField(9, item)
      else writer.writeVarintField(8, item)
    }
  }
}

function writeOperation(writer: PbfWriter, { type, domain, inputs, output, attributes }: Operation): void {
  for (const input of inputs) writer.writeStringField(1, input)
  writer.writeStringField(2, output)
  writer.writeStringField(4, type)
  for (const [name, value] of Object.entries(attributes))
    nested(writer, 5, () => writeAttribute(writer, name, value))
  if (domain) writer.writeStringField(7, domain)
}

function writeTerminal(writer: PbfWriter, { name, type, width, about }: Terminal): void {
  function writeShape(): void {
    nested(writer, 1, () => writer.writeStringField(2, 'rows'))
    if (width !== undefined) nested(writer, 1, () => writer.writeVarintField(1, width))
  }
  function writeTensorType(): void {
    writer.writeVarintField(1, typeCodes[type])
    nested(writer, 2, writeShape)
  }
  writer.writeStringField(1, name)
  nested(writer, 2, () => nested(writer, 1, writeTensorType))
  writer.writeStringField(3, about)
}

function writeGraph(
  writer: PbfWriter,
  title: string,
  { operations, constants, inputs, outputs }: GraphParts,
): void {
  for (const operation of operations) nested(writer, 1, () => writeOperation(writer, operation))
  writer.writeStringField(2, title)
  for (const [name, tensor] of constants) {
    nested(writer, 5, () => {
      writeTensor(writer, tensor)
      writer.writeStringField(8, name)
    })
  }
  for (const input of inputs) nested(writer, 11, () => writeTerminal(writer, input))
  for (const output of outputs) nested(writer, 12, () => writeTerminal(writer, output))
}

export function encodeModel(
  graph: GraphParts,
  { title, about, metadata }: { title: string; about: string; metadata: Readonly<Record<string, string>> },
): Uint8Array<ArrayBuffer> {
  const writer = new PbfWriter()
  writer.writeVarintField(1, IR_VERSION)
  writer.writeStringField(2, 'Coppice')
  writer.writeStringField(6, about)
  nested(writer, 7, () => writeGraph(writer, title, graph))
  for (const [domain, version] of OPSETS) {
    if (!graph.operations.some((operation) => (operation.domain ?? '') === domain)) continue
    nested(writer, 8, () => {
      writer.writeStringField(1, domain)
      writer.writeVarintField(2, version)
    })
  }
  for (const [key, value] of Object.entries(metadata)) {
    nested(writer, 14, () => {
      writer.writeStringField(1, key)
      writer.writeStringField(2, value)
    })
  }
  return writer.finish().slice()
}
