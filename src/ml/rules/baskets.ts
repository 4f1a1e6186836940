// Reads a table, in any layout, as the baskets that hold each item.
import { CoppiceError } from '../../core/errors.ts'
import type { Pacer } from '../../core/pacer.ts'
import { inSlices, STRINGS_PER_SLICE } from '../../core/slices.ts'
import { formatCount, quote } from '../../core/words.ts'
import { valueAt } from '../../table/column.ts'
import type { Column } from '../../table/column.ts'
import { cut, findEdges, rangeLabels } from '../../table/cut.ts'
import { asCategory, encode, stringsOf } from '../../table/encode.ts'
import { groupMembers } from '../../table/groups.ts'
import { holdsClasses } from '../../table/labels.ts'
import type { Table } from '../../table/table.ts'
import { partitionRows } from '../../table/take.ts'
import { ABSENT, arrangementOf, PRESENT } from './layout.ts'
import type { Layout, RulesSettings } from './options.ts'

export interface Item {
  readonly label: string
  readonly column: string
  /** Each once, in any order. */
  readonly baskets: Int32Array
}

export interface Baskets {
  readonly layout: Layout
  readonly count: number
  readonly items: readonly Item[]
  /** For the long layout: each row's basket, or −1. Otherwise a row is a basket. */
  readonly basketOfRow?: Int32Array
}

/** Where an entry is no basket of its own, `owners` says whose it is. */
async function itemsIn(
  column: string,
  { levels, codes }: { levels: readonly string[]; codes: Int32Array },
  pacer: Pacer,
  owners?: { codes: ArrayLike<number>; count: number },
): Promise<Item[]> {
  const { starts, rows } = await groupMembers({ codes, count: levels.length }, pacer)
  const lastItem = new Int32Array(owners?.count ?? 0).fill(-1)
  const items: Item[] = []
  for (const [code, label] of levels.entries()) {
    const entries = rows.subarray(starts[code], starts[code + 1])
    const isNew = (basket: number) =>
      basket >= 0 && lastItem[basket] !== code && (lastItem[basket] = code) >= 0
    const baskets = owners ? entries.map((entry) => owners.codes[entry]).filter(isNew) : entries
    if (baskets.length > 0) items.push({ label, column, baskets })
    if (pacer.sliceIsOver) await pacer.checkpoint()
  }
  return items
}

async function longBaskets(basket: Column, item: Column, pacer: Pacer) {
  const found = await encode(basket, pacer)
  // A category keeps the levels of rows that were filtered out, and those are no baskets.
  const numbers = new Int32Array(found.count).fill(-1)
  let count = 0
  const codes = found.codes.map((code) => {
    if (code >= 0 && numbers[code] < 0) numbers[code] = count++
    return code < 0 ? code : numbers[code]
  })
  const items = await itemsIn(item.name, await asCategory(item, pacer), pacer, { codes, count })
  return { count, items, basketOfRow: codes }
}

async function listedItems(column: Column, separator: string, pacer: Pacer): Promise<Item[]> {
  if (separator === '')
    throw new CoppiceError('invalid-parameter', 'The separator between items cannot be empty.')
  const lists = await stringsOf(column, pacer)
  const [values, owners]: [string[], number[]] = [[], []]
  function split(from: number, to: number): void {
    for (let row = from; row < to; row++) {
      for (const part of lists[row]?.split(separator) ?? []) {
        if (part.trim() === '') continue
        values.push(part.trim())
        owners.push(row)
      }
    }
  }
  await inSlices(pacer, lists.length, split, STRINGS_PER_SLICE)
  const entries = await asCategory({ name: column.name, role: 'meta', type: 'text', values }, pacer)
  return itemsIn(column.name, entries, pacer, { codes: owners, count: lists.length })
}

async function flaggedItem(column: Column, rowCount: number, pacer: Pacer): Promise<Item[]> {
  function isPresent(row: number): boolean {
    const value = valueAt(column, row)
    if (value === null) return false
    if (typeof value === 'number' ? !(value < 0) : ABSENT.test(value)) return Number(value) > 0
    if (typeof value === 'string' && PRESENT.test(value)) return true
    const rule =
      typeof value === 'number'
        ? 'a count cannot be below zero'
        : "an item's column must hold counts, or yes and no"
    throw new CoppiceError(
      'invalid-data',
      `Row ${formatCount(row + 1)} of ${quote(column.name)} is ${quote(value)}, but ${rule}.`,
    )
  }
  const { kept } = await partitionRows(rowCount, isPresent, pacer)
  return [{ label: column.name, column: column.name, baskets: kept.slice() }]
}

async function categoryItems(column: Column, bins: number, pacer: Pacer): Promise<Item[]> {
  const { name } = column
  if (column.type !== 'number' || holdsClasses(column)) {
    const { levels, codes } = await asCategory(column, pacer)
    return itemsIn(name, { levels: levels.map((level) => `${name} = ${level}`), codes }, pacer)
  }
  const edges = await findEdges(column, { method: 'quantile', bins, closed: 'right' }, pacer)
  if (edges.length === 0) return []
  const levels = rangeLabels(edges, 'right', 6).map((range) => `${name} ${range}`)
  return itemsIn(name, { levels, codes: await cut(column.values, edges, 'right', pacer) }, pacer)
}

export async function basketsOf(table: Table, settings: RulesSettings, pacer: Pacer): Promise<Baskets> {
  const { rowCount: count } = table
  if (count === 0) throw new CoppiceError('invalid-data', 'The table has no rows, so there are no baskets.')
  const { layout, columns } = arrangementOf(table, settings)
  if (layout === 'long') return { layout, ...(await longBaskets(columns[0], columns[1], pacer)) }
  if (layout === 'lists')
    return { layout, count, items: await listedItems(columns[0], settings.separator, pacer) }
  const items: Item[][] = []
  for (const column of columns)
    items.push(
      await (layout === 'wide'
        ? flaggedItem(column, count, pacer)
        : categoryItems(column, settings.bins, pacer)),
    )
  return { layout, count, items: items.flat() }
}

/** 1 for each row of a basket that holds all the items. */
export function rowsHolding({ count, items, basketOfRow }: Baskets, wanted: readonly number[]): Uint8Array {
  const held = new Uint8Array(count)
  for (const item of wanted) for (const basket of items[item].baskets) held[basket]++
  const holdsAll = held.map((found) => Number(found === wanted.length))
  return basketOfRow ? Uint8Array.from(basketOfRow, (basket) => holdsAll[basket] ?? 0) : holdsAll
}
