import { Malformed } from '../text/read-text.ts'

/** A value or name; null for the bare ? that marks a missing one. */
export type Word = string | null

const QUOTED = String.raw`'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"`
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t' }

/** Weka parts values by commas or blanks, and other programs leave blanks within a value unquoted. */
const BETWEEN_COMMAS = new RegExp(String.raw`\s*(?!\s)(${QUOTED}|[^,'"\s%][^,%]*|)\s*(,|$|%.*)`, 'ys')
const BETWEEN_BLANKS = new RegExp(String.raw`[\s,]*(${QUOTED}|[^,'"\s%][^,\s%]*)(\s*%.*|[\s,]*$|)`, 'ys')
export const ATTRIBUTE = new RegExp(String.raw`^@attribute\s+(${QUOTED}|[^\s{]+)\s*(\S.*)$`, 'is')

export function unquote(word: string): string {
  if (!/^['"]/.test(word)) return word.trimEnd()
  return word
    .slice(1, -1)
    .replace(/\\(u[\da-fA-F]{4}|.)/gs, (_, code: string) =>
      code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
    )
}

function split(text: string, pattern: RegExp): Word[] | undefined {
  const words: Word[] = []
  pattern.lastIndex = 0
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    words.push(match[1].trimEnd() === '?' ? null : unquote(match[1]))
    if (pattern.lastIndex === text.length) return words
  }
  return undefined
}

/** The words of a line, by commas if that gives `expected` of them, and otherwise by blanks if that does. */
export function splitWords(text: string, offset: number, expected?: number): Word[] {
  const byCommas = split(text, BETWEEN_COMMAS)
  if (byCommas && byCommas.length === (expected ?? byCommas.length)) return byCommas
  const byBlanks = split(text, BETWEEN_BLANKS)
  const words =
    byBlanks?.length === expected && !(byCommas && byCommas.length > 1) ? byBlanks : (byCommas ?? byBlanks)
  if (!words) throw new Malformed(offset, 'has a quote that is never closed')
  return words
}

/** The indexes and values of a sparse row, without its braces. */
export function splitPairs(text: string, offset: number): Word[] {
  const words = text.trim() ? split(text, BETWEEN_BLANKS) : []
  if (!words || words.length % 2 === 1)
    throw new Malformed(offset, 'has a sparse row that is not pairs of index and value')
  return words
}
