// Text to a tree. jsep reads literals, names, arguments and `a ? b : c`. Operators are read here, since jsep keeps
// no positions and would take −x^2 for (−x)^2, and since changing its tables would affect all its users on the page.
import jsep from 'jsep'
import { CoppiceError } from '../../core/errors.ts'
import { formatCount, quote } from '../../core/words.ts'
import { call, checkDepth, formulaError } from './term.ts'
import type { Literal, Term } from './term.ts'

const MOST_CHARACTERS = 10_000

const [OR, AND, COMPARE, ADD, MULTIPLY, POWER] = [1, 2, 3, 4, 5, 6]
/** Longer spellings come before those that they start with. */
const OPERATORS: readonly (readonly [spelling: RegExp, name: string, precedence: number])[] = [
  [/or(?![\p{L}\d_])|\|\|?/iuy, 'or', OR],
  [/and(?![\p{L}\d_])|&&?/iuy, 'and', AND],
  [/!=|<>|≠/y, '!=', COMPARE],
  [/==?/y, '==', COMPARE],
  [/<=|≤/y, '<=', COMPARE],
  [/>=|≥/y, '>=', COMPARE],
  [/</y, '<', COMPARE],
  [/>/y, '>', COMPARE],
  [/\^|\*\*/y, 'pow', POWER],
  [/\+/y, '+', ADD],
  [/[-−]/y, '-', ADD],
  [/\*/y, '*', MULTIPLY],
  [/\//y, '/', MULTIPLY],
  [/%/y, '%', MULTIPLY],
]
const KEYWORDS = new Map<string, Literal>([
  ['true', true],
  ['false', false],
  ['null', null],
])
const BACKTICKS = 'Put a column name that has spaces or symbols in backticks: `unit price`.'

type Conditional = { type: string; test: Term; consequent: Term; alternate: Term }

/** The class behind `jsep()`, which its typings leave out. */
interface Scanner {
  index: number
  readonly expr: string
  readonly char: string
  gobbleSpaces(): void
  gobbleExpression(): Term | Conditional
  gobbleBinaryExpression(): Term
  gobbleArguments(closer: number): Term[]
  gobbleNumericLiteral(): { value: number }
  gobbleStringLiteral(): { value: string }
  gobbleIdentifier(): { name: string }
  throwError(message: string): never
}
const { Jsep } = jsep as unknown as { Jsep: new (text: string) => Scanner }

class Parser extends Jsep {
  #depth = 0

  override throwError(message: string): never {
    const cause = message
      .replace(/^Unclosed quote.*/s, 'A quote is not closed')
      .replace('Variable names', 'A name')
    throw formulaError(this.index, cause, cause.startsWith('A name') ? BACKTICKS : '')
  }

  override gobbleExpression(): Term {
    const at = this.index
    checkDepth(++this.#depth, at)
    const node = super.gobbleExpression()
    this.#depth--
    if (!'),:'.includes(this.char)) {
      throw formulaError(this.index, `Expected an operator before ${this.#ahead()}`, BACKTICKS)
    }
    return 'test' in node ? call(at, 'if', node.test, node.consequent, node.alternate) : node
  }

  override gobbleBinaryExpression(): Term {
    return this.#operators(OR)
  }

  whole(): Term {
    // Spreadsheet habit starts a formula with an equals sign.
    this.#skip(/\s*=/y)
    const term = this.gobbleExpression()
    if (this.char) throw formulaError(this.index, `Did not expect ${quote(this.char)}`)
    return term
  }

  #ahead(): string {
    return this.char ? quote(/^(?:[\p{L}\d_]+|.)/su.exec(this.expr.slice(this.index))![0]) : 'the end'
  }

  #skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.index
    const isThere = pattern.test(this.expr)
    if (isThere) this.index = pattern.lastIndex
    return isThere
  }

  /** Precedence climbing: reads for as long as the operators bind at least as tightly as `lowest`. */
  #operators(lowest: number): Term {
    checkDepth(++this.#depth, this.index)
    let left = this.#operand()
    for (let previous = 0; ;) {
      this.#skip(/\s+/y)
      const at = this.index
      const [, name = '', precedence = 0] = OPERATORS.find(([spelling]) => this.#skip(spelling)) ?? []
      if (precedence < lowest) {
        this.index = at
        this.#depth--
        return left
      }
      if (precedence === COMPARE && previous === COMPARE) {
        throw formulaError(at, 'Comparisons cannot be chained', 'Write a < b and b < c.')
      }
      previous = precedence
      left = call(at, name, left, this.#operators(precedence === POWER ? POWER : precedence + 1))
    }
  }

  #operand(): Term {
    this.#skip(/\s+/y)
    const { index: at, char } = this
    if (this.#skip(/not(?![\p{L}\d_])|!/iuy)) return call(at, 'not', this.#operators(COMPARE))
    if (this.#skip(/[-−]/y)) return call(at, 'negate', this.#operators(POWER))
    if (this.#skip(/\+/y)) return this.#operators(POWER)
    if (this.#skip(/\(/y)) {
      const inner = this.gobbleExpression()
      if (!this.#skip(/\)/y)) throw formulaError(at, 'This bracket is not closed')
      return inner
    }
    if (/[\d.]/.test(char)) return { kind: 'literal', at, value: this.gobbleNumericLiteral().value }
    if (char === '`') return { kind: 'column', at, name: this.gobbleStringLiteral().value }
    if (/["']/.test(char)) return { kind: 'literal', at, value: this.gobbleStringLiteral().value }
    if (!/[\p{L}_\uD800-\uDBFF]/u.test(char)) {
      throw formulaError(at, `Expected a value, but found ${this.#ahead()}`, char === '[' ? BACKTICKS : '')
    }
    const { name } = this.gobbleIdentifier()
    if (this.#skip(/\s*\(/y)) return { kind: 'call', at, name, args: this.gobbleArguments(')'.charCodeAt(0)) }
    const value = KEYWORDS.get(name.toLowerCase())
    return value === undefined ? { kind: 'column', at, name } : { kind: 'literal', at, value }
  }
}

export function parseFormula(text: string): Term {
  if (text.length <= MOST_CHARACTERS) return new Parser(text).whole()
  throw new CoppiceError(
    'limit-exceeded',
    `The formula has ${formatCount(text.length)} characters; the limit is ${formatCount(MOST_CHARACTERS)}.`,
  )
}
