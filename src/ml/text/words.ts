import { afterMarks, isMark, Kind, kindAt, kinds } from './characters.ts'

const { letter: LETTER, unspaced: UNSPACED } = Kind

export type SpanVisitor = (start: number, end: number) => void

/** Overlapping pairs of characters, or a lone one. Returns where the script ends. */
function visitPairs(text: string, start: number, visit: SpanVisitor): number {
  const goesOn = (at: number) => at < text.length && kindAt(text, at) === UNSPACED
  let [first, second] = [start, afterMarks(text, start)]
  if (!goesOn(second)) visit(first, second)
  while (goesOn(second)) {
    const end = afterMarks(text, second)
    visit(first, end)
    first = second
    second = end
  }
  return second
}

/** Visits the words of a folded text. See `tokenizer` in recipe.ts. */
export function eachWord(text: string, isUnicode: boolean, visit: SpanVisitor): void {
  let start = 0
  let letters = 0
  for (let at = 0; at < text.length;) {
    let code = text.charCodeAt(at)
    if (code >= 0xd800) code = text.codePointAt(at)!
    const kind = kinds[code]
    const next = at + (code > 0xffff ? 2 : 1)
    if (kind === LETTER || (isUnicode ? letters > 0 && isMark(kind) : kind === UNSPACED)) {
      if (letters++ === 0) start = at
      at = next
      continue
    }
    if (letters > 1) visit(start, at)
    letters = 0
    at = kind === UNSPACED ? visitPairs(text, at, visit) : next
  }
  if (letters > 1) visit(start, text.length)
}
