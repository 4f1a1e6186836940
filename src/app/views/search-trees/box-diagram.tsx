import type { Size } from '../../../charts/sized.tsx'
import { plural } from '../../../core/words.ts'
import type { Box } from '../../../ml/search-trees/boxes.ts'
import { boxesOf, depthOf } from './box-moment.ts'
import type { Moment } from './box-moment.ts'

const EDGE = 8
const KEY_ROOM = 26
const TALLEST_LEVEL = 110
const KEY = [
  ['open', 'opened'],
  ['measure', 'measured'],
  ['prune', 'pruned'],
] as const

/** The tree itself, with each box over the middle of its rows. A wedge stands for all that a pruned box holds. */
export function BoxDiagram({ size, boxes, moment }: { size: Size; boxes: readonly Box[]; moment: Moment }) {
  const depth = depthOf(boxes)
  const rise = Math.min((size.height - KEY_ROOM - 2 * EDGE) / Math.max(depth, 1), TALLEST_LEVEL)
  const across = (place: number) => EDGE + ((size.width - 2 * EDGE) * place) / boxes[0].end
  const down = (level: number) => KEY_ROOM + EDGE + level * rise
  const placeOf = (box: Box) => [across((box.start + box.end) / 2), down(box.depth)]
  const at = (box: Box) => placeOf(box).join(' ')
  const widthOf = ({ start, end }: Box) => across(end) - across(start)
  const linksBelow = (parents: readonly Box[]) =>
    parents.flatMap((box) => box.children.map((child) => `M${at(box)}L${at(boxes[child])}`)).join('')
  const dotOf = (box: Box, r = Math.min(Math.max(widthOf(box) / 2 - 1, 1.5), 4.5)) =>
    `M${at(box)}m${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`
  const dots = (some: readonly Box[]) => some.map((box) => dotOf(box)).join('')
  const wedgeOf = (box: Box) => `M${at(box)}L${across(box.start)} ${down(depth)}H${across(box.end)}Z`
  // Narrower boxes would only blur together.
  const built = boxes.filter((box) => box.depth <= moment.depth && widthOf(box) >= 2)
  const visited = KEY.map(([action]) => boxesOf(boxes, moment, action))
  const [opened, , pruned] = visited
  const counts = KEY.map(([, word], index) => `${visited[index].length} ${word}`)
  return (
    <svg
      {...size}
      className="box-diagram"
      role="img"
      aria-label={`A tree of ${plural(boxes.length, 'box', 'boxes')}: ${counts.join(', ')}`}
    >
      <path className="links-built" d={linksBelow(built.filter((box) => box.depth < moment.depth))} />
      <path className="dots-built" d={dots(built)} />
      <path
        className="wedges"
        d={pruned
          .filter(({ children }) => children.length > 0)
          .map(wedgeOf)
          .join('')}
      />
      <path className="links-open" d={linksBelow(opened)} />
      {KEY.map(([action, word], index) => (
        <g key={action}>
          <path className={`dots-${action}`} d={dots(visited[index])} />
          <g transform={`translate(${EDGE + index * Math.min(size.width / KEY.length, 88)} 10)`}>
            <circle className={`dots-${action}`} r={4.5} />
            <text className="note" x={9} dy="0.35em">
              {word}
            </text>
          </g>
        </g>
      ))}
      {moment.current && <path className="outline" d={dotOf(boxes[moment.current.box], 7)} />}
    </svg>
  )
}
