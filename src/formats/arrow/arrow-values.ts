import { Precision, Type } from '@uwdata/flechette'
import type { DataType } from '@uwdata/flechette'
import { clockTime, dateFromTicks, decimalValue, Duration, widenFloat32 } from '../values/spellings.ts'
import type { Convert } from '../values/spellings.ts'

/** By Arrow's TimeUnit. */
const TICKS_PER_SECOND = [1, 1e3, 1e6, 1e9]

const asList = (value: unknown) => Array.from(value as ArrayLike<unknown>)

export const spellUuid: Convert = (value) => {
  if (!(value instanceof Uint8Array)) return value
  const digits = Array.from(value, (byte) => byte.toString(16).padStart(2, '0')).join('')
  return digits.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-')
}

function presentConverter(type: DataType): Convert {
  // oxlint-disable-next-line typescript/switch-exhaustiveness-check -- the other types need no conversion
  switch (type.typeId) {
    case Type.Dictionary:
      return converter(type.dictionary)
    case Type.RunEndEncoded:
      return converter(type.children[1].type)
    case Type.Float:
      return type.precision === Precision.SINGLE ? (value) => widenFloat32(Number(value)) : Number
    case Type.Decimal:
      return (value) => decimalValue(value as bigint | number, type.scale)
    case Type.Date:
      return (value) => new Date(Number(value))
    case Type.Timestamp:
      return (value) => dateFromTicks(value as bigint, TICKS_PER_SECOND[type.unit])
    case Type.Time:
      return (value) => clockTime((Number(value) * 1000) / TICKS_PER_SECOND[type.unit])
    case Type.Duration:
      return (value) => new Duration(Number(value) / TICKS_PER_SECOND[type.unit])
    case Type.Interval:
      return (value) => (typeof value === 'number' ? value : asList(value))
    case Type.List:
    case Type.LargeList:
    case Type.ListView:
    case Type.LargeListView:
    case Type.FixedSizeList: {
      const convert = converter(type.children[0].type)
      return (value) => asList(value).map(convert)
    }
    case Type.Map: {
      const [entry] = type.children
      const convert = entry.type.typeId === Type.Struct ? converter(entry.type.children[1].type) : String
      return (value) => new Map((value as [unknown, unknown][]).map(([key, item]) => [key, convert(item)]))
    }
    case Type.Struct: {
      const members = type.children.map((child) => [child.name, converter(child.type)] as const)
      return (value) =>
        new Map(members.map(([name, convert]) => [name, convert((value as Record<string, unknown>)[name])]))
    }
    default:
      return (value) => value
  }
}

export function converter(type: DataType): Convert {
  const convert = presentConverter(type)
  return (value) => (value === null || value === undefined ? null : convert(value))
}
