// Numbers and dates. Adding a number to a date counts days, and so does the difference of two dates.
import type { DatePart } from '../../core/shaping-terms.ts'
import { DAY_MS, FURTHEST_MS, makeDate, parseIsoDate, partOfDate, startOfDay } from '../calendar.ts'
import { constant, mapCells, mapNumbers } from './values.ts'
import type { Arguments, Maths, Operation } from './values.ts'

const numbersOf = (args: Arguments) =>
  Array.from({ length: args.count }, (_, index) => args.as('number', index))

function plain(apply: (a: number, b: number, c: number) => number): Operation {
  return (args) => mapNumbers('number', numbersOf(args), apply)
}

/** For what engines round differently, and so must come from `Maths`. */
function portable(choose: (maths: Maths) => (a: number, b: number) => number): Operation {
  return (args) => mapNumbers('number', numbersOf(args), choose(args.maths))
}

function shifted(args: Arguments, dateIndex: number, sign: number) {
  return mapNumbers('date', [args.as('date', dateIndex), args.as('number', 1 - dateIndex)], (date, days) => {
    const moved = date + Math.round(sign * days * DAY_MS)
    return Math.abs(moved) <= FURTHEST_MS ? moved : NaN
  })
}

function extreme(pick: (a: number, b: number) => number): Operation {
  return (args) => {
    const type = args.type(0) === 'date' ? 'date' : 'number'
    const inputs = Array.from({ length: args.count }, (_, index) => args.as(type, index))
    return {
      type,
      read: (from, to) =>
        inputs
          .map((read) => read(from, to))
          .reduce((best, next) => best.map((value, at) => pick(value, next[at]))),
    }
  }
}

/** As a spreadsheet does: 1.005 rounds to 1.01, although its double is a little less than 1.005. */
function round(value: number, digits: number): number {
  const scale = POWERS_OF_TEN[Math.min(Math.abs(Math.trunc(digits)), POWERS_OF_TEN.length - 1)]
  const size = digits < 0 ? Math.abs(value) / scale : Math.abs(value) * scale
  if (size >= 2 ** 52) return value
  const whole = Math.round(digits === 0 || size > 1e14 ? size : size * (1 + Number.EPSILON))
  return Math.sign(value) * (digits < 0 ? whole * scale : whole / scale)
}

const POWERS_OF_TEN = Array.from({ length: 309 }, (_, power) => Number(`1e${power}`))
const cosineFromSine = (sine: number) => Math.sqrt((1 - sine) * (1 + sine))

const dateParts = Object.fromEntries(
  Object.entries(partOfDate).map(([name, part]) => [
    name,
    (args: Arguments) => mapNumbers('number', [args.as('date', 0)], part),
  ]),
) as Record<string, Operation> as Record<DatePart, Operation>

export const arithmetic = {
  '+'(args) {
    const dateIndex = [0, 1].find((index) => args.type(index) === 'date')
    return dateIndex === undefined ? plain((a, b) => a + b)(args) : shifted(args, dateIndex, 1)
  },
  '-'(args) {
    if (args.type(1) === 'date' || (args.type(0) === 'date' && args.type(1) === 'text')) {
      return mapNumbers('number', [args.as('date', 0), args.as('date', 1)], (a, b) => (a - b) / DAY_MS)
    }
    return args.type(0) === 'date' ? shifted(args, 0, -1) : plain((a, b) => a - b)(args)
  },
  '*': plain((a, b) => a * b),
  '/': plain((a, b) => a / b),
  // The result has the divisor's sign, as in Python and spreadsheets.
  '%': plain((a, b) => {
    const rest = a % b
    return rest !== 0 && rest < 0 !== b < 0 ? rest + b : rest
  }),
  negate: plain((a) => -a),
  abs: plain(Math.abs),
  sign: plain(Math.sign),
  floor: plain(Math.floor),
  ceil: plain(Math.ceil),
  round: (args) => plain(args.count === 1 ? (value) => round(value, 0) : round)(args),
  min: extreme(Math.min),
  max: extreme(Math.max),
  clip: plain((value, low, high) => Math.min(Math.max(value, low), high)),
  sqrt: plain(Math.sqrt),
  pow: portable(({ pow }) => pow),
  exp: portable(({ exp }) => exp),
  log: portable(({ log }) => log),
  log1p: portable(({ log1p }) => log1p),
  log2: portable(({ log2 }) => log2),
  log10: portable(({ log10 }) => log10),
  sin: portable(({ sin }) => sin),
  cos: portable(({ cos }) => cos),
  tan: portable(
    ({ sin, cos }) =>
      (angle) =>
        sin(angle) / cos(angle),
  ),
  asin: portable(
    ({ atan2 }) =>
      (sine) =>
        atan2(sine, cosineFromSine(sine)),
  ),
  acos: portable(
    ({ atan2 }) =>
      (cosine) =>
        atan2(cosineFromSine(cosine), cosine),
  ),
  atan: portable(
    ({ atan2 }) =>
      (slope) =>
        atan2(slope, 1),
  ),
  atan2: portable(({ atan2 }) => atan2),
  pi: () => constant('number', Math.PI),
  row: () => ({
    type: 'number',
    read: (from, to) => new Float64Array(to - from).map((_, at) => from + at + 1),
  }),
  date: (args) =>
    args.type(0) === 'text'
      ? mapCells<[string]>('date', [args.text(0)], parseIsoDate)
      : { type: 'date', read: args.as('date', 0) },
  makeDate: (args) => mapNumbers('date', numbersOf(args), makeDate),
  dateOnly: (args) => mapNumbers('date', [args.as('date', 0)], startOfDay),
  ...dateParts,
} satisfies Record<string, Operation>
