import { formatCount, formatScore } from '../../../core/words.ts'
import type { SimilarPicture, SummaryPicture } from '../../../notebook/pictures/words/documents.ts'
import { DraftInput } from '../../controls/draft-input.tsx'
import type { ViewProps } from '../view-props.ts'
import { Caption, MarkedText } from './parts.tsx'

function Meter({ share }: { share: number }) {
  return (
    <svg className="meter" width={56} height={8} aria-hidden="true">
      <rect width={56} height={8} rx={4} />
      <rect width={Math.max(56 * share, 2)} height={8} rx={4} />
    </svg>
  )
}

export function SimilarView({ picture: { query, matches, finding, caption } }: ViewProps<SimilarPicture>) {
  return (
    <>
      <div className="documents" role="region" tabIndex={0} aria-label="Similar documents">
        <div className="document is-query">
          <strong className="ellipsis">{query.title}</strong>
          <p dir="auto">{query.text}</p>
        </div>
        <ol>
          {matches.map(({ title, similarity, pieces }) => (
            <li key={title} className="document">
              <div>
                <strong className="ellipsis">{title}</strong>
                <span className="number muted">
                  <Meter share={similarity} /> {formatScore(similarity)}
                </span>
              </div>
              <p className="marked-text" dir="auto">
                <MarkedText pieces={pieces} />
              </p>
            </li>
          ))}
        </ol>
      </div>
      <Caption lead={finding}>{caption}</Caption>
    </>
  )
}

export function SummaryView({ picture, setView }: ViewProps<SummaryPicture>) {
  const { row, rowCount, previous, next, sentences, description } = picture
  const highest = sentences.reduce((most, { score }) => Math.max(most, score), 0)
  const goTo = (label: string, to?: number) => (
    <button aria-disabled={to === undefined} onClick={() => to && setView({ row: to })}>
      {label}
    </button>
  )
  return (
    <>
      <div className="document-bar" data-no-export>
        <label>
          Row{' '}
          <DraftInput
            inputMode="numeric"
            value={String(row)}
            onCommit={(text) =>
              setView({ row: Math.min(Math.max(Math.round(Number(text)) || row, 1), rowCount) })
            }
          />
        </label>
        <span className="muted">of {formatCount(rowCount)}</span>
        {goTo('Previous', previous)}
        {goTo('Next', next)}
      </div>
      <div className="documents" role="region" tabIndex={0} aria-label="Sentences">
        {sentences.length === 0 && <p className="muted">This document is empty.</p>}
        <ol>
          {sentences.map(({ start, text, score, isChosen }) => (
            <li key={start} className="sentence" data-chosen={isChosen}>
              <Meter share={score / highest} />
              <p dir="auto">{isChosen ? <mark>{text}</mark> : text}</p>
            </li>
          ))}
        </ol>
      </div>
      <Caption lead={`${description}.`}>
        The marked sentences are the summary. A bar is how central its sentence is.
      </Caption>
    </>
  )
}
