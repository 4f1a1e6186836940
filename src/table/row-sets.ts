// Sets of rows by their place in the source of the data, so that they mean the same in every table made from it.
import { fromBase64, toBase64 } from '../core/base64.ts'
import { CoppiceError } from '../core/errors.ts'
import { limits } from '../core/limits.ts'
import { quote } from '../core/words.ts'
import { textAt } from './column.ts'
import type { Column } from './column.ts'
import type { Table } from './table.ts'

const BITS = 'bits:'
const SHORT_TEXT = 200

/** 1 for each row that is in the set. A row past the end is not. */
export type RowMask = Uint8Array

export function countOf(mask: RowMask): number {
  let count = 0
  for (let row = 0; row < mask.length; row++) count += mask[row]
  return count
}

/** From a table's own rows to those of its source. */
export function toSource({ lineage: { rows } }: Table, mask: RowMask): RowMask {
  if (!rows) return mask
  const inSource = new Uint8Array(rows.reduce((last, row) => Math.max(last, row), -1) + 1)
  for (let row = 0; row < rows.length; row++) if (mask[row] && rows[row] >= 0) inSource[rows[row]] = 1
  return inSource
}

export function fromSource({ lineage: { rows }, rowCount }: Table, inSource: RowMask): RowMask {
  const mask = new Uint8Array(rowCount)
  for (let row = 0; row < rowCount; row++) mask[row] = inSource[rows ? rows[row] : row] ?? 0
  return mask
}

/** Numbers from 1, as in "1-10,15"; or where that would be long, and longer, a bit for each row. */
export function writeRows(mask: RowMask): string {
  const end = mask.lastIndexOf(1) + 1
  const longest = Math.max(end / 6, SHORT_TEXT)
  let text = ''
  for (
    let first = mask.indexOf(1), last = first;
    first >= 0 && text.length <= longest;
    first = mask.indexOf(1, last + 1)
  ) {
    for (last = first; mask[last + 1];) last++
    text += `,${first + 1}${last > first ? `-${last + 1}` : ''}`
  }
  if (text.length <= longest) return text.slice(1)
  const bytes = new Uint8Array(Math.ceil(end / 8))
  for (let row = 0; row < end; row++) bytes[row >> 3] |= mask[row] << (row & 7)
  return BITS + toBase64(bytes)
}

function unreadable(part: string): CoppiceError {
  const message = `The selected rows must be numbers from 1, or rising ranges of them, as in "1-10,15"; got ${quote(part)}.`
  return new CoppiceError('invalid-parameter', message)
}

function readBits(text: string): RowMask {
  let bytes: Uint8Array
  try {
    bytes = fromBase64(text.slice(BITS.length))
  } catch {
    throw unreadable(text)
  }
  if (8 * bytes.length > limits.tableCells) throw unreadable(text)
  return new Uint8Array(8 * bytes.length).map((_, row) => (bytes[row >> 3] >> (row & 7)) & 1)
}

export function readRows(text: string): RowMask {
  if (text.startsWith(BITS)) return readBits(text)
  const ranges = (text.trim() ? text.split(',') : []).map((part) => {
    const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(part.trim()) ?? []
    if (!(+first >= 1 && +last >= +first && +last <= limits.tableCells)) throw unreadable(part)
    return [+first - 1, +last]
  })
  const mask = new Uint8Array(ranges.reduce((most, [, end]) => Math.max(most, end), 0))
  // In order, so that no row is filled twice however the ranges overlap.
  let filled = 0
  for (const [start, end] of ranges.sort(([a], [b]) => a - b)) {
    mask.fill(1, Math.max(start, filled), end)
    filled = Math.max(filled, end)
  }
  return mask
}

const CHECKED_ROWS = 1000

/** Of a column's values in the first rows of a set, whatever their order in the table. Nothing, if one is not there. */
export function checksumOf(table: Table, column: Column, inSource: RowMask): string | undefined {
  const places = new Map<number, number>()
  for (
    let row = inSource.indexOf(1);
    row >= 0 && places.size < CHECKED_ROWS;
    row = inSource.indexOf(1, row + 1)
  )
    places.set(row, -1)
  for (let row = 0; row < table.rowCount; row++) {
    const sourceRow = table.lineage.rows?.[row] ?? row
    if (inSource[sourceRow] && places.has(sourceRow)) places.set(sourceRow, row)
  }
  // FNV-1a.
  let hash = 0x811c9dc5
  for (const row of places.values()) {
    if (row < 0) return undefined
    for (const letter of `${textAt(column, row)?.slice(0, 100)},`)
      hash = Math.imul(hash ^ letter.charCodeAt(0), 0x1000193)
  }
  return (hash >>> 0).toString(16)
}
