// Cuts a document into terms, as scikit-learn's analysers do.
import { stemmer } from 'stemmer'
import { afterCodePoint, Kind, kindAt } from './characters.ts'
import { fold, originsOf } from './fold.ts'
import type { TextAnalysis } from './recipe.ts'
import { ENGLISH_STOP_WORDS } from './tables.ts'
import { eachWord } from './words.ts'

/** The term is `source.slice(from, to)`, which is not made unless it is needed. It stands for `start` to `end`. */
type TermVisitor = (source: string, from: number, to: number, start: number, end: number) => void

export interface Token {
  readonly term: string
  /** `text.slice(start, end)` is what the term came from. */
  readonly start: number
  readonly end: number
}

/** Words or characters, and where each lies in the folded text. */
class Pieces {
  readonly texts: string[] = []
  readonly starts: number[] = []
  readonly ends: number[] = []

  add(text: string, start: number, end: number): void {
    this.texts.push(text)
    this.starts.push(start)
    this.ends.push(end)
  }

  visitRuns(shortest: number, longest: number, joint: string, visit: TermVisitor): void {
    const { texts, starts, ends } = this
    const joined = texts.join(joint)
    for (let first = 0, from = 0; first < texts.length; from += texts[first++].length + joint.length) {
      const stop = Math.min(first + longest, texts.length)
      for (let last = first, to = from; last < stop; last++, to += joint.length) {
        to += texts[last].length
        if (last - first + 1 >= shortest) visit(joined, from, to, starts[first], ends[last])
      }
    }
  }
}

function afterSpaces(text: string, start: number): number {
  let at = start
  while (at < text.length && kindAt(text, at) === Kind.space) at++
  return at
}

export class Analyser {
  readonly #analysis: TextAnalysis
  readonly #stopWords: ReadonlySet<string>
  readonly #stems = new Map<string, string>()

  constructor(analysis: TextAnalysis) {
    this.#analysis = analysis
    const english = analysis.stopWords === 'english' ? ENGLISH_STOP_WORDS : ''
    this.#stopWords = new Set(`${english} ${fold(analysis.extraStopWords, analysis)}`.match(/[^\s,]+/g))
  }

  /** Every term in order of its start, whether or not a vocabulary has it. N-grams overlap. */
  tokens(text: string): Token[] {
    const { starts, ends } = originsOf(text, this.#analysis)
    const tokens: Token[] = []
    this.eachTerm(text, (source, from, to, start, end) => {
      const first = starts[start] ?? text.length
      tokens.push({ term: source.slice(from, to), start: first, end: end > start ? ends[end - 1] : first })
    })
    return tokens
  }

  eachTerm(text: string, visit: TermVisitor): void {
    const folded = fold(text, this.#analysis)
    const { analyzer } = this.#analysis
    if (analyzer === 'word') this.#words(folded, visit)
    else if (analyzer === 'char') this.#characters(folded, visit)
    else this.#charactersOfWords(folded, visit)
  }

  #words(text: string, visit: TermVisitor): void {
    const { tokenizer, stem, ngramRange } = this.#analysis
    const isUnicode = tokenizer === 'unicode'
    if (ngramRange[1] === 1 && !stem && this.#stopWords.size === 0) {
      eachWord(text, isUnicode, (start, end) => visit(text, start, end, start, end))
      return
    }
    const words = new Pieces()
    eachWord(text, isUnicode, (start, end) => {
      const word = text.slice(start, end)
      if (!this.#stopWords.has(word)) words.add(stem ? this.#stemOf(word) : word, start, end)
    })
    words.visitRuns(ngramRange[0], ngramRange[1], ' ', visit)
  }

  /** Porter's rules are for English words in lower case. */
  #stemOf(word: string): string {
    let stem = this.#stems.get(word)
    if (stem === undefined) this.#stems.set(word, (stem = /^[a-z]{3,64}$/.test(word) ? stemmer(word) : word))
    return stem
  }

  /** Two or more spaces of any kind count as one. */
  #characters(text: string, visit: TermVisitor): void {
    const characters = new Pieces()
    for (let at = 0, end = 0; at < text.length; at = end) {
      const spaces = afterSpaces(text, at) - at
      end = spaces > 1 ? at + spaces : afterCodePoint(text, at)
      characters.add(spaces > 1 ? ' ' : text.slice(at, end), at, end)
    }
    const [shortest, longest] = this.#analysis.ngramRange
    characters.visitRuns(shortest, longest, '', visit)
  }

  /** Each word has a space put at either end. One too short for any n-gram counts whole. */
  #charactersOfWords(text: string, visit: TermVisitor): void {
    const [shortest, longest] = this.#analysis.ngramRange
    for (let at = afterSpaces(text, 0); at < text.length; at = afterSpaces(text, at)) {
      const characters = new Pieces()
      characters.add(' ', at, at)
      while (at < text.length && kindAt(text, at) !== Kind.space) {
        const end = afterCodePoint(text, at)
        characters.add(text.slice(at, end), at, end)
        at = end
      }
      characters.add(' ', at, at)
      characters.visitRuns(Math.min(shortest, characters.texts.length), longest, '', visit)
    }
  }
}
