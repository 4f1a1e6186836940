// Numbers as people write them: 1,234.50  1.234,5  1 234  $12  12 %  (3.5)  3.5-  −7  12 kg

export interface SpelledNumber {
  /** The value if the point is the decimal mark, or NaN if it cannot be. */
  readonly withPoint: number
  readonly withComma: number
  /** A currency, unit or percent sign, or ''. A percentage has been divided by 100. */
  readonly unit: string
  /** Bare digits that a double would change: 00501, or an integer past 2^53. */
  readonly isCode: boolean
}

const LONGEST = 400
const CURRENCY = String.raw`[A-Z]{0,2}\p{Sc}|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|kr\.?|zł|Kč|Rs\.?`
const MEASURE = String.raw`%|°[CF]?|元|円|[kmμ]?g|[kcmμ]m|ml|lbs?|oz|mph|km/h|ms|min|kWh?|[kKMGT]B|(?<= )[msl]`
const DIGITS = String.raw`[.,]?\d(?:[\d.,'’]| (?=\d))*`
const SHAPE = new RegExp(
  String.raw`^([+-]?) ?(?:(${CURRENCY}) ?)?([+-]?)(${DIGITS})([eE][+-]?\d+)?(?: ?(${CURRENCY}|${MEASURE}))?(-?)$`,
  'u',
)
const INFINITY = /^([+-]?)(inf|infinity|∞)$/i

/** Whole digits are bare, in threes, or in the Indian 12,34,567; then come the decimals. */
const WITH_POINT = /^(\d*|[1-9]\d{0,2}(?:[,'’ ]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?$/
const WITH_COMMA = /^(\d*|[1-9]\d{0,2}(?:[.'’ ]\d{3})+)(?:,(\d+))?$/

function valueOf(digits: string, grammar: RegExp, exponent: number): number {
  const match = grammar.exec(digits)
  return match ? Number(`${match[1].replace(/\D/g, '')}.${match[2] ?? ''}e${exponent}`) : NaN
}

/** Full-width forms, thin spaces and typographic minus signs become ASCII. Superscripts do not: 10² is not 102. */
function toAscii(text: string): string {
  if (!/[^ -~]/.test(text)) return text
  return text.replace(/[\uff01-\uffe6\sµ℃]/g, (wide) => wide.normalize('NFKC')).replace(/[−–]/g, '-')
}

export function parseNumber(cell: string): SpelledNumber | undefined {
  if (cell.length > LONGEST) return undefined
  const text = toAscii(cell.trim())
  const inBrackets = text.startsWith('(') && text.endsWith(')')
  const match = SHAPE.exec(inBrackets ? text.slice(1, -1) : text)
  if (!match) {
    const infinite = INFINITY.exec(text)
    const value = infinite?.[1] === '-' ? -Infinity : Infinity
    return infinite ? { withPoint: value, withComma: value, unit: '', isCode: false } : undefined
  }
  const [, outerSign, prefix = '', innerSign, digits, power = 'e0', suffix = '', trailingSign] = match
  const signs = `${inBrackets ? '-' : ''}${outerSign}${innerSign}${trailingSign}`
  if (signs.length > 1 || (prefix && suffix)) return undefined

  const sign = signs === '-' ? -1 : 1
  const exponent = Number(power.slice(1)) - (suffix === '%' ? 2 : 0)
  const withPoint = sign * valueOf(digits, WITH_POINT, exponent)
  const withComma = sign * valueOf(digits, WITH_COMMA, exponent)
  if (Number.isNaN(withPoint) && Number.isNaN(withComma)) return undefined
  const isCode = /^0\d+$/.test(text) || (/^[+-]?\d+$/.test(text) && !Number.isSafeInteger(withPoint))
  return { withPoint, withComma, unit: prefix || suffix, isCode }
}

export function isNumber(cell: string): boolean {
  return parseNumber(cell) !== undefined
}
