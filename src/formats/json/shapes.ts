// Finds the tables in a JSON document, from the first few children of its outer values.
import { isValue } from '../delimited/sample.ts'
import { TOP } from './document.ts'
import type { Child, JsonDocument } from './document.ts'

/**
 * rows: a list of records, lists or values. record: one object. columns: an object of lists.
 * split: names under "columns" and lists under "data" or "rows". keyed: an object of objects.
 * series: plain values under row numbers or dates.
 */
export interface JsonTable {
  readonly shape: 'rows' | 'record' | 'columns' | 'split' | 'keyed' | 'series'
  readonly offset: number
  /** The keys that lead to it, joined by points. */
  readonly path: string
}

const JUDGED_MEMBERS = 50
const JUDGED_ITEMS = 5
const COUNTED_ITEMS = 1000
const DEEPEST_TABLE = 3

export const memberAt = (members: readonly Child[], ...keys: string[]) =>
  members.find(({ key }) => keys.includes(key))?.offset

const countItems = (json: JsonDocument, offset: number) => json.firstChildren(offset, COUNTED_ITEMS).length

function holds(json: JsonDocument, offset: number, ...kinds: string[]): boolean {
  const items = json.kind(offset) === 'list' ? json.firstChildren(offset, JUDGED_ITEMS) : []
  return items.some((item) => kinds.includes(json.kind(item.offset)))
}

function isSplit(json: JsonDocument, members: readonly Child[]): boolean {
  const [names, rows] = [memberAt(members, 'columns'), memberAt(members, 'data', 'rows')]
  return json.kind(names) === 'list' && json.kind(rows) === 'list' && !holds(json, rows!, 'object', 'plain')
}

/** Lists of values, perhaps with a few notes beside them, or with lists of lists that are just as long. */
function isColumns(json: JsonDocument, members: readonly Child[]): boolean {
  const lists = members.filter(({ offset }) => json.kind(offset) === 'list')
  const nested = lists.filter(({ offset }) => holds(json, offset, 'object', 'list'))
  if (nested.length === lists.length) return false
  if (nested.length === 0) return lists.length * 2 > members.length
  const lengths = new Set(lists.map(({ offset }) => countItems(json, offset)))
  return lists.length === members.length && lengths.size === 1
}

/** Objects that start with the same key, and hold no tables. */
function isKeyed(json: JsonDocument, members: readonly Child[]): boolean {
  if (members.length === 0 || members.some(({ offset }) => json.kind(offset) !== 'object')) return false
  const inner = members.slice(0, JUDGED_ITEMS).map(({ offset }) => json.firstChildren(offset, JUDGED_MEMBERS))
  const isPlain = ({ offset }: Child) => json.kind(offset) === 'plain'
  if (inner.length === 1) return inner[0].every(isPlain)
  const keys = new Set(inner[0].map(({ key }) => key))
  return (
    inner[0].some(isPlain) && inner.slice(1).some((children) => children.some(({ key }) => keys.has(key)))
  )
}

function isSeries(json: JsonDocument, members: readonly Child[]): boolean {
  return (
    members.length > 1 && members.every(({ key, offset }) => isValue(key) && json.kind(offset) === 'plain')
  )
}

/** Some services answer with a list of two: notes on the page, and its records. */
function recordsAfterNotes(json: JsonDocument, offset: number): number | undefined {
  const items = json.kind(offset) === 'list' ? json.firstChildren(offset, 3) : []
  const isPair =
    items.length === 2 && json.kind(items[0].offset) === 'object' && holds(json, items[1].offset, 'object')
  return isPair ? items[1].offset : undefined
}

function tablesIn(json: JsonDocument, offset: number, keys: readonly string[]): JsonTable[] {
  const found = (shape: JsonTable['shape']) => [{ shape, offset, path: keys.join('.') }]
  const records = recordsAfterNotes(json, offset)
  if (records !== undefined) return tablesIn(json, records, [...keys, '2'])
  if (holds(json, offset, 'object', 'list')) return found('rows')
  if (json.kind(offset) !== 'object') return []
  const members = json.firstChildren(offset, JUDGED_MEMBERS)
  if (isSplit(json, members)) return found('split')
  const mayBeTable = keys.length === 0 || members.length > 1
  if (mayBeTable && isColumns(json, members)) return found('columns')
  if (mayBeTable && isKeyed(json, members)) return found('keyed')
  if (keys.length === 0 && isSeries(json, members)) return found('series')
  if (keys.length >= DEEPEST_TABLE) return []
  // pandas' orient="table" describes its columns under "schema".
  const inner = members.filter(({ key }) => key !== 'schema' || memberAt(members, 'data') === undefined)
  const tables = inner.flatMap((member) => tablesIn(json, member.offset, [...keys, member.key]))
  // A list as long as a table beside it, such as its targets, must not go unmentioned.
  const lengths = tables
    .filter(({ shape }) => shape === 'rows')
    .map((table) => countItems(json, table.offset))
  const companions = inner.filter(
    ({ offset: list }) =>
      holds(json, list, 'plain') &&
      !holds(json, list, 'object', 'list') &&
      lengths.includes(countItems(json, list)),
  )
  return [
    ...tables,
    ...companions.map(({ key, offset: list }) => ({
      shape: 'rows' as const,
      offset: list,
      path: [...keys, key].join('.'),
    })),
  ]
}

/** At least one. */
export function findTables(json: JsonDocument): JsonTable[] {
  const top = json.firstChildren(TOP, 2)
  if (top.length !== 1) return [{ shape: 'rows', offset: TOP, path: '' }]
  const [{ offset }] = top
  const tables = tablesIn(json, offset, [])
  return tables.length > 0
    ? tables
    : [{ shape: json.kind(offset) === 'list' ? 'rows' : 'record', offset, path: '' }]
}
