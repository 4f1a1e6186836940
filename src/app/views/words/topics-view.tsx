import type { PlotFrame } from '../../../charts/plot-frame.ts'
import { fitText, textWidth } from '../../../charts/text.ts'
import { WordLists } from '../../../charts/word-bars.tsx'
import type { TopicsPicture } from '../../../notebook/pictures/words/topics.ts'
import { RowScatter, TwoPanes } from '../parts.tsx'
import type { ViewProps } from '../view-props.ts'
// oxlint-disable-next-line import/no-unassigned-import -- it brings the styles
import './parts.tsx'

/** With more corners than these, their words would overlap, and then their numbers. */
const [MOST_NAMED, MOST_NUMBERED] = [10, 40]

function Corners({ corners, frame }: { corners: TopicsPicture['corners']; frame: PlotFrame }) {
  return (
    <>
      <polygon
        className="guide"
        fill="none"
        points={corners.map(({ x, y }) => `${frame.x(x)},${frame.y(y)}`).join(' ')}
      />
      {corners.length <= MOST_NUMBERED &&
        corners.map(({ x, y, label }, at) => {
          const text = corners.length > MOST_NAMED ? String(at + 1) : fitText(label, 80, 13, 650)
          const half = textWidth(text, 13, 650) / 2 + 2
          const across = Math.min(Math.max(frame.x(x) + 12 * x, frame.left + half), frame.right - half)
          return (
            <text
              key={at}
              className="class-label halo"
              x={across}
              y={frame.y(y) + (y < -0.01 ? 14 : -14)}
              dy="0.35em"
              textAnchor="middle"
            >
              {text}
            </text>
          )
        })}
    </>
  )
}

export default function TopicsView(props: ViewProps<TopicsPicture>) {
  const { lists, corners } = props.picture
  return (
    <TwoPanes
      of={props}
      caption="A bar is a word's share of its topic. Each point is a document, pulled towards the topics that it is about."
    >
      <WordLists label="The words of each topic" lists={lists} />
      <RowScatter of={props} keepsShape overlay={(frame) => <Corners corners={corners} frame={frame} />} />
    </TwoPanes>
  )
}
