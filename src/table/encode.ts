// Numbers the distinct values of a column, in slices.
import type { Pacer } from '../core/pacer.ts'
import { inSlices, STRINGS_PER_SLICE } from '../core/slices.ts'
import { isNumeric, MISSING_CODE, textAt } from './column.ts'
import type { CategoryColumn, Column } from './column.ts'
import { sortLabels } from './sort-labels.ts'
import { takeCodes } from './take.ts'

/** Equal values share a code below `count`. Missing is −1. */
export interface Encoded {
  readonly codes: Int32Array
  readonly count: number
}

/** By open addressing in a table that never grows: a `Map` is slower, and stalls while it rehashes. */
export async function encodeNumbers(values: Float64Array, pacer: Pacer): Promise<Encoded> {
  const codes = new Int32Array(values.length)
  const bits = 33 - Math.clz32(values.length)
  const mask = 2 ** bits - 1
  // One more than the first row that has the slot's value, or 0 while it is free.
  const slots = new Int32Array(mask + 1)
  const number = new Float64Array(1)
  const words = new Int32Array(number.buffer)
  let count = 0
  await inSlices(pacer, values.length, (from, to) => {
    for (let row = from; row < to; row++) {
      const value = values[row]
      if (Number.isNaN(value)) {
        codes[row] = MISSING_CODE
        continue
      }
      // Adding 0 turns −0 into 0.
      number[0] = value + 0
      const mixed = Math.imul(words[0], 0x85ebca6b) ^ words[1]
      let slot = Math.imul(mixed ^ (mixed >>> 15), 0x9e3779b1) >>> (32 - bits)
      while (slots[slot] !== 0 && values[slots[slot] - 1] !== value) slot = (slot + 1) & mask
      if (slots[slot] === 0) {
        slots[slot] = row + 1
        codes[row] = count++
      } else codes[row] = codes[slots[slot] - 1]
    }
  })
  return { codes, count }
}

const MAPS = 64

/** The `levels` come in order of first appearance. */
export async function encodeStrings(
  strings: readonly (string | null)[],
  pacer: Pacer,
): Promise<Encoded & { levels: string[] }> {
  const codes = new Int32Array(strings.length)
  const levels: string[] = []
  // One map of a million strings would stall for too long each time it grew.
  const maps = Array.from({ length: MAPS }, () => new Map<string, number>())
  const encodeRows = (from: number, to: number) => {
    for (let row = from; row < to; row++) {
      const text = strings[row]
      if (text === null) {
        codes[row] = MISSING_CODE
        continue
      }
      const { length } = text
      const known =
        maps[(length + text.charCodeAt(length - 1) * 11 + text.charCodeAt(length >> 1)) & (MAPS - 1)]
      let code = known.get(text)
      if (code === undefined) known.set(text, (code = levels.push(text) - 1))
      codes[row] = code
    }
  }
  await inSlices(pacer, strings.length, encodeRows, STRINGS_PER_SLICE)
  return { codes, count: levels.length, levels }
}

export async function encode(column: Column, pacer: Pacer): Promise<Encoded> {
  if (column.type === 'category') return { codes: column.codes, count: column.levels.length }
  return isNumeric(column) ? encodeNumbers(column.values, pacer) : encodeStrings(column.values, pacer)
}

/** Every cell as exact text. */
export async function stringsOf(column: Column, pacer: Pacer): Promise<readonly (string | null)[]> {
  if (column.type === 'text') return column.values
  const strings: (string | null)[] = []
  const spell = (from: number, to: number) => {
    for (let row = from; row < to; row++) strings.push(textAt(column, row))
  }
  await inSlices(
    pacer,
    (column.type === 'category' ? column.codes : column.values).length,
    spell,
    STRINGS_PER_SLICE,
  )
  return strings
}

/** Any column as a category of its texts. */
export async function asCategory(column: Column, pacer: Pacer): Promise<CategoryColumn> {
  if (column.type === 'category') return column
  const { codes, levels: unsorted } = await encodeStrings(await stringsOf(column, pacer), pacer)
  const levels = await sortLabels(unsorted, pacer)
  // The sorted levels come first, so that each one's code is its rank.
  const ranks = (await encodeStrings(levels.concat(unsorted), pacer)).codes.subarray(levels.length)
  return {
    name: column.name,
    role: column.role,
    type: 'category',
    levels,
    codes: await takeCodes(ranks, codes, pacer),
  }
}
