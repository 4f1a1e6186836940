// Type checks and conversions, made once for each call, before any row is read.
import { listWords, quote } from '../../core/words.ts'
import { parseIsoDate } from '../calendar.ts'
import { formulaError } from './term.ts'
import type { Term } from './term.ts'
import { asTexts, constant } from './values.ts'
import type { Arguments, Numbers, Values, ValueType } from './values.ts'

export const TYPE_WORDS: Record<ValueType, string> = {
  number: 'a number',
  boolean: 'true or false',
  date: 'a date',
  text: 'text',
  null: 'missing',
}

function describe(term: Term, { type }: Values): string {
  if (term.kind === 'call') return `gets ${TYPE_WORDS[type]}`
  return `${term.kind === 'column' ? `the column ${quote(term.name)}` : quote(term.value)} is ${TYPE_WORDS[type]}`
}

function adviceFor(name: string, wanted: ValueType, { type }: Values): string {
  if (wanted === 'boolean') return 'Compare it with something, as in x > 0.'
  if (type !== 'text') return ''
  return name === '+' ? 'To join texts, use concat(a, b).' : `Convert it with ${wanted}(…).`
}

export function argumentsOf(
  { name, args: terms, at }: Extract<Term, { kind: 'call' }>,
  values: readonly Values[],
  shared: Pick<Arguments, 'maths' | 'spend'>,
): Arguments {
  const subject = quote(name === 'negate' ? '-' : name)

  function as(wanted: Numbers['type'], index: number): Numbers['read'] {
    const [term, given] = [terms[index], values[index]]
    if (given.type === wanted || given.type === 'null' || (given.type === 'boolean' && wanted === 'number')) {
      return given.read
    }
    if (wanted === 'date' && term.kind === 'literal' && typeof term.value === 'string') {
      const date = parseIsoDate(term.value)
      if (Number.isNaN(date))
        throw formulaError(term.at, `${quote(term.value)} is not a date`, 'Write one as "2024-03-31".')
      return constant('date', date).read
    }
    const cause = `${subject} needs ${TYPE_WORDS[wanted]}, but ${describe(term, given)}`
    throw formulaError(term.at, cause, adviceFor(name, wanted, given))
  }

  function alike(first = 0): ReturnType<Arguments['alike']> {
    const indexes = [...values.keys()].slice(first)
    const types = new Set(indexes.map((index) => values[index].type))
    if (types.has('null') && /^[!=]=$/.test(name)) {
      throw formulaError(at, 'Nothing can be compared with null', 'Use isMissing(x).')
    }
    if (types.has('text') && !types.has('date')) {
      if (!types.has('number')) return indexes.map((index) => asTexts(values[index]))
      const found = listWords(indexes.slice(0, 3).map((index) => describe(terms[index], values[index])))
      throw formulaError(
        at,
        `${subject} needs values of one type, but ${found}`,
        'Convert with number(…) or text(…).',
      )
    }
    const type = (['date', 'number', 'boolean'] as const).find((candidate) => types.has(candidate)) ?? 'null'
    return indexes.map((index) => ({ type, read: as(type, index) }))
  }

  return {
    ...shared,
    count: values.length,
    type: (index) => values[index].type,
    text: (index) => asTexts(values[index]).read,
    as,
    alike,
  }
}
