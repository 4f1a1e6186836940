// The functions of the formula language, as its editor lists them and its errors describe them.

export const formulaFunctions = {
  if: ['test, then, otherwise', 'One of two values'],
  isMissing: ['x', 'Whether x is missing'],
  coalesce: ['x, y, …', 'The first that is not missing'],
  oneOf: ['x, a, …', 'Whether x equals any of the rest'],
  abs: ['x', 'Size without the sign'],
  sign: ['x', '−1, 0 or 1'],
  round: ['x, digits?', 'Rounds; halves go away from zero'],
  floor: ['x', 'Rounds down'],
  ceil: ['x', 'Rounds up'],
  min: ['x, y, …', 'The least in each row'],
  max: ['x, y, …', 'The greatest in each row'],
  clip: ['x, low, high', 'Holds x within a range'],
  sqrt: ['x', 'Square root'],
  pow: ['x, y', 'x to the power y'],
  exp: ['x', 'e to the power x'],
  log: ['x', 'Natural logarithm'],
  log1p: ['x', 'Natural logarithm of 1 + x'],
  log2: ['x', 'Logarithm to base 2'],
  log10: ['x', 'Logarithm to base 10'],
  sin: ['radians', 'Sine'],
  cos: ['radians', 'Cosine'],
  tan: ['radians', 'Tangent'],
  asin: ['x', 'Inverse sine'],
  acos: ['x', 'Inverse cosine'],
  atan: ['x', 'Inverse tangent'],
  atan2: ['y, x', 'The angle of a point'],
  pi: ['', '3.14159…'],
  row: ['', 'The row number, from 1'],
  sum: ['column', 'Sum of a whole column'],
  mean: ['column', 'Mean of a whole column'],
  median: ['column', 'Median of a whole column'],
  std: ['column', 'Deviation of a whole column'],
  concat: ['a, b, …', 'Joins as text, skipping the missing'],
  length: ['text', 'Number of characters'],
  lower: ['text', 'In lower case'],
  upper: ['text', 'In upper case'],
  trim: ['text', 'Without spaces at the ends'],
  left: ['text, count', 'The first characters'],
  right: ['text, count', 'The last characters'],
  mid: ['text, start, count', 'Characters from start, which counts from 1'],
  split: ['text, separator, n', 'The nth piece, from 1'],
  replace: ['text, old, new', 'Replaces every occurrence'],
  contains: ['text, part', 'Whether part occurs'],
  startsWith: ['text, part', 'Whether it starts so'],
  endsWith: ['text, part', 'Whether it ends so'],
  text: ['x', 'Any value as text'],
  number: ['text', 'Reads a number'],
  date: ['text', 'Reads a date such as "2024-03-31"'],
  makeDate: ['year, month, day', 'A date from its parts'],
  dateOnly: ['date', 'Without the time of day'],
  year: ['date', 'Year'],
  quarter: ['date', 'Quarter, 1 to 4'],
  month: ['date', 'Month, 1 to 12'],
  week: ['date', 'ISO week, 1 to 53'],
  day: ['date', 'Day of the month'],
  weekday: ['date', 'Monday is 1, Sunday 7'],
  dayOfYear: ['date', '1 to 366'],
  hour: ['date', '0 to 23'],
  minute: ['date', '0 to 59'],
  second: ['date', '0 to 59'],
} as const satisfies Record<string, readonly [parameters: string, help: string]>

export type FunctionName = keyof typeof formulaFunctions

const RESERVED = /^(?:and|or|not|true|false|null|this)$/i

/** A column's name as a formula spells it: in backticks unless it is one plain word. */
export function spellColumn(name: string): string {
  const isPlain = /^[\p{L}_][\p{L}\d_]*$/u.test(name) && !RESERVED.test(name)
  return isPlain ? name : `\`${name.replaceAll(/[`\\]/g, '\\$&')}\``
}
