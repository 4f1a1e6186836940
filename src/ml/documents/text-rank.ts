// Summaries by TextRank (R. Mihalcea and P. Tarau, 2004): sentences that share words vote for each other, and those with
// the highest PageRank are kept.
import { checkKeys, checkParams } from '../../core/check-params.ts'
import { CoppiceError } from '../../core/errors.ts'
import { largest } from '../../core/largest.ts'
import { Pacer } from '../../core/pacer.ts'
import type { ParamValues } from '../../core/params.ts'
import { dot } from '../../core/vectors.ts'
import { formatCount, quote } from '../../core/words.ts'
import { loadMaths } from '../../compute/scalar-maths.ts'
import { Analyser } from '../text/analyser.ts'
import { analysisFor, withoutTags } from './corpus.ts'
import { textRankSchema } from './options.ts'
import { sentencesOf } from './sentences.ts'
import type { Span } from './sentences.ts'

const NAME = 'textRank'
const DAMPING = 0.85
const TOLERANCE = 1e-10
const MOST_ROUNDS = 200
const MOST_SENTENCES = 4000
const SENTENCES_PER_SLICE = 64

type Settings = ParamValues<typeof textRankSchema>

export interface TextRankOptions extends Partial<Settings> {
  readonly signal?: AbortSignal
}

export interface RankedSentence extends Span {
  /** On one line, without HTML tags. `start` and `end` are its place in the text as given. */
  readonly text: string
  /** They add up to 1. */
  readonly score: number
  readonly isChosen: boolean
}

export interface TextSummary {
  /** The chosen sentences, in their own order. */
  readonly summary: string
  readonly sentences: RankedSentence[]
}

/** Between each two sentences: the terms that they share, over the sum of the logs of their lengths. */
async function linksAmong(
  sentences: readonly string[],
  analyser: Analyser,
  pacer: Pacer,
): Promise<Float64Array[]> {
  const { log } = await loadMaths()
  const links = sentences.map(() => new Float64Array(sentences.length))
  const logLengths = new Float64Array(sentences.length)
  const holders = new Map<string, number[]>()
  for (const [own, sentence] of sentences.entries()) {
    const terms: string[] = []
    analyser.eachTerm(sentence, (source, from, to) => terms.push(source.slice(from, to)))
    logLengths[own] = log(Math.max(terms.length, 1))
    for (const term of new Set(terms)) {
      const earlier = holders.get(term) ?? []
      for (const other of earlier) links[own][other]++
      earlier.push(own)
      holders.set(term, earlier)
    }
    for (let other = 0; other < own; other++)
      links[other][own] = links[own][other] /= logLengths[own] + logLengths[other] || 1
    if (own % SENTENCES_PER_SLICE === 0) await pacer.checkpoint()
  }
  return links
}

async function pageRank(links: readonly Float64Array[], pacer: Pacer): Promise<Float64Array> {
  const totals = links.map((own) => own.reduce((sum, weight) => sum + weight, 0))
  const scores = new Float64Array(links.length).fill(1)
  const votes = new Float64Array(links.length)
  for (let round = 0, change = Infinity; round < MOST_ROUNDS && change > TOLERANCE; round++) {
    for (let at = 0; at < links.length; at++) votes[at] = scores[at] / (totals[at] || 1)
    change = 0
    for (let at = 0; at < links.length; at++) {
      const score = 1 - DAMPING + DAMPING * dot(links[at], votes)
      change = Math.max(change, Math.abs(score - scores[at]))
      scores[at] = score
      if ((at + 1) % SENTENCES_PER_SLICE === 0) await pacer.checkpoint()
    }
  }
  const total = scores.reduce((sum, score) => sum + score, 0)
  return scores.map((score) => score / total)
}

/** For summarising many texts alike. `subject` names one in a message. */
export function summariser(settings: Settings, pacer: Pacer) {
  const analyser = new Analyser(analysisFor(settings))
  return async (given: string, subject = 'The text'): Promise<TextSummary> => {
    const text = withoutTags(given)
    const spans = sentencesOf(text)
    if (spans.length > MOST_SENTENCES) {
      throw new CoppiceError(
        'limit-exceeded',
        `${subject} has ${formatCount(spans.length)} sentences. TextRank compares every pair, and takes up to ` +
          `${formatCount(MOST_SENTENCES)}: summarise it in parts.`,
      )
    }
    const texts = spans.map(({ start, end }) => text.slice(start, end).replaceAll(/\s+/g, ' '))
    const scores = await pageRank(await linksAmong(texts, analyser, pacer), pacer)
    // A sentence that is repeated votes for itself, and is worth saying only once.
    const firsts = new Map(texts.map((sentence, at) => [sentence, at] as const).toReversed())
    // Rounding lets the earlier of two sentences that tie come first.
    const standings = scores.map((score, at) => (firsts.get(texts[at]) === at ? Math.fround(score) : NaN))
    const chosen = new Set(largest(standings, settings.sentences))
    return {
      summary: texts.filter((_, at) => chosen.has(at)).join(' '),
      sentences: spans.map((span, at) => ({
        text: texts[at],
        ...span,
        score: scores[at],
        isChosen: chosen.has(at),
      })),
    }
  }
}

/** The few sentences that best stand for a text, and every sentence's score. */
export async function textRank(text: string, options: TextRankOptions = {}): Promise<TextSummary> {
  if (typeof text !== 'string')
    throw new CoppiceError('invalid-input', `${NAME} takes a string; got ${quote(text)}.`)
  checkKeys(NAME, options, ['signal', ...Object.keys(textRankSchema)])
  const { signal, ...given } = options
  return summariser(checkParams(NAME, textRankSchema, given), new Pacer(signal))(text)
}
