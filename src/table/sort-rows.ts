// A stable radix sort, least significant key and digit first. Unlike `Array.sort`, it can pause.
import type { Pacer } from '../core/pacer.ts'
import { sequence } from '../core/random.ts'
import { inSlices } from '../core/slices.ts'
import { isNumeric } from './column.ts'
import type { Column, TextColumn } from './column.ts'
import { asCategory } from './encode.ts'
import { takeCodes } from './take.ts'

export interface SortKey {
  readonly column: Column
  readonly descending?: boolean
}

const DIGIT_BITS = 11
const DIGIT_MASK = 2 ** DIGIT_BITS - 1
// Words are compared as unsigned, so this one is the greatest.
const LAST = -1

// Beyond this length, it is quicker to rank texts by comparing them.
const LONGEST_RADIX_TEXT = 40

/** Two characters to a word, with the length to break ties. */
async function* textWords(texts: TextColumn['values'], longest: number, descending: boolean, pacer: Pacer) {
  const words = new Int32Array(texts.length)
  const flip = descending ? -1 : 0
  await inSlices(pacer, texts.length, (from, to) => {
    for (let row = from; row < to; row++) {
      const length = texts[row]?.length
      words[row] = length === undefined ? LAST : (length + 1) ^ flip
    }
  })
  yield words
  for (let at = longest & ~1; at >= 0; at -= 2) {
    await inSlices(pacer, texts.length, (from, to) => {
      for (let row = from; row < to; row++) {
        const text = texts[row]
        words[row] = text === null ? LAST : ((unitAt(text, at) << 16) | unitAt(text, at + 1)) ^ flip
      }
    })
    yield words
  }
}

const unitAt = (text: string, at: number) => (at < text.length ? text.charCodeAt(at) : 0)

async function longestOf(texts: TextColumn['values'], pacer: Pacer): Promise<number> {
  let longest = 0
  await inSlices(pacer, texts.length, (from, to) => {
    for (let row = from; row < to; row++) longest = Math.max(longest, texts[row]?.length ?? 0)
  })
  return longest
}

/** Each value as 32-bit words that sort as it does, least significant first. */
async function* wordsOf({ column, descending = false }: SortKey, pacer: Pacer): AsyncGenerator<Int32Array> {
  if (column.type === 'text') {
    const longest = await longestOf(column.values, pacer)
    if (longest <= LONGEST_RADIX_TEXT) return yield* textWords(column.values, longest, descending, pacer)
  }
  if (!isNumeric(column)) {
    const { codes, levels } = await asCategory(column, pacer)
    yield descending ? await takeCodes(sequence(levels.length).reverse(), codes, pacer) : codes
    return
  }
  const { values } = column
  const low = new Int32Array(values.length)
  const high = new Int32Array(values.length)
  const number = new Float64Array(1)
  const words = new Int32Array(number.buffer)
  await inSlices(pacer, values.length, (from, to) => {
    for (let row = from; row < to; row++) {
      // Both forms turn −0 into 0. A negative number's bits run backwards, so they are flipped.
      number[0] = descending ? 0 - values[row] : values[row] + 0
      const flip = words[1] >> 31
      const isMissing = Number.isNaN(values[row])
      low[row] = isMissing ? 0 : words[0] ^ flip
      high[row] = isMissing ? LAST : words[1] ^ (flip | (1 << 31))
    }
  })
  yield* [low, high]
}

interface Run {
  readonly rows: Int32Array
  readonly words: Int32Array
}

/** Moves `run` into `into` in order of one digit, unless all have the same digit. */
async function sortByDigit({ rows, words }: Run, into: Run, shift: number, pacer: Pacer): Promise<boolean> {
  const next = new Int32Array(DIGIT_MASK + 2)
  await inSlices(pacer, rows.length, (from, to) => {
    for (let at = from; at < to; at++) next[((words[at] >>> shift) & DIGIT_MASK) + 1]++
  })
  if (next.includes(rows.length)) return false
  for (let digit = 1; digit < next.length; digit++) next[digit] += next[digit - 1]
  const { rows: sortedRows, words: sortedWords } = into
  await inSlices(pacer, rows.length, (from, to) => {
    for (let at = from; at < to; at++) {
      const place = next[(words[at] >>> shift) & DIGIT_MASK]++
      sortedRows[place] = rows[at]
      sortedWords[place] = words[at]
    }
  })
  return true
}

/** The rows in order of the keys. Ties keep their order, and missing values come last either way. */
export async function sortedRows(
  keys: readonly SortKey[],
  rowCount: number,
  pacer: Pacer,
): Promise<Int32Array> {
  let rows = sequence(rowCount)
  let spare: Run = { rows: new Int32Array(rowCount), words: new Int32Array(rowCount) }
  for (const key of keys.toReversed()) {
    for await (const words of wordsOf(key, pacer)) {
      let run: Run = { rows, words: await takeCodes(words, rows, pacer) }
      for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
        if (await sortByDigit(run, spare, shift, pacer)) [run, spare] = [spare, run]
      }
      rows = run.rows
    }
  }
  return rows
}
