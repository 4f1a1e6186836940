// Where a text's sentences start and end. `Intl.Segmenter` differs from browser to browser, and ends one at "Dr.".

export interface Span {
  readonly start: number
  readonly end: number
}

/** Closing marks before a space, those of scripts that need no space, a blank line, or the next item of a list. */
const ENDING = /[.!?…]+["'”’)\]]*(?=\s|$)|[。！？।؟]+[」』”）]*|\n[^\S\n]*\n|\n(?=[^\S\n]*[-*•] )/g
const SHORT_FORMS = 'mr mrs ms dr prof st sr jr mt vs cf fig no approx oz lb lbs ft inc ltd co dept'.split(
  ' ',
)
const LONGEST_LOOK = 16

function isShortForm(before: string, after: string): boolean {
  const word = /[A-Za-z.]*$/.exec(before)![0]
  // An initial, or letters with stops between them: "J", "e.g", "U.S".
  if (/^[A-HJ-Z]$|^([A-Za-z]\.)+[A-Za-z]$/.test(word)) return true
  if (!SHORT_FORMS.includes(word.toLowerCase())) return false
  // A title goes before a name. The others may also end a sentence, and then a capital follows.
  return /^(Mr|Mrs|Ms|Dr|Prof|St|Mt|vs|cf)$/.test(word) || /^\s*[a-z\d(]/.test(after)
}

/** Without the blanks around them. A single line break does not end a sentence, as text is often wrapped. */
export function sentencesOf(text: string): Span[] {
  const spans: Span[] = []
  let from = 0
  function close(to: number): void {
    const piece = text.slice(from, to)
    const [start, end] = [to - piece.trimStart().length, from + piece.trimEnd().length]
    if (start < end) spans.push({ start, end })
    from = to
  }
  for (const { 0: marks, index } of text.matchAll(ENDING)) {
    const end = index + marks.length
    const before = text.slice(Math.max(index - LONGEST_LOOK, from), index)
    const isItemNumber = index - from < LONGEST_LOOK && /^\s*\d{1,2}$/.test(before)
    if (marks !== '.' || !(isItemNumber || isShortForm(before, text.slice(end, end + LONGEST_LOOK))))
      close(end)
  }
  close(text.length)
  return spans
}
