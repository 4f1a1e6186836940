// Values that several binary formats hold, and a table has no type for.
import { POWERS_OF_TEN } from '../delimited/plain-number.ts'

export const DAY_MS = 86_400_000
export const TICKS_PER_SECOND: Readonly<Record<string, number>> = { s: 1, ms: 1e3, us: 1e6, ns: 1e9 }

/** Turns what a file stores into what a `Field` takes. */
export type Convert = (value: unknown) => unknown

export class Duration {
  readonly seconds: number

  constructor(seconds: number) {
    this.seconds = seconds
  }
}

/** Correctly rounded. A whole number stays a bigint, in case it is too long for a double. */
export function decimalValue(unscaled: bigint | number, scale: number): bigint | number {
  return scale === 0 ? unscaled : Number(`${unscaled}e${-scale}`)
}

/** The shortest decimal that is the same float32, as in a CSV file: 39.1, not 39.099998474121094. */
export function widenFloat32(value: number): number {
  if (Number.isInteger(value) || !Number.isFinite(value)) return value
  const size = Math.abs(value)
  for (let power = 1; power < POWERS_OF_TEN.length; power++) {
    const rounded = Math.round(size * POWERS_OF_TEN[power]) / POWERS_OF_TEN[power]
    if (Math.fround(rounded) === size) return value < 0 ? -rounded : rounded
  }
  return value
}

/** A time of day as 14:30:00, with milliseconds if it has any. */
export function clockTime(milliseconds: number): string {
  return new Date(Math.floor(milliseconds)).toISOString().slice(11, -1).replace('.000', '')
}

/** Rounds down, as cutting the digits off a written time does. */
export function dateFromTicks(ticks: bigint, ticksPerSecond: number): Date {
  if (ticksPerSecond <= 1000) return new Date(Number(ticks) * (1000 / ticksPerSecond))
  const divisor = BigInt(ticksPerSecond / 1000)
  return new Date(Number((ticks < 0n ? ticks - divisor + 1n : ticks) / divisor))
}
