// Formulas and conditions as pandas expressions. Only what pandas works out in the same way is translated.
import { ownValue } from '../../../core/json.ts'
import { quote } from '../../../core/words.ts'
import type { Term } from '../../../table/formula/term.ts'
import { flat } from '../layout.ts'
import { NoEquivalent } from './script.ts'
import type { Frame, Script } from './script.ts'
import { columnOf, literal } from './syntax.ts'

type Call = Extract<Term, { kind: 'call' }>

interface Expression {
  readonly code: string
  readonly type: 'number' | 'text' | 'date'
  /** Whether it has a value for each row. */
  readonly isColumn: boolean
}

/** Where a value is missing, a test is neither true nor false. */
export interface Test {
  readonly isTrue: string
  readonly isFalse: string
}

const OPPOSITES: Record<string, string> = {
  '<': '>=',
  '<=': '>',
  '>': '<=',
  '>=': '<',
  '==': '!=',
  '!=': '==',
}
const OPERATORS: Record<string, string> = { '+': '+', '-': '-', '*': '*', '/': '/', '%': '%', pow: '**' }
const NUMPY: Record<string, string> = {
  ...Object.fromEntries(
    'abs sign floor ceil sqrt exp log log1p log2 log10 sin cos tan'.split(' ').map((name) => [name, name]),
  ),
  ...Object.fromEntries(['sin', 'cos', 'tan', 'tan2'].map((name) => [`a${name}`, `arc${name}`])),
  negate: 'negative',
}
const SEARCHES: Record<string, string> = {
  contains: 'contains',
  startsWith: 'startswith',
  endsWith: 'endswith',
}
const OF_TEXT: Record<string, string> = { lower: 'lower', upper: 'upper', trim: 'strip' }

export const dateParts: Record<string, string> = {
  ...Object.fromEntries(
    'year quarter month day hour minute second'.split(' ').map((part) => [part, `.dt.${part}`]),
  ),
  weekday: '.dt.weekday.add(1)',
  dayOfYear: '.dt.dayofyear',
  week: '.dt.isocalendar().week.astype(float)',
}

const untranslated = ({ name }: Call) =>
  new NoEquivalent(`pandas has no ${quote(name)} that works in the same way here.`)

export class Formulas {
  readonly #script: Script
  readonly #frame: Frame

  constructor(script: Script, frame: Frame) {
    this.#script = script
    this.#frame = frame
  }

  value(term: Term): Expression {
    if (term.kind === 'call') return this.#call(term)
    if (term.kind === 'column') {
      const { type } = this.#frame.table.column(term.name)
      return {
        code: columnOf(this.#frame.name, term.name),
        type: type === 'category' ? 'text' : type,
        isColumn: true,
      }
    }
    if (typeof term.value === 'boolean')
      throw new NoEquivalent('True and false are not stored as categories in pandas.')
    const plain = term.value === null ? 'np.nan' : flat(literal(term.value))
    const code = plain.startsWith('-') ? `(${plain})` : plain
    return { code, type: typeof term.value === 'string' ? 'text' : 'number', isColumn: false }
  }

  test(term: Term): Test {
    if (term.kind !== 'call') throw new NoEquivalent('pandas needs a comparison to test.')
    const { name, args } = term
    if (name === 'not') {
      const { isTrue, isFalse } = this.test(args[0])
      return { isTrue: isFalse, isFalse: isTrue }
    }
    if (name === 'and' || name === 'or') {
      const tests = args.map((part) => this.test(part))
      const joined = (side: keyof Test, needsAll: boolean) =>
        `(${tests.map((test) => test[side]).join(needsAll ? ' & ' : ' | ')})`
      return { isTrue: joined('isTrue', name === 'and'), isFalse: joined('isFalse', name === 'or') }
    }
    const [subject, ...others] = args.map((part) => this.value(part))
    const isAlike = others.every(
      ({ type, isColumn }) =>
        type === subject.type || (subject.type === 'date' && type === 'text' && !isColumn),
    )
    if (!subject?.isColumn || !isAlike) throw untranslated(term)
    const arePresent = [subject, ...others]
      .filter(({ isColumn }) => isColumn)
      .map(({ code }) => `${code}.notna()`)
      .join(' & ')
    const unless = (isTrue: string) => ({ isTrue, isFalse: `(~${isTrue} & ${arePresent})` })
    const compared = (operator: string) => `(${subject.code} ${operator} ${others[0].code})`
    if (name === 'isMissing') return { isTrue: `${subject.code}.isna()`, isFalse: arePresent }
    if (name === '==') return unless(compared('=='))
    if (name === '!=') return { isTrue: unless(compared('==')).isFalse, isFalse: compared('==') }
    if (Object.hasOwn(OPPOSITES, name) && subject.type !== 'text')
      return { isTrue: compared(name), isFalse: compared(OPPOSITES[name]) }
    if (others.some(({ isColumn }) => isColumn) || subject.type === 'date') throw untranslated(term)
    if (name === 'oneOf')
      return unless(`${subject.code}.isin([${others.map(({ code }) => code).join(', ')}])`)
    if (!Object.hasOwn(SEARCHES, name) || subject.type !== 'text') throw untranslated(term)
    return unless(
      `${subject.code}.str.${SEARCHES[name]}(${others[0].code}, ${name === 'contains' ? 'regex=False, ' : ''}na=False)`,
    )
  }

  #call(term: Call): Expression {
    const { name, args } = term
    if (name === 'if' && args.length === 3) {
      const [{ isTrue, isFalse }, yes, no] = [this.test(args[0]), this.value(args[1]), this.value(args[2])]
      if (yes.type !== no.type) throw untranslated(term)
      return {
        code: `${this.#script.helper('choose')}(${isTrue}, ${isFalse}, ${yes.code}, ${no.code})`,
        type: yes.type,
        isColumn: true,
      }
    }
    const values = args.map((part) => this.value(part))
    const [first, second] = values
    const isColumn = values.some((value) => value.isColumn)
    const made = (code: string, type: Expression['type'] = 'number') => ({ code, type, isColumn })
    if (first?.type === 'text' && values.length === 1) {
      if (name === 'text') return first
      if (Object.hasOwn(OF_TEXT, name))
        return made(`${first.code}${isColumn ? '.str' : ''}.${OF_TEXT[name]}()`, 'text')
      if (name === 'length' && isColumn) return made(`${first.code}.str.len()`)
    }
    if (first?.type === 'date' && name === 'dateOnly') return made(`${first.code}.dt.normalize()`, 'date')
    if (first?.type === 'date' && Object.hasOwn(dateParts, name)) return made(first.code + dateParts[name])
    if (name === 'coalesce' && first.isColumn && values.every(({ type }) => type === first.type))
      return made(
        values.map(({ code }) => code).reduce((kept, next) => `${kept}.fillna(${next})`),
        first.type,
      )
    if (values.some(({ type }) => type !== 'number')) throw untranslated(term)
    const codes = values.map(({ code }) => code)
    if (Object.hasOwn(OPERATORS, name) && second) return made(`(${codes.join(` ${OPERATORS[name]} `)})`)
    if (ownValue(NUMPY, name) && (!second || name === 'atan2'))
      return made(`np.${NUMPY[name]}(${codes.join(', ')})`)
    if (name === 'clip') return made(`np.minimum(np.maximum(${codes[0]}, ${codes[1]}), ${codes[2]})`)
    if ((name === 'min' || name === 'max') && second)
      return made(codes.reduce((kept, next) => `np.${name}imum(${kept}, ${next})`))
    if (['sum', 'mean', 'median', 'std'].includes(name) && isColumn)
      return { code: `${first.code}.${name}()`, type: 'number', isColumn: false }
    if (name === 'pi') return made('np.pi')
    throw untranslated(term)
  }
}
