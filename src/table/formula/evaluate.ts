import type { Pacer } from '../../core/pacer.ts'
import { isMissingAt, MISSING_CODE } from '../column.ts'
import type { Column } from '../column.ts'
import { asCategory, encodeStrings } from '../encode.ts'
import { readsAsText } from '../strings.ts'
import { TYPE_WORDS } from './arguments.ts'
import { compile } from './compile.ts'
import type { Scope } from './compile.ts'
import { formulaError } from './term.ts'
import type { Term } from './term.ts'
import type { Numbers, Texts } from './values.ts'

const LARGEST_BLOCK = 2 ** 12
const BLOCK_MS = 4

/** A row may cost a nanosecond or a millisecond, so blocks grow only while they are quick. */
async function inBlocks(
  rowCount: number,
  pacer: Pacer,
  work: (from: number, to: number) => void,
): Promise<void> {
  for (let from = 0, size = 1; from < rowCount;) {
    const start = performance.now()
    const to = Math.min(from + size, rowCount)
    work(from, to)
    from = to
    size = performance.now() - start < BLOCK_MS ? Math.min(2 * size, LARGEST_BLOCK) : Math.ceil(size / 2)
    await pacer.checkpoint()
  }
}

async function labelColumn(name: string, { read }: Texts, { table, pacer }: Scope): Promise<Column> {
  const values: (string | null)[] = []
  let present = 0
  await inBlocks(table.rowCount, pacer, (from, to) => {
    for (const cell of read(from, to)) {
      values.push(cell)
      if (cell !== null) present++
    }
  })
  const column: Column = { name, role: 'feature', type: 'text', values }
  return readsAsText((await encodeStrings(values, pacer)).levels, present)
    ? column
    : asCategory(column, pacer)
}

async function truthColumn(name: string, { read }: Numbers, { table, pacer }: Scope): Promise<Column> {
  const codes = new Int32Array(table.rowCount)
  await inBlocks(table.rowCount, pacer, (from, to) => {
    const truths = read(from, to)
    for (let at = 0; at < truths.length; at++)
      codes[from + at] = Number.isNaN(truths[at]) ? MISSING_CODE : truths[at]
  })
  return { name, role: 'feature', type: 'category', codes, levels: ['false', 'true'] }
}

export interface FormulaColumn {
  readonly column: Column
  readonly sources: readonly Column[]
  /** Rows that have every value the formula reads, yet no result, as after dividing by zero. */
  readonly undefinedRows: { readonly count: number; readonly first: number }
}

/** An infinite result becomes missing. */
export async function formulaColumn(name: string, term: Term, scope: Scope): Promise<FormulaColumn> {
  const { values, columns: sources, hasNull } = await compile(term, scope)
  const undefinedRows = { count: 0, first: -1 }
  if (values.type === 'text')
    return { column: await labelColumn(name, values, scope), sources, undefinedRows }
  if (values.type === 'boolean')
    return { column: await truthColumn(name, values, scope), sources, undefinedRows }
  const numbers = new Float64Array(scope.table.rowCount)
  await inBlocks(numbers.length, scope.pacer, (from, to) => {
    numbers.set(values.read(from, to), from)
    for (let row = from; row < to; row++) {
      if (Number.isFinite(numbers[row])) continue
      const isMeant =
        Number.isNaN(numbers[row]) && (hasNull || sources.some((source) => isMissingAt(source, row)))
      if (!isMeant && undefinedRows.count++ === 0) undefinedRows.first = row
      numbers[row] = NaN
    }
  })
  const type = values.type === 'date' ? 'date' : 'number'
  return { column: { name, role: 'feature', type, values: numbers }, sources, undefinedRows }
}

/** For each row 1 if the term holds, 0 if it does not, and NaN if a missing value leaves it open. */
export async function testRows(term: Term, scope: Scope): Promise<Float64Array> {
  const { values } = await compile(term, scope)
  if (values.type !== 'boolean') {
    throw formulaError(
      term.at,
      `A filter needs true or false, but gets ${TYPE_WORDS[values.type]}`,
      'Compare it with something, as in x > 0.',
    )
  }
  const truths = new Float64Array(scope.table.rowCount)
  await inBlocks(truths.length, scope.pacer, (from, to) => truths.set(values.read(from, to), from))
  return truths
}
