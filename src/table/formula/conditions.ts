// A filter's conditions, which are built without code, as terms of the formula language.
import { CoppiceError } from '../../core/errors.ts'
import { conditionOperators, suits } from '../../core/shaping-terms.ts'
import type { ConditionOperator } from '../../core/shaping-terms.ts'
import { listWords, quote } from '../../core/words.ts'
import { parseIsoDate } from '../calendar.ts'
import type { Column } from '../column.ts'
import { call } from './term.ts'
import type { Term } from './term.ts'

export interface Condition {
  readonly column: Column
  readonly operator: ConditionOperator
  /** A list for `between`, `oneOf` and `noneOf`. */
  readonly value: unknown
}

const NUMBER = /^[-+]?(?:(?:\d+|[1-9]\d{0,2}(?:,\d{3})+)(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i

const apply = (name: string, ...args: Term[]) => call(0, name, ...args)
const isBlank = (value: unknown) => value === undefined || value === null || value === ''
const refuse = (message: string) => new CoppiceError('invalid-parameter', message)

function literalFor({ name, type }: Column, given: unknown): Term {
  const text = typeof given === 'object' ? undefined : String(given as string)
  const wrong = (wanted: string) =>
    refuse(`The condition on ${quote(name)} needs ${wanted}; got ${quote(given)}.`)
  if (text === undefined) throw wrong('a single value')
  if (type === 'date' && Number.isNaN(parseIsoDate(text))) throw wrong('a date such as 2024-03-31')
  if (type !== 'number') return { kind: 'literal', at: 0, value: text }
  const digits = text.trim().replace('−', '-')
  if (!NUMBER.test(digits)) throw wrong('a number such as 1250.5')
  return { kind: 'literal', at: 0, value: Number(digits.replaceAll(',', '')) }
}

/** Nothing while the condition lacks its value, so that one can be half built. */
export function conditionTerm({ column, operator, value }: Condition): Term | undefined {
  const fitting = conditionOperators.filter((term) => suits(term, column.type)).map((term) => term.value)
  if (!fitting.includes(operator)) {
    const offer = listWords(fitting.map(quote), 'or', 20)
    throw refuse(
      `${quote(operator)} does not suit the ${column.type} column ${quote(column.name)}. Use ${offer}.`,
    )
  }
  const cells: Term = { kind: 'column', at: 0, name: column.name }
  // A date without a time stands for its whole day.
  const subject = (...against: unknown[]) => {
    if (column.type === 'category') return apply('text', cells)
    const isByDay = column.type === 'date' && !against.some((date) => String(date).includes(':'))
    return isByDay ? apply('dateOnly', cells) : cells
  }
  const compare = (name: string, given: unknown) =>
    isBlank(given) ? undefined : apply(name, subject(given), literalFor(column, given))
  const search = (name: string) =>
    isBlank(value) ? undefined : apply(name, apply('lower', cells), apply('lower', literalFor(column, value)))
  const negated = (term: Term | undefined) => term && apply('not', term)
  const list: readonly unknown[] = Array.isArray(value) ? value : [value]
  const among = () => {
    const items = list.filter((item) => !isBlank(item))
    const args = [subject(...items), ...items.map((item) => literalFor(column, item))]
    return items.length > 0 ? ({ kind: 'call', at: 0, name: 'oneOf', args } as const) : undefined
  }

  switch (operator) {
    case 'missing':
      return apply('isMissing', cells)
    case 'present':
      return negated(apply('isMissing', cells))
    case 'between':
      if (list.length > 2) throw refuse(`"between" takes a low and a high value; got ${quote(value)}.`)
      return combine('and', [compare('>=', list[0]), compare('<=', list[1])])
    case 'oneOf':
      return among()
    case 'noneOf':
      return negated(among())
    case 'lacks':
      return negated(search('contains'))
    case 'contains':
    case 'startsWith':
    case 'endsWith':
      return search(operator)
    case '==':
    case '!=':
    case '<':
    case '<=':
    case '>':
    case '>=':
      return compare(operator, value)
  }
}

export function combine(connective: 'and' | 'or', terms: readonly (Term | undefined)[]): Term | undefined {
  const given = terms.filter((term) => term !== undefined)
  return given.length > 1 ? apply(connective, ...given) : given[0]
}
