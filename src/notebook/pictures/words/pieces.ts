// Cuts a document at its words, so that each can be coloured.
import { withoutTags } from '../../../ml/documents/corpus.ts'
import { Analyser } from '../../../ml/text/analyser.ts'
import type { Token } from '../../../ml/text/analyser.ts'
import type { TextAnalysis } from '../../../ml/text/recipe.ts'
import type { Piece } from './shapes.ts'

export interface Word {
  readonly start: number
  readonly end: number
  /** The terms that it is part of, each with the number of words that share it. */
  readonly terms: { readonly term: string; readonly among: number }[]
}

/** On one line, without HTML tags, and at most about `most` characters. */
export function excerptOf(text: string, most: number): string {
  const line = withoutTags(text.slice(0, 4 * most))
    .replaceAll(/\s+/g, ' ')
    .trim()
  return line.length > most ? `${line.slice(0, most).replace(/ \S{0,20}$|[\ud800-\udbff]$/, '')}…` : line
}

function spansOf(text: string, analysis: TextAnalysis): Pick<Token, 'start' | 'end'>[] {
  if (analysis.analyzer !== 'word')
    return Array.from(text.matchAll(/\S+/g), ({ 0: word, index }) => ({
      start: index,
      end: index + word.length,
    }))
  const tokens = new Analyser({ ...analysis, ngramRange: [1, 1], stem: false }).tokens(text)
  // Scripts without spaces are read in pairs that overlap.
  return tokens.map(({ start, end }, at) => ({ start: Math.max(start, tokens[at - 1]?.end ?? 0), end }))
}

export function wordsOf(text: string, analysis: TextAnalysis): Word[] {
  const words: Word[] = spansOf(text, analysis).map(({ start, end }) => ({ start, end, terms: [] }))
  let first = 0
  for (const { term, start, end } of new Analyser(analysis)
    .tokens(text)
    .toSorted((a, b) => a.start - b.start)) {
    while (first < words.length && words[first].end <= start) first++
    let after = first
    while (after < words.length && words[after].start < end) after++
    for (let at = first; at < after; at++) words[at].terms.push({ term, among: after - first })
  }
  return words
}

/** `describe` says what to make of a word, or nothing to leave it plain. */
export function piecesOf(
  text: string,
  words: readonly Word[],
  describe: (word: Word, at: number) => Omit<Piece, 'text'> | undefined,
): Piece[] {
  const pieces: Piece[] = []
  let from = 0
  for (const [at, word] of words.entries()) {
    const described = describe(word, at)
    if (!described) continue
    pieces.push(
      { text: text.slice(from, word.start) },
      { text: text.slice(word.start, word.end), ...described },
    )
    from = word.end
  }
  return [...pieces, { text: text.slice(from) }].filter((piece) => piece.text !== '')
}
