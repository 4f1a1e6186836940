// NumPy's type codes, such as '<f8', '|S5' and '<M8[ns]'.
import { CoppiceError } from '../../core/errors.ts'
import { quote } from '../../core/words.ts'
import type { ReadJob } from '../read-job.ts'
import { dateFromTicks, Duration, TICKS_PER_SECOND, widenFloat32 } from '../values/spellings.ts'

type Read = (view: DataView, at: number, isLittle: boolean) => unknown

export interface Dtype {
  readonly size: number
  readonly read: (view: DataView, at: number) => unknown
}

const NOT_A_TIME = -(2n ** 63n)
const SECONDS: Readonly<Record<string, number>> = { W: 604_800, D: 86_400, h: 3600, m: 60 }

function float16(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023]
  const finite = exponent ? (1024 + fraction) * (1 << (exponent - 1)) : fraction
  if (exponent === 31 && fraction) return NaN
  const size = exponent < 31 ? finite / 2 ** 24 : Infinity
  return bits >> 15 ? -size : size
}

function complex(part: Read, size: number): Read {
  return (view, at, isLittle) => ({ real: part(view, at, isLittle), imag: part(view, at + size, isLittle) })
}

const float32: Read = (view, at, isLittle) => widenFloat32(view.getFloat32(at, isLittle))
const float64: Read = (view, at, isLittle) => view.getFloat64(at, isLittle)

const NUMBERS: Readonly<Record<string, Read>> = {
  b1: (view, at) => view.getUint8(at) !== 0,
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, isLittle) => view.getInt16(at, isLittle),
  u2: (view, at, isLittle) => view.getUint16(at, isLittle),
  i4: (view, at, isLittle) => view.getInt32(at, isLittle),
  u4: (view, at, isLittle) => view.getUint32(at, isLittle),
  i8: (view, at, isLittle) => view.getBigInt64(at, isLittle),
  u8: (view, at, isLittle) => view.getBigUint64(at, isLittle),
  f2: (view, at, isLittle) => float16(view.getUint16(at, isLittle)),
  f4: float32,
  f8: float64,
  c8: complex(float32, 4),
  c16: complex(float64, 8),
}

function timeFromTicks(kind: string, unit: string): ((ticks: bigint) => unknown) | undefined {
  const [seconds, perSecond] = [SECONDS[unit] ?? 1, TICKS_PER_SECOND[unit] ?? 1]
  if (Object.hasOwn(SECONDS, unit) || Object.hasOwn(TICKS_PER_SECOND, unit)) {
    if (kind === 'M') return (ticks) => dateFromTicks(ticks * BigInt(seconds), perSecond)
    return (ticks) => new Duration((Number(ticks) * seconds) / perSecond)
  }
  if (kind !== 'M' || !/^[YM]$/.test(unit)) return undefined
  return (ticks) => new Date(Date.UTC(1970, Number(ticks) * (unit === 'Y' ? 12 : 1)))
}

function readUnicode(view: DataView, at: number, length: number, isLittle: boolean): string {
  let end = at + 4 * length
  while (end > at && view.getUint32(end - 4) === 0) end -= 4
  let text = ''
  for (let next = at; next < end; next += 4) text += String.fromCodePoint(view.getUint32(next, isLittle))
  return text
}

function readBytes(view: DataView, at: number, length: number): Uint8Array {
  const bytes = new Uint8Array(view.buffer, view.byteOffset + at, length)
  return bytes.subarray(0, bytes.findLastIndex(Boolean) + 1)
}

export function parseDtype(code: string, job: ReadJob): Dtype {
  const [, order, kind, digits, unit = ''] = /^([<>|=]?)([a-zA-Z])(\d*)(?:\[(\w+)\])?$/.exec(code)!
  const [size, isLittle] = [Number(digits), order !== '>']
  const readNumber = NUMBERS[kind + digits]
  if (digits && readNumber) return { size, read: (view, at) => readNumber(view, at, isLittle) }
  if (kind === 'U') return { size: 4 * size, read: (view, at) => readUnicode(view, at, size, isLittle) }
  if (kind === 'S' || kind === 'V') return { size, read: (view, at) => readBytes(view, at, size) }
  const toTime = /m/i.test(kind) && timeFromTicks(kind, unit)
  if (toTime) {
    const read = (view: DataView, at: number) => {
      const ticks = view.getBigInt64(at, isLittle)
      return ticks === NOT_A_TIME ? null : toTime(ticks)
    }
    return { size, read }
  }
  const what = kind === 'O' ? 'pickled Python objects' : `values of the NumPy type ${quote(code)}`
  throw new CoppiceError(
    'unsupported',
    `${job.subject} holds ${what}, which Coppice does not read. Convert them with astype(float) or astype(str).`,
  )
}
