import { CoppiceError } from '../../core/errors.ts'

export type Literal = number | string | boolean | null

/** A formula as a tree. `at` is the place in its text, from 0. An operator is a call by its symbol. */
export type Term = { readonly at: number } & (
  | { readonly kind: 'literal'; readonly value: Literal }
  | { readonly kind: 'column'; readonly name: string }
  | {
      readonly kind: 'call'
      readonly name: string
      readonly args: readonly Term[]
      readonly isOperator?: boolean
    }
)

const MOST_DEPTH = 200

/** A call that no user spelled by name, and so may be of an operator. */
export function call(at: number, name: string, ...args: Term[]): Term {
  return { kind: 'call', at, name, args, isOperator: true }
}

export function formulaError(at: number, cause: string, advice = ''): CoppiceError {
  return new CoppiceError(
    'invalid-parameter',
    `${cause} (character ${at + 1} of the formula). ${advice}`.trim(),
  )
}

export function checkDepth(depth: number, at: number): void {
  if (depth <= MOST_DEPTH) return
  throw formulaError(at, `The formula is nested more than ${MOST_DEPTH} deep`, 'Split it over several steps.')
}
