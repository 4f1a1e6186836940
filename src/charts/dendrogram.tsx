import { plural } from '../core/words.ts'
import type { DendrogramLeaf, DendrogramPicture } from '../notebook/pictures/dendrogram.ts'
import { Axes } from './axes.tsx'
import { LevelHandle, TAG_ROOM } from './level-handle.tsx'
import { classColour } from './palette.ts'
import { plotFrame } from './plot-frame.ts'
import type { Size } from './sized.tsx'

const BAR_ROOM = 26
const CAPTION_ROOM = 18

/** Each leaf's cluster when the cut leaves `count`. */
export function clustersOfLeaves(leaves: readonly DendrogramLeaf[], count: number): number[] {
  const clusters: number[] = []
  for (const [leaf, { parent }] of leaves.entries()) clusters.push(leaf < count ? leaf : clusters[parent])
  return clusters
}

/** Each leaf's place across, and the bracket of each merge, from the lowest up. */
function layOut(leaves: readonly DendrogramLeaf[]) {
  const order = [0]
  for (let leaf = 1; leaf < leaves.length; leaf++)
    order.splice(order.indexOf(leaves[leaf].parent) + 1, 0, leaf)
  const places = leaves.map((_, leaf) => order.indexOf(leaf) + 0.5)
  const tops = places.map((place) => ({ place, height: 0 }))
  const brackets = []
  for (let leaf = leaves.length - 1; leaf > 0; leaf--) {
    const { parent, height } = leaves[leaf]
    brackets.push({
      leaf,
      height,
      ends: [
        { ...tops[parent], leaf: parent },
        { ...tops[leaf], leaf },
      ],
    })
    tops[parent] = { place: (tops[parent].place + tops[leaf].place) / 2, height }
  }
  return { places, brackets }
}

interface DendrogramProps {
  readonly size: Size
  readonly picture: Pick<DendrogramPicture, 'leaves' | 'floor'>
  readonly count: number
  /** Where the cut is. Default: half way between the merges on either side. */
  readonly level?: number
  readonly onDrag: (count: number, level: number) => void
  readonly onRelease: () => void
  readonly onChoose: (count: number) => void
}

export function Dendrogram({
  size,
  picture: { leaves, floor },
  count,
  level,
  onDrag,
  onRelease,
  onChoose,
}: DendrogramProps) {
  const high = 1.14 * (leaves[1]?.height ?? 1)
  const frame = plotFrame(
    { width: size.width - TAG_ROOM, height: size.height - BAR_ROOM - CAPTION_ROOM },
    { label: '', domain: [0, leaves.length], isBare: true },
    { label: 'distance at which groups merge', domain: [0, high] },
  )
  const { x, y, bottom } = frame
  const { places, brackets } = layOut(leaves)
  const clusters = clustersOfLeaves(leaves, count)
  const [above, below] = [count - 1, count].map((leaf) => Math.min(leaves[leaf]?.height ?? floor, high))
  const cut = level ?? (above + below) / 2
  const mostRows = Math.max(...leaves.map(({ rows }) => rows))
  const breadth = Math.min(0.7 * (x(1) - x(0)), 14)
  const words = plural(count, 'cluster')
  return (
    <>
      <svg
        {...size}
        role="img"
        aria-label={`A dendrogram of the last ${plural(brackets.length, 'merge')}, cut into ${words}.`}
      >
        <Axes frame={frame} hasGrid />
        <g className="dendrogram">
          {brackets.map(({ leaf, height, ends }) => (
            <g key={leaf}>
              <path
                stroke={leaf < count ? 'currentColor' : classColour(clusters[leaf])}
                d={`M${x(ends[0].place)} ${y(ends[0].height)}V${y(height)}H${x(ends[1].place)}V${y(ends[1].height)}`}
              />
              {ends.map((end) =>
                height >= cut && end.height < cut ? (
                  <path
                    key={end.leaf}
                    stroke={classColour(clusters[end.leaf])}
                    d={`M${x(end.place)} ${y(end.height)}V${y(cut)}`}
                  />
                ) : null,
              )}
            </g>
          ))}
        </g>
        {leaves.map(({ rows }, leaf) => (
          <rect
            key={leaf}
            x={x(places[leaf]) - breadth / 2}
            y={bottom + 2}
            width={breadth}
            height={mostRows === 1 ? 4 : Math.max(((BAR_ROOM - 2) * rows) / mostRows, 1.5)}
            fill={classColour(clusters[leaf])}
          >
            <title>{plural(rows, 'row')}</title>
          </rect>
        ))}
        <text className="note" x={size.width - 2} y={size.height - 4} textAnchor="end">
          {mostRows === 1 ? 'each leaf is a row' : `a bar is a leaf's size, up to ${plural(mostRows, 'row')}`}
        </text>
      </svg>
      <LevelHandle
        {...{ frame, words, onRelease }}
        label="Cut"
        tag={String(count)}
        level={cut}
        onDrag={(to) => onDrag(leaves.filter(({ height }) => height >= to).length, to)}
        onStep={(direction) => onChoose(Math.min(Math.max(count - direction, 1), leaves.length))}
      />
    </>
  )
}
