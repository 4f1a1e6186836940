// Checks the items of a list parameter, which may come from a stranger's link.
import { checkKeys } from '../../../core/check-params.ts'
import { CoppiceError } from '../../../core/errors.ts'
import { ownValue } from '../../../core/json.ts'
import type { Json } from '../../../core/json.ts'
import type { Option } from '../../../core/params.ts'
import { listWords, quote } from '../../../core/words.ts'

const MOST_ITEMS = 1000

export function refuse(owner: string, expectation: string, given: unknown): CoppiceError {
  return new CoppiceError('invalid-parameter', `${owner} must be ${expectation}; got ${quote(given)}.`)
}

export function checkLength(owner: string, list: readonly Json[]): void {
  if (list.length > MOST_ITEMS) throw refuse(owner, 'a list of at most 1,000 items', list)
}

export function checkTerm<Value extends string>(
  owner: string,
  terms: readonly Option<Value>[],
  given: unknown,
): Value {
  const term = terms.find(({ value }) => value === given)
  if (term) return term.value
  throw refuse(
    owner,
    listWords(
      terms.map(({ value }) => quote(value)),
      'or',
      20,
    ),
    given,
  )
}

/** An object in a list, whose fields are checked as they are read. */
export interface Item {
  raw(field: string): unknown
  text(field: string): string
  flag(field: string): boolean
  term<Value extends string>(field: string, terms: readonly Option<Value>[]): Value
  has(field: string): boolean
}

export function itemsOf(owner: string, list: readonly Json[], fields: readonly string[]): Item[] {
  checkLength(owner, list)
  return list.map((given, index) => {
    const place = `${owner}, item ${index + 1}`
    const record = checkKeys(place, given, fields)
    const raw = (field: string) => ownValue(record, field)
    return {
      raw,
      has: (field) => (raw(field) ?? '') !== '',
      term: (field, terms) => checkTerm(`${place}: ${field}`, terms, raw(field)),
      text(field) {
        const value = raw(field)
        if (typeof value === 'string') return value
        throw refuse(`${place}: ${field}`, 'text', value)
      },
      flag(field) {
        const value = raw(field) ?? false
        if (typeof value === 'boolean') return value
        throw refuse(`${place}: ${field}`, 'true or false', value)
      },
    }
  })
}
