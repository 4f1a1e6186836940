// Plain numbers straight from bytes, rounded exactly as Number() rounds them.

export const ZERO = 0x30
export const MINUS = 0x2d
const PLUS = 0x2b
const LOWER_E = 0x65
const LOWER_CASE_BIT = 0x20

/** Up to this many digits make an exact double. */
export const EXACT_DIGITS = 15
/** The powers of ten that are exact, so that one multiplication or division rounds correctly (Clinger, 1990). */
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`))
const MOST_TAIL_DIGITS = 6
const SPLITTER = 2 ** 27 + 1

/** What rounding took from `a * b`, exactly (Dekker, 1971). */
function productError(a: number, b: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a)
  const bHigh = SPLITTER * b - (SPLITTER * b - b)
  const aLow = a - aHigh
  const bLow = b - bHigh
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow
}

/** (head × shift + tail) / divisor in double-double arithmetic; NaN if it is too near a tie to be sure. */
function divideLong(head: number, shift: number, tail: number, divisor: number): number {
  const high = head * shift
  const low = productError(head, shift) + tail
  const quotient = high / divisor
  const correction = (high - quotient * divisor - productError(quotient, divisor) + low) / divisor
  const rounded = quotient + correction * (1 + 2 ** -40)
  return rounded === quotient + correction * (1 - 2 ** -40) ? rounded : NaN
}

function readExponent(bytes: Uint8Array, start: number, end: number): number {
  if ((bytes[start] | LOWER_CASE_BIT) !== LOWER_E) return NaN
  const sign = bytes[start + 1]
  let at = sign === MINUS || sign === PLUS ? start + 2 : start + 1
  let exponent = at < end ? 0 : NaN
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO
    exponent = digit >= 0 && digit <= 9 ? exponent * 10 + digit : NaN
  }
  return sign === MINUS ? -exponent : exponent
}

function readSlowly(bytes: Uint8Array, start: number, end: number, mark: number): number {
  let text = ''
  for (let at = start; at < end; at++) text += bytes[at] === mark ? '.' : String.fromCharCode(bytes[at])
  return Number(text)
}

/**
 * Reads -12.5e3, with the byte `mark` as the decimal mark. Anything else gives NaN, and so does what may be a
 * code: digits with a leading zero, or a whole number too long for a double.
 */
export function plainNumber(bytes: Uint8Array, start: number, end: number, mark: number): number {
  const first = bytes[start] === MINUS ? start + 1 : start
  let head = 0
  let tail = 0
  let significant = 0
  let markAt = -1
  let at = first
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO
    if (digit >= 0 && digit <= 9) {
      if (significant < EXACT_DIGITS) head = head * 10 + digit
      else tail = tail * 10 + digit
      if (head > 0) significant++
    } else if (bytes[at] === mark && markAt < 0) markAt = at
    else break
  }
  if (at - first <= (markAt < 0 ? 0 : 1)) return NaN
  const isWhole = markAt < 0 && at === end
  if (isWhole && bytes[first] === ZERO && end - first > 1) return NaN
  const power = (at < end ? readExponent(bytes, at, end) : 0) - (markAt < 0 ? 0 : at - markAt - 1)
  if (Number.isNaN(power)) return NaN

  const tailDigits = significant - EXACT_DIGITS
  let size = NaN
  if (Math.abs(power) < POWERS_OF_TEN.length) {
    const scale = POWERS_OF_TEN[Math.abs(power)]
    if (tailDigits <= 0) size = power < 0 ? head / scale : head * scale
    else if (tailDigits <= MOST_TAIL_DIGITS && power <= 0) {
      size = divideLong(head, POWERS_OF_TEN[tailDigits], tail, scale)
    }
  }
  if (Number.isNaN(size)) size = readSlowly(bytes, first, end, mark)
  if (isWhole && size > Number.MAX_SAFE_INTEGER) return NaN
  return first > start ? -size : size
}
