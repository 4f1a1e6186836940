// How a table shows numbers: typed ones exactly, and worked-out ones to three or four significant digits.
import { formatNumber } from '../../core/words.ts'

// Nobody types more digits than this, and nearly every quotient has more.
const MOST_TYPED_DIGITS = 14
// A column counts as worked out if this share of its fractions is long. The rest happened to come out even.
const WORKED_OUT_SHARE = 1 / 4
const MOST_PADDED_DECIMALS = 6

const isLong = (value: number) =>
  Number.isFinite(value) &&
  !Number.isSafeInteger(value) &&
  Number(value.toPrecision(MOST_TYPED_DIGITS)) !== value

const decimalsOf = (value: number) => /\.(\d+)$/.exec(String(value))?.[1].length ?? 0

function rounded(value: number, extraDigits: number): string {
  const size = Math.abs(value)
  const digits = (size < 1 ? 3 : 4) + extraDigits
  if (size === 0 || size < 1e-4 || size >= 1e12) return formatNumber(value, digits)
  return size >= 10 ** digits - 0.5 ? value.toFixed(0) : value.toPrecision(digits)
}

/** With the column's usual number of decimals, so that the points line up. */
function padded(value: number, usualDecimals: number): string {
  const text = String(value)
  const decimals = decimalsOf(value)
  if (decimals >= usualDecimals || /[a-z]/.test(text)) return text
  return `${text}${decimals === 0 ? '.' : ''}${'0'.repeat(usualDecimals - decimals)}`
}

/** The format for a column, judged from some of its values. */
export function numberFormat(judged: readonly number[]): (value: number) => string {
  const finite = judged.filter(Number.isFinite)
  const fractions = finite.filter((value) => !Number.isInteger(value))
  const typed = fractions.filter((value) => !isLong(value))
  const isWorkedOut = fractions.length - typed.length > WORKED_OUT_SHARE * fractions.length
  const decimals = Math.min(Math.max(0, ...typed.map(decimalsOf)), MOST_PADDED_DECIMALS)
  // Values that lie close together, such as one town's latitudes, need more digits to be told apart.
  const [low, high] = [Math.min(...finite), Math.max(...finite)]
  const closeness = Math.ceil(Math.log10(Math.max(-low, high) / (high - low))) - 2
  const extraDigits = closeness > 0 && closeness <= MOST_TYPED_DIGITS - 4 ? closeness : 0
  return (value) => (isWorkedOut || isLong(value) ? rounded(value, extraDigits) : padded(value, decimals))
}
