// Turns each shape of JSON table into columns.
import { limits } from '../../core/limits.ts'
import { listWords, plural, quote } from '../../core/words.ts'
import type { ReadJob } from '../read-job.ts'
import type { ImportChoices } from '../read-options.ts'
import { Malformed } from '../text/read-text.ts'
import { ColumnMaker, Field } from '../values/field.ts'
import { asUnnamedIndex } from '../values/pandas-notes.ts'
import type { SourceColumn } from '../values/type-values.ts'
import type { Child, JsonDocument } from './document.ts'
import { memberAt } from './shapes.ts'

export interface Gathered {
  readonly columns: SourceColumn[]
  readonly rowCount: number
  readonly choices?: ImportChoices
}

export type Gather = (json: JsonDocument, offset: number, job: ReadJob) => Promise<Gathered>

const JUDGED = 20
/** The most keys that a Map can hold. */
const MOST_KEYS = 2 ** 24 - 1

/** `value` is the name for what has none: a list's plain items. */
export const gatherRecords: Gather = async (json, offset, job) => {
  const maker = new ColumnMaker(job)
  const root = new Field(maker)
  const rowCount = await json.each(offset, (item, row) => {
    maker.checkRows(row + 1)
    root.set(row, json.value(item.offset))
  })
  return { columns: rowCount > 0 ? root.columns('value') : [], rowCount }
}

export const gatherRecord: Gather = async (json, offset, job) => {
  const root = new Field(new ColumnMaker(job))
  await json.each(offset, (member) => root.child(member.key).set(0, json.value(member.offset)))
  return { columns: root.children.size > 0 ? root.columns('') : [], rowCount: 1 }
}

export const gatherColumns: Gather = async (json, offset, job) => {
  const root = new Field(new ColumnMaker(job))
  const notes: string[] = []
  let rowCount: number | undefined
  for (const { key, offset: list } of json.children(offset)) {
    if (json.kind(list) !== 'list') {
      notes.push(quote(key))
      continue
    }
    const field = root.child(key)
    const count = await json.each(list, (item, row) => field.set(row, json.value(item.offset)))
    rowCount ??= count
    if (count !== rowCount)
      throw new Malformed(list, `has ${plural(count, 'value')} instead of ${rowCount} for ${quote(key)}`)
  }
  if (notes.length > 0) job.warn('skipped-notes', `What is no list was left out: ${listWords(notes)}.`)
  return { columns: root.columns(''), rowCount: rowCount ?? 0 }
}

/** A row that is a list of `width` cells, or as many as it has if that is not yet known. */
export function listRow(
  json: JsonDocument,
  offset: number,
  width: number | undefined,
  job: ReadJob,
): unknown[] {
  const cells = json.value(offset)
  if (!Array.isArray(cells)) throw new Malformed(offset, 'has a row that is no list')
  const lacking = (width ?? cells.length) - cells.length
  if (lacking === 0 || (lacking > 0 && job.options.shortRows === 'fill')) return cells
  const advice = lacking > 0 ? 'To read the absent cells as missing, set shortRows to "fill".' : ''
  throw new Malformed(offset, `has a row of ${plural(cells.length, 'cell')} instead of ${width}`, advice)
}

/** A key is always text, but pandas writes a date there as epoch milliseconds too. */
const asLabel = (label: unknown) =>
  typeof label === 'string' && /^[1-9]\d{11,12}$/.test(label) ? Number(label) : label

/** Row labels come first, unless they only count the rows. */
async function indexColumns(labels: readonly unknown[], maker: ColumnMaker): Promise<SourceColumn[]> {
  if (labels.every((label, row) => String(label) === String(row))) return []
  const field = new Field(maker, 1)
  await maker.job.inSlices(labels.length, 2 ** 12, (from, to) => {
    for (let row = from; row < to; row++) field.set(row, asLabel(labels[row]))
  })
  return field.columns('index').map(asUnnamedIndex)
}

function columnName(name: unknown): string {
  if (name instanceof Map) return String(name.get('name') ?? '')
  return Array.isArray(name) ? name.join('.') : String(name)
}

export const gatherSplit: Gather = async (json, offset, job) => {
  const members = json.firstChildren(offset, limits.columns)
  const names = (json.value(memberAt(members, 'columns')!) as unknown[]).map(columnName)
  const maker = new ColumnMaker(job)
  const fields = names.map(() => new Field(maker, 1))
  const rowCount = await json.each(memberAt(members, 'data', 'rows')!, (item, row) => {
    for (const [column, cell] of listRow(json, item.offset, names.length, job).entries())
      fields[column].set(row, cell)
  })
  const labels: unknown[] = []
  const index = memberAt(members, 'index')
  if (json.kind(index) === 'list') {
    await json.each(index!, (item, row) => row < rowCount && labels.push(json.value(item.offset)))
  }
  const columns = fields.flatMap((field, column) => field.columns(names[column]))
  return { columns: [...(await indexColumns(labels, maker)), ...columns], rowCount }
}

/** Rows are often numbered, a column keeps to one type, and there are usually more rows than columns. */
function guessOrient(json: JsonDocument, offset: number, job: ReadJob): 'columns' | 'index' {
  const outer = json.firstChildren(offset, 50 * JUDGED)
  const inner = outer.slice(0, JUDGED).map((member) => json.firstChildren(member.offset, 50 * JUDGED))
  const areNumbered = (children: readonly Child[]) => children.every(({ key }) => /^\d+$/.test(key))
  if (areNumbered(inner[0])) return 'columns'
  if (areNumbered(outer)) return 'index'
  const types = inner.map((children) =>
    children.slice(0, JUDGED).flatMap((child) => {
      const value = json.value(child.offset)
      return value === null ? [] : [typeof value]
    }),
  )
  if (types.some((own) => new Set(own).size > 1)) return 'index'
  if (new Set(types.flat()).size > 1) return 'columns'
  const orient = outer.length > inner[0].length ? 'index' : 'columns'
  const [taken, other] = orient === 'index' ? ['rows', 'columns'] : ['columns', 'rows']
  job.warn(
    'ambiguous-orient',
    `The outer keys, such as ${quote(outer[0].key)}, were taken to name the ${taken}.`,
    {
      label: `Let them name the ${other}`,
      params: { orient: orient === 'index' ? 'columns' : 'index' },
    },
  )
  return orient
}

async function gatherLabelled(
  json: JsonDocument,
  offset: number,
  orient: 'columns' | 'index',
  job: ReadJob,
): Promise<Gathered> {
  const maker = new ColumnMaker(job)
  const root = new Field(maker)
  const labels: string[] = []
  if (orient === 'index') {
    await json.each(offset, (member, row) => {
      maker.checkRows(labels.push(member.key))
      root.set(row, json.value(member.offset))
    })
  } else {
    const rows = new Map<string, number>()
    for (const member of json.children(offset)) {
      if (json.kind(member.offset) !== 'object')
        throw new Malformed(member.offset, `has no object for ${quote(member.key)}`)
      const field = root.child(member.key)
      await json.each(member.offset, ({ key, offset: cell }, place) => {
        if (rows.size === MOST_KEYS) throw new Malformed(cell, 'has more than 16 million row labels')
        if (labels[place] !== key && !rows.has(key)) rows.set(key, labels.push(key) - 1)
        field.set(labels[place] === key ? place : rows.get(key)!, json.value(cell))
      })
    }
  }
  const columns = [...(await indexColumns(labels, maker)), ...root.columns('value')]
  return { columns, rowCount: labels.length }
}

export const gatherKeyed: Gather = async (json, offset, job) => {
  const orient = job.options.orient ?? guessOrient(json, offset, job)
  return { ...(await gatherLabelled(json, offset, orient, job)), choices: { orient } }
}

export const gatherSeries: Gather = (json, offset, job) => gatherLabelled(json, offset, 'index', job)
