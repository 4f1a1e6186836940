import type { WordBar, WordList } from '../notebook/pictures/words/shapes.ts'
import { Swatch } from './legend.tsx'
import { classColour } from './palette.ts'
import { Sized } from './sized.tsx'
import type { Size } from './sized.tsx'
import { fitText, widestText } from './text.ts'

const PITCH = 20
const THICKNESS = 11
const GAP = 7

const lengthOf = ({ parts }: WordBar) => parts.reduce((sum, { value }) => sum + value, 0)

/** `among` holds the bars of all the lists on show, which share one scale. */
function WordBars({
  size,
  list: { title, bars },
  among,
}: {
  size: Size
  list: WordList
  among: readonly WordBar[]
}) {
  const termWidth = Math.min(
    widestText(
      among.map(({ term }) => term),
      12,
    ),
    size.width * 0.55,
  )
  const room = size.width - termWidth - 2 * GAP - widestText(among.map(({ text }) => text))
  const scale = Math.max(room, 1) / Math.max(...among.map(lengthOf))
  return (
    <svg
      {...size}
      role="img"
      aria-label={`${title}: ${bars.map(({ term, text }) => `${term} ${text}`).join(', ')}`}
    >
      {bars.map((bar, index) => (
        <g key={bar.term} transform={`translate(${termWidth + GAP} ${PITCH * (index + 0.5)})`}>
          <text x={-GAP} dy="0.35em" textAnchor="end">
            <title>{bar.term}</title>
            {fitText(bar.term, termWidth, 12)}
          </text>
          {bar.parts.map(({ value, paint }, at) => (
            <rect
              key={at}
              x={scale * lengthOf({ ...bar, parts: bar.parts.slice(0, at) })}
              y={-THICKNESS / 2}
              width={scale * value}
              height={THICKNESS}
              fill={classColour(paint)}
            />
          ))}
          <text className="note" x={scale * lengthOf(bar) + GAP - 2} dy="0.35em">
            {bar.text}
          </text>
        </g>
      ))}
    </svg>
  )
}

export function WordLists({ label, lists }: { label: string; lists: readonly WordList[] }) {
  const among = lists.flatMap(({ bars }) => bars)
  return (
    <div className="word-lists" role="region" tabIndex={0} aria-label={label}>
      {lists.map((list, at) => (
        <div key={at} className="word-list">
          <p className="word-list-title">
            {list.paint !== undefined && <Swatch colour={classColour(list.paint)} />}
            <strong className="ellipsis" title={list.title}>
              {list.title}
            </strong>
            <small>{list.note}</small>
          </p>
          {list.bars.length === 0 && <small>No words.</small>}
          <div className="word-bars" style={{ height: PITCH * list.bars.length }}>
            <Sized>{(size) => <WordBars {...{ size, list, among }} />}</Sized>
          </div>
        </div>
      ))}
    </div>
  )
}
