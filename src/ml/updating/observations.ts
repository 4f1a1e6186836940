// Reads a column as the observations of one family, and refuses values that the family cannot have made.
import { CoppiceError } from '../../core/errors.ts'
import { formatCount, listWords, quote } from '../../core/words.ts'
import type { Column } from '../../table/column.ts'
import { presentLabelsOf } from '../../table/labels.ts'
import type { Table } from '../../table/table.ts'
import { MOST_CATEGORIES } from './options.ts'
import type { FamilyName, UpdatingSettings } from './options.ts'

/** Beyond this, a sum of squares could overflow. */
const LARGEST_AMOUNT = 1e100
/** Beyond this, the tails of a beta distribution take too long to work out. */
export const LARGEST_COUNT = 1e12
const FAILURES = /^(0|false|no|n|f)$/i

export interface Observations {
  readonly family: FamilyName
  readonly column: string
  /** Successes, events, amounts or the codes of categories. NaN where missing. */
  readonly values: Float64Array
  /** Each row's trials or exposure. Absent if all are 1. */
  readonly sizes?: Float64Array
  /** The names of what is estimated. */
  readonly quantities: readonly string[]
}

type Reading = Omit<Observations, 'family' | 'column'>

function chosenColumn(table: Table, { column, by, trials, exposure }: UpdatingSettings): Column {
  if (column !== null) return table.column(column)
  const usable = table.data.filter(
    ({ name, type }) => ['number', 'category'].includes(type) && ![by, trials, exposure].includes(name),
  )
  const [first] = ['target', 'feature', 'meta'].flatMap((role) => usable.filter((one) => one.role === role))
  if (first) return first
  throw new CoppiceError('invalid-data', 'Bayesian updating needs a column of numbers or categories.')
}

function familyFor(column: Column, { trials, exposure, success }: UpdatingSettings): FamilyName {
  if (trials !== null || success !== '') return 'beta-binomial'
  if (exposure !== null) return 'gamma-poisson'
  if (column.type !== 'number')
    return presentLabelsOf(column).labels.length > 2 ? 'dirichlet-multinomial' : 'beta-binomial'
  // Whole numbers may as well be grams as events, and a Poisson's interval would be far too narrow for those.
  const isBinary = column.values.every((value) => value === 0 || value === 1 || Number.isNaN(value))
  return isBinary ? 'beta-binomial' : 'normal-inverse-gamma'
}

/** `faultOf` says what is wrong with a value, if anything. */
function numbersIn(column: Column, faultOf: (value: number, row: number) => string | false): Float64Array {
  if (column.type !== 'number') {
    throw new CoppiceError(
      'invalid-data',
      `${quote(column.name)} is a ${column.type} column, but a count or a mean needs numbers.`,
    )
  }
  column.values.forEach((value, row) => {
    const fault = !Number.isNaN(value) && faultOf(value, row)
    if (fault) {
      throw new CoppiceError(
        'invalid-data',
        `Row ${formatCount(row + 1)} of ${quote(column.name)} is ${value}, but ${fault}.`,
      )
    }
  })
  return column.values
}

function countFault(value: number): string | false {
  if (value < 0) return 'a count cannot be below zero'
  if (!Number.isInteger(value)) return 'a count must be a whole number'
  return value > LARGEST_COUNT && `a count can be at most ${formatCount(LARGEST_COUNT)}`
}

/** The place of a typed value among a column's labels. */
export function placeOfLabel(labels: readonly string[], wanted: string, column: string): number {
  if (labels.includes(wanted)) return labels.indexOf(wanted)
  throw new CoppiceError(
    'invalid-parameter',
    `${quote(column)} has no value ${quote(wanted)}. It has ${listWords(labels.map(quote))}.`,
  )
}

function successesOutOf(column: Column, trials: Column): Reading {
  const sizes = numbersIn(trials, countFault)
  const values = numbersIn(
    column,
    (value, row) =>
      countFault(value) || (value > sizes[row] && `${quote(trials.name)} is only ${sizes[row]}`),
  )
  return { values, sizes, quantities: [`${column.name} out of ${trials.name}`] }
}

function successes(column: Column, success: string): Reading {
  const { labels: found, codes } = presentLabelsOf(column)
  const labels = found.map(String)
  if (success === '' && labels.length > 2) {
    throw new CoppiceError(
      'invalid-data',
      `A share needs two outcomes, but ${quote(column.name)} has ${formatCount(labels.length)}. ` +
        'Say which value is a success, or which column counts the trials.',
    )
  }
  // That nothing has succeeded yet is a finding, and no reason to count the failures instead.
  const hasOnlyFailures =
    labels.length === 1 && (success === '' ? FAILURES.test(labels[0]) : labels[0] !== success)
  if (hasOnlyFailures) {
    const quantity = success === '' ? `${column.name} ≠ ${labels[0]}` : `${column.name} = ${success}`
    return { values: Float64Array.from(codes, (code) => (code < 0 ? NaN : 0)), quantities: [quantity] }
  }
  const wanted = success === '' ? labels.length - 1 : placeOfLabel(labels, success, column.name)
  return {
    values: Float64Array.from(codes, (code) => (code < 0 ? NaN : Number(code === wanted))),
    quantities: [`${column.name} = ${labels[wanted]}`],
  }
}

function events(column: Column, exposure: Column | undefined): Reading {
  const values = numbersIn(column, countFault)
  const sizes =
    exposure &&
    numbersIn(exposure, (size, row) => {
      if (size < 0 || size > LARGEST_AMOUNT) return `an exposure must be from 0 to ${LARGEST_AMOUNT}`
      return size === 0 && values[row] > 0 && `${quote(column.name)} counts events in that time`
    })
  return { values, sizes, quantities: [`${column.name} per ${exposure?.name ?? 'row'}`] }
}

function amounts(column: Column): Reading {
  const fault = `a mean needs finite numbers, up to ${LARGEST_AMOUNT} in size`
  return {
    values: numbersIn(column, (value) => Math.abs(value) > LARGEST_AMOUNT && fault),
    quantities: [`mean of ${column.name}`, `standard deviation of ${column.name}`],
  }
}

function categories(column: Column): Reading {
  const { labels, codes } = presentLabelsOf(column)
  if (labels.length < 2 || labels.length > MOST_CATEGORIES) {
    throw new CoppiceError(
      'invalid-data',
      `Shares are estimated for 2 to ${MOST_CATEGORIES} categories, but ${quote(column.name)} has ${formatCount(labels.length)}.`,
    )
  }
  return {
    values: Float64Array.from(codes, (code) => (code < 0 ? NaN : code)),
    quantities: labels.map((label) => `${column.name} = ${label}`),
  }
}

export function observationsOf(table: Table, settings: UpdatingSettings): Observations {
  const { trials, exposure, success } = settings
  const column = chosenColumn(table, settings)
  if (column.type === 'date')
    throw new CoppiceError('invalid-data', `${quote(column.name)} holds dates. Choose numbers or categories.`)
  const family = settings.family === 'auto' ? familyFor(column, settings) : settings.family
  const readers: Record<FamilyName, () => Reading> = {
    'beta-binomial': () =>
      trials === null ? successes(column, success) : successesOutOf(column, table.column(trials)),
    'gamma-poisson': () => events(column, exposure === null ? undefined : table.column(exposure)),
    'normal-inverse-gamma': () => amounts(column),
    'dirichlet-multinomial': () => categories(column),
  }
  return { family, column: column.name, ...readers[family]() }
}
