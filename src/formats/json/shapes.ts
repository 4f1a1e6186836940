// Finds the tables in a JSON document, from the first few children of its outer values.
import { TOP } from './document.ts'
import type { Child, JsonDocument } from './document.ts'

/**
 * rows: a list of records, lists or values. record: one object. columns: an object of lists.
 * split: names under "columns" and lists under "data" or "rows". keyed: an object of objects.
 */
export interface JsonTable {
  readonly shape: 'rows' | 'record' | 'columns' | 'split' | 'keyed'
  readonly offset: number
  /** The keys that lead to it, joined by points. */
  readonly path: string
}

const JUDGED_MEMBERS = 50
const JUDGED_ITEMS = 5
const DEEPEST_TABLE = 3

export const memberAt = (members: readonly Child[], ...keys: string[]) =>
  members.find(({ key }) => keys.includes(key))?.offset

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
  const lengths = new Set(lists.map(({ offset }) => json.firstChildren(offset, 1000).length))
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

function tablesIn(json: JsonDocument, offset: number, keys: readonly string[]): JsonTable[] {
  const found = (shape: JsonTable['shape']) => [{ shape, offset, path: keys.join('.') }]
  if (holds(json, offset, 'object', 'list')) return found('rows')
  if (json.kind(offset) !== 'object') return []
  const members = json.firstChildren(offset, JUDGED_MEMBERS)
  if (isSplit(json, members)) return found('split')
  const mayBeTable = keys.length === 0 || members.length > 1
  if (mayBeTable && isColumns(json, members)) return found('columns')
  if (mayBeTable && isKeyed(json, members)) return found('keyed')
  if (keys.length === DEEPEST_TABLE) return []
  // pandas' orient="table" describes its columns under "schema".
  const inner = members.filter(({ key }) => key !== 'schema' || memberAt(members, 'data') === undefined)
  return inner.flatMap((member) => tablesIn(json, member.offset, [...keys, member.key]))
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
