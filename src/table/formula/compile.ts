// Turns a term into a function from a range of rows to their values. Names are found only among the table's
// columns and in a `Map` of operations, so none can reach a prototype.
import { CoppiceError } from '../../core/errors.ts'
import { formulaFunctions, spellColumn } from '../../core/formula-terms.ts'
import type { FunctionName } from '../../core/formula-terms.ts'
import { ownValue } from '../../core/json.ts'
import { nearestWord } from '../../core/nearest-word.ts'
import type { Pacer } from '../../core/pacer.ts'
import { listWords, plural, quote } from '../../core/words.ts'
import { aggregate } from '../aggregate.ts'
import { isNumeric } from '../column.ts'
import type { Column, NumericColumn } from '../column.ts'
import { oneGroup } from '../groups.ts'
import type { Table } from '../table.ts'
import { argumentsOf } from './arguments.ts'
import { arithmetic } from './arithmetic.ts'
import { logic } from './logic.ts'
import { checkDepth, formulaError } from './term.ts'
import type { Literal, Term } from './term.ts'
import { text } from './text.ts'
import { constant } from './values.ts'
import type { Maths, Operation, Values } from './values.ts'

const WHOLE_COLUMN = ['sum', 'mean', 'median', 'std'] as const
type RowFunction = Exclude<FunctionName, (typeof WHOLE_COLUMN)[number]>

const OPERATIONS = new Map<string, Operation>(
  Object.entries({ ...logic, ...arithmetic, ...text } satisfies Record<RowFunction, Operation>),
)
const FUNCTION_NAMES = Object.keys(formulaFunctions)

const LONGEST_TEXT = 1_000_000
const MOST_CHARACTERS_MADE = 500_000_000

export interface Scope {
  readonly table: Table
  readonly maths: Maths
  readonly pacer: Pacer
}

export interface Compiled {
  readonly values: Values
  /** The columns that it reads. */
  readonly columns: readonly Column[]
  /** Whether it spells out `null`, and so means some results to be missing. */
  readonly hasNull: boolean
}

function literalValues(value: Literal): Values {
  if (typeof value === 'string')
    return { type: 'text', read: (from, to) => Array<string>(to - from).fill(value) }
  if (value === null) return constant('null', NaN)
  return constant(typeof value === 'number' ? 'number' : 'boolean', Number(value))
}

function columnValues(column: Column): Values {
  if (isNumeric(column)) return { type: column.type, read: (from, to) => column.values.subarray(from, to) }
  if (column.type === 'text') return { type: 'text', read: (from, to) => column.values.slice(from, to) }
  const { codes, levels } = column
  if (levels.length > 0 && levels.every((level) => level === 'true' || level === 'false')) {
    const truths = [NaN, ...levels.map((level) => Number(level === 'true'))]
    return {
      type: 'boolean',
      read: (from, to) => new Float64Array(to - from).map((_, at) => truths[codes[from + at] + 1]),
    }
  }
  return {
    type: 'text',
    read(from, to) {
      const labels: (string | null)[] = []
      for (let row = from; row < to; row++) labels.push(codes[row] < 0 ? null : levels[codes[row]])
      return labels
    },
  }
}

function findColumn(table: Table, name: string, at: number): Column {
  if (table.has(name)) return table.column(name)
  const names = table.columns.map((column) => column.name)
  const nearest = nearestWord(name, names)
  let advice = `Text goes in quotes. The table has ${listWords(names.map(spellColumn), 'and', 8)}.`
  if (Object.hasOwn(formulaFunctions, name)) advice = `To call the function, write ${name}(…).`
  if (nearest !== undefined) advice = `Did you mean ${spellColumn(nearest)}?`
  throw new CoppiceError(
    'unknown-column',
    formulaError(at, `There is no column ${quote(name)}`, advice).message,
  )
}

/** A function's name in its proper case, once its arguments are counted. */
export function checkCall({ name: typed, args, at, isOperator }: Extract<Term, { kind: 'call' }>): string {
  const name = FUNCTION_NAMES.find((known) => known.toLowerCase() === typed.toLowerCase()) ?? typed
  const [parameters] = ownValue<readonly string[]>(formulaFunctions, name) ?? []
  if (parameters === undefined) {
    if (isOperator) return name
    const nearest = nearestWord(typed, FUNCTION_NAMES)
    throw formulaError(at, `There is no function ${quote(typed)}`, nearest && `Did you mean ${nearest}?`)
  }
  const named = parameters.split(', ').filter((parameter) => /^\w/.test(parameter))
  const least = named.filter((parameter) => !parameter.endsWith('?')).length
  const most = parameters.endsWith('…') ? Infinity : named.length
  if (args.length >= least && args.length <= most) return name
  throw formulaError(at, `${name}(${parameters}) cannot take ${plural(args.length, 'argument')}`)
}

export async function compile(root: Term, { table, maths, pacer }: Scope): Promise<Compiled> {
  const columns = new Set<Column>()
  let hasNull = false
  let charactersMade = 0

  function spend(characters: number): void {
    charactersMade += characters
    if (characters <= LONGEST_TEXT && charactersMade <= MOST_CHARACTERS_MADE) return
    const limits = 'a million characters in one value, and 500 million in all'
    throw new CoppiceError('limit-exceeded', `The formula makes too much text; the limits are ${limits}.`)
  }

  async function wholeColumn(name: (typeof WHOLE_COLUMN)[number], term: Term): Promise<Values> {
    const column = term.kind === 'column' ? findColumn(table, term.name, term.at) : undefined
    if (column?.type !== 'number')
      throw formulaError(term.at, `${name}(column) needs the name of a number column`)
    columns.add(column)
    const result = (await aggregate(name, column, oneGroup(table.rowCount), pacer)) as NumericColumn
    return constant('number', result.values[0])
  }

  async function visit(term: Term, depth: number): Promise<Values> {
    checkDepth(depth, term.at)
    if (term.kind === 'literal') {
      hasNull ||= term.value === null
      return literalValues(term.value)
    }
    if (term.kind === 'column') {
      const column = findColumn(table, term.name, term.at)
      columns.add(column)
      return columnValues(column)
    }
    const name = checkCall(term)
    const summary = WHOLE_COLUMN.find((known) => known === name)
    if (summary) return wholeColumn(summary, term.args[0])
    const values: Values[] = []
    for (const argument of term.args) values.push(await visit(argument, depth + 1))
    return OPERATIONS.get(name)!(argumentsOf({ ...term, name }, values, { maths, spend }))
  }

  const values = await visit(root, 1)
  return { values, columns: [...columns], hasNull }
}
