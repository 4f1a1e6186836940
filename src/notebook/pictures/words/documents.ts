// Documents to read: those most like a query with their shared words marked, and one with its summary marked.
import { formatCount, plural } from '../../../core/words.ts'
import { summariser } from '../../../ml/documents/text-rank.ts'
import type { RankedSentence } from '../../../ml/documents/text-rank.ts'
import { textAt } from '../../../table/column.ts'
import { targetOf } from '../../steps/table-result.ts'
import type { SimilarDetail, SummariesDetail } from '../../steps/documents/run.ts'
import type { PictureBase } from '../shapes.ts'
import type { ResultSource } from '../source.ts'
import { excerptOf, piecesOf, wordsOf } from './pieces.ts'
import type { Piece } from './shapes.ts'

const MOST_SHOWN = 50
const EXCERPT_LENGTH = 420
/** About as many as fit without scrolling. */
const SHOWN_SENTENCES = 10

export interface SimilarPicture extends PictureBase {
  readonly kind: 'similar'
  readonly query: { readonly title: string; readonly text: string }
  readonly matches: readonly {
    readonly title: string
    readonly similarity: number
    readonly pieces: readonly Piece[]
  }[]
  readonly caption: string
}

export function similarPicture({ result, inputs }: ResultSource<SimilarDetail>): SimilarPicture {
  const { documents, analysis, query, row, matches } = result.detail!
  const table = inputs.table()
  const target = targetOf(table)
  const titleOf = (at: number) =>
    [
      `Row ${formatCount(at + 1)}`,
      target !== undefined && excerptOf(textAt(table.column(target), at) ?? '', 40),
    ]
      .filter(Boolean)
      .join(' · ')
  const shown = matches.slice(0, MOST_SHOWN).map((match) => {
    const text = excerptOf(textAt(documents, match.row) ?? '', EXCERPT_LENGTH)
    const pieces = piecesOf(text, wordsOf(text, analysis), ({ terms }) => {
      const rank = match.terms.findIndex((shared) => terms.some(({ term }) => term === shared))
      return rank < 0 ? undefined : { mark: { paint: 2, strength: 1 / (rank + 2), words: 'A shared word' } }
    })
    return { title: titleOf(match.row), similarity: match.similarity, pieces }
  })
  const more =
    matches.length > shown.length
      ? ` The first ${MOST_SHOWN} of ${formatCount(matches.length)} are shown.`
      : ''
  return {
    kind: 'similar',
    finding: `${result.headline}.`,
    query: { title: row === undefined ? 'Your text' : titleOf(row), text: excerptOf(query, EXCERPT_LENGTH) },
    matches: shown,
    caption: matches.length > 0 ? `The marked words count most; rare ones count for more.${more}` : '',
  }
}

export interface SummaryPicture extends PictureBase {
  readonly kind: 'summary'
  /** Counted from 1. */
  readonly row: number
  readonly rowCount: number
  /** The nearest rows on each side that are long enough to be cut. */
  readonly previous?: number
  readonly next?: number
  readonly sentences: readonly RankedSentence[]
  readonly description: string
}

export async function summaryPicture({
  result,
  view,
  pacer,
}: ResultSource<SummariesDetail>): Promise<SummaryPicture> {
  const { documents, settings, sentenceCounts } = result.detail!
  const isCut = (count: number) => count > settings.sentences
  const gap = (count: number) => Math.abs(count - Math.max(SHOWN_SENTENCES, 2 * settings.sentences))
  const usual = sentenceCounts.reduce(
    (best, count, at) => (gap(count) < gap(sentenceCounts[best]) ? at : best),
    0,
  )
  const row = typeof view.row === 'number' && view.row - 1 in sentenceCounts ? view.row - 1 : usual
  const { summary, sentences } = await summariser(settings, pacer)(textAt(documents, row) ?? '')
  const [previous, next] = [
    sentenceCounts.findLastIndex((count, at) => at < row && isCut(count)),
    sentenceCounts.findIndex((count, at) => at > row && isCut(count)),
  ].map((at) => at + 1 || undefined)
  return {
    kind: 'summary',
    finding: `Row ${formatCount(row + 1)} has ${plural(sentences.length, 'sentence')}. In short: ${excerptOf(summary, EXCERPT_LENGTH) || 'nothing.'}`,
    row: row + 1,
    rowCount: sentenceCounts.length,
    previous,
    next,
    sentences,
    description: result.headline,
  }
}
