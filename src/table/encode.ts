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

/** A hash table that stays at most half full. 0 marks a free slot. */
function slotsFor(count: number) {
  const shift = Math.clz32(count) - 1
  const slots = new Int32Array(2 ** (32 - shift))
  return { slots, shift, mask: slots.length - 1 }
}

const scatter = (hash: number) => Math.imul(hash ^ (hash >>> 15), 0x9e3779b1)

/** By open addressing in a table that never grows: a `Map` is slower, and stalls while it rehashes. */
export async function encodeNumbers(values: Float64Array, pacer: Pacer): Promise<Encoded> {
  const codes = new Int32Array(values.length)
  // A slot holds one more than the first row that has its value.
  const { slots, shift, mask } = slotsFor(values.length)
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
      let slot = scatter(Math.imul(words[0], 0x85ebca6b) ^ words[1]) >>> shift
      while (slots[slot] !== 0 && values[slots[slot] - 1] !== value) slot = (slot + 1) & mask
      if (slots[slot] === 0) {
        slots[slot] = row + 1
        codes[row] = count++
      } else codes[row] = codes[slots[slot] - 1]
    }
  })
  return { codes, count }
}

function hashOf(text: string): number {
  let hash = 0x811c9dc5 | 0
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193)
  return hash
}

/** Likewise. The `levels` come in order of first appearance. */
export async function encodeStrings(
  strings: readonly (string | null)[],
  pacer: Pacer,
): Promise<Encoded & { levels: string[] }> {
  const codes = new Int32Array(strings.length).fill(MISSING_CODE)
  const levels: string[] = []
  const hashes = new Int32Array(strings.length)
  const { slots, shift, mask } = slotsFor(strings.length)
  const encodeRows = (from: number, to: number) => {
    for (let row = from; row < to; row++) {
      const text = strings[row]
      if (text === null) continue
      const hash = hashOf(text)
      let slot = scatter(hash) >>> shift
      // A slot holds one more than a code.
      while (slots[slot] !== 0 && (hashes[slots[slot] - 1] !== hash || levels[slots[slot] - 1] !== text)) {
        slot = (slot + 1) & mask
      }
      if (slots[slot] === 0) {
        hashes[levels.length] = hash
        slots[slot] = levels.push(text)
      }
      codes[row] = slots[slot] - 1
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
