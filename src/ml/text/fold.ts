// Case and accents. Unicode never changes these for characters that it has assigned, so the engine's own functions
// agree everywhere as long as they are kept from characters newer than our table.
import { afterMarks, Kind, kindAt } from './characters.ts'
import type { TextAnalysis } from './recipe.ts'

const BEYOND_ASCII = /[^\0-\x7f]/gu
/** Korean vowels and final consonants, which compose with what is before them. */
const JOINING_JAMO = /[\u1160-\u11ff]/

function foldKnown(text: string, { lowercase, stripAccents, tokenizer }: TextAnalysis): string {
  const cased = lowercase ? text.toLowerCase() : text
  const withoutAccent = (character: string) => (kindAt(character, 0) === Kind.accent ? '' : character)
  const bare = stripAccents ? cased.normalize('NFKD').replace(BEYOND_ASCII, withoutAccent) : cased
  return tokenizer === 'unicode' ? bare.normalize('NFC') : bare
}

export function fold(text: string, analysis: TextAnalysis): string {
  if (text.search(BEYOND_ASCII) < 0) return analysis.lowercase ? text.toLowerCase() : text
  let [folded, from] = ['', 0]
  for (const { 0: character, index } of text.matchAll(BEYOND_ASCII)) {
    if (kindAt(character, 0) !== Kind.unassigned) continue
    folded += foldKnown(text.slice(from, index), analysis) + character
    from = index + character.length
  }
  return folded + foldKnown(text.slice(from), analysis)
}

/** For each place in the folded text, where the character that it came from starts and ends. */
export function originsOf(text: string, analysis: TextAnalysis): { starts: number[]; ends: number[] } {
  const [starts, ends]: number[][] = [[], []]
  for (let start = 0, end = 0; start < text.length; start = end) {
    do end = afterMarks(text, end)
    while (JOINING_JAMO.test(text.charAt(end)))
    for (let left = fold(text.slice(start, end), analysis).length; left > 0; left--) {
      starts.push(start)
      ends.push(end)
    }
  }
  return { starts, ends }
}
