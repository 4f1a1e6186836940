// Numbers and names as they appear in messages and pictures. Nothing here depends on the locale.

const LONGEST_QUOTE = 60

/** Rounds to a whole number and groups its thousands. */
export function formatCount(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',')
}

/** Four significant digits by default, without trailing zeros. Whole digits are never rounded away. */
export function formatNumber(value: number, digits = 4): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? '–' : String(value)
  const size = Math.abs(value)
  if (size !== 0 && (size < 1e-4 || size >= 1e12)) return Number(value.toPrecision(digits)).toExponential()
  if (size >= 10_000) return formatCount(value)
  return String(size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)))
}

export function formatPercent(share: number): string {
  return `${(share * 100).toFixed(1)}%`
}

/** Three decimals, for a score of about 0 to 1. */
export function formatScore(score: number): string {
  return score.toFixed(3).replace('-0.000', '0.000')
}

/** "1 row", "2,000 rows". */
export function plural(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`
}

/** Shows any value inside a one-line message. */
export function quote(value: unknown): string {
  const text = describe(value)
  return text.length > LONGEST_QUOTE
    ? `${text.slice(0, LONGEST_QUOTE)}…${typeof value === 'string' ? '"' : ''}`
    : text
}

function describe(value: unknown): string {
  if (typeof value !== 'string' && typeof value !== 'object') return String(value as number)
  try {
    return JSON.stringify(value)
  } catch {
    return 'an object'
  }
}

/** "a, b and c", or "a, b and 5 more" past `most`. */
export function listWords(words: readonly string[], joiner = 'and', most = 12): string {
  const shown = words.length > most ? [...words.slice(0, most), `${words.length - most} more`] : words
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} ${joiner} ${shown.at(-1)}`
}
