import { DEFAULT_PARSERS } from 'hyparquet/src/convert.js'
import type { SchemaElement } from 'hyparquet'
import {
  clockTime,
  dateFromTicks,
  decimalValue,
  TICKS_PER_SECOND,
  widenFloat32,
} from '../values/spellings.ts'
import type { Convert } from '../values/spellings.ts'

const TICKS_PER_MILLISECOND = { MILLIS: 1, MICROS: 1e3, NANOS: 1e6 }

export const PARSERS = {
  ...DEFAULT_PARSERS,
  timestampFromMicroseconds: (ticks: bigint) => dateFromTicks(ticks, TICKS_PER_SECOND.us),
  timestampFromNanoseconds: (ticks: bigint) => dateFromTicks(ticks, TICKS_PER_SECOND.ns),
}

/** Big-endian two's complement. */
function unscaled(value: unknown): bigint {
  if (!(value instanceof Uint8Array)) return BigInt(value as bigint | number)
  return BigInt.asIntN(
    8 * value.length,
    value.reduce((total, byte) => (total << 8n) | BigInt(byte), 0n),
  )
}

function ownConversion(element: SchemaElement): Convert | undefined {
  const { type, converted_type: converted, logical_type: logical, scale = 0 } = element
  if (logical?.type === 'DECIMAL') return (value) => decimalValue(unscaled(value), logical.scale)
  if (converted === 'DECIMAL') return (value) => decimalValue(unscaled(value), scale)
  if (logical?.type === 'TIME')
    return (value) => clockTime(Number(value) / TICKS_PER_MILLISECOND[logical.unit])
  if (converted === 'TIME_MILLIS') return (value) => clockTime(Number(value))
  if (converted === 'TIME_MICROS') return (value) => clockTime(Number(value) / 1e3)
  if (converted === 'BSON' || converted === 'INTERVAL') return (value) => value
  return type === 'FLOAT' ? (value) => widenFloat32(Number(value)) : undefined
}

/** Where hyparquet would round, refuse or leave a bare number, it is told of no type, and `finish` converts instead. */
export function leafReading(element: SchemaElement) {
  const convert = ownConversion(element)
  if (!convert) return { element, finish: (values: ArrayLike<unknown>) => values }
  const deeply: Convert = (value) => {
    if (Array.isArray(value)) return value.map(deeply)
    return value === null || value === undefined ? value : convert(value)
  }
  return {
    element: { ...element, converted_type: undefined, logical_type: undefined },
    finish: (values: ArrayLike<unknown>) => Array.from(values, deeply),
  }
}
