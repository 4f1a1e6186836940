// What counts as a letter comes from a table of our own. `\p{L}` and `Intl.Segmenter` differ from browser to browser.
import { CHARACTER_KINDS } from './tables.ts'

/** `accent` is a mark with a combining class. `letter` and `unspaced` together are Python's `\w`. */
export const Kind = { unassigned: 0, other: 1, space: 2, accent: 3, mark: 4, letter: 5, unspaced: 6 } as const

function unpack(runs: string): Uint8Array {
  const table = new Uint8Array(0x110000)
  let code = 0
  for (const [, letter, length] of runs.matchAll(/([A-G])(\d*)/g))
    table.fill('ABCDEFG'.indexOf(letter), code, (code += Number(length || 1)))
  return table
}

/** By code point. */
export const kinds = unpack(CHARACTER_KINDS)

export const kindAt = (text: string, at: number) => kinds[text.codePointAt(at)!]

export const isMark = (kind: number) => kind === Kind.accent || kind === Kind.mark

/** Where the code point at `at` ends. */
export const afterCodePoint = (text: string, at: number) => at + (text.codePointAt(at)! > 0xffff ? 2 : 1)

/** Where the character at `at` ends, with the marks that follow it. */
export function afterMarks(text: string, at: number): number {
  let end = afterCodePoint(text, at)
  while (end < text.length && isMark(kindAt(text, end))) end = afterCodePoint(text, end)
  return end
}

/** Whether it starts in a script without spaces, or in one of the Indic scripts, whose vowels are marks. */
export function hasUncutScript(term: string): boolean {
  return kindAt(term, 0) === Kind.unspaced || /^[\u0900-\u0dff]/.test(term)
}
