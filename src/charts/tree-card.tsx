import { max, sum } from 'd3-array'
import { formatCount, plural } from '../core/words.ts'
import type { Histogram, Slice, TreeNode } from '../notebook/pictures/tree.ts'
import type { Paints } from './palette.ts'
import type { Size } from './sized.tsx'
import { StackedBar } from './stacked-bar.tsx'
import { fitText, textWidth } from './text.ts'

interface CardProps extends Size {
  readonly node: TreeNode
  readonly paints: Paints
}

const partsOf = (slices: readonly Slice[], paints: Paints) =>
  slices.map(({ paint, rows }) => ({ colour: paints.colourOf(paint), amount: rows }))

function Bins({ histogram, paints, width, height }: Size & { histogram: Histogram; paints: Paints }) {
  const totals = histogram.bins.map((slices) => sum(slices, ({ rows }) => rows))
  const tallest = max(totals) ?? 1
  const pitch = width / totals.length
  const barWidth = Math.min(pitch * 0.86, 30)
  return (
    <>
      {histogram.bins.map((slices, bin) => {
        const barHeight = Math.max((height - 3) * (totals[bin] / tallest), 1.5)
        const x = pitch * (bin + 0.5) - barWidth / 2
        return (
          <StackedBar
            key={bin}
            isUpright
            parts={partsOf(slices, paints)}
            x={x}
            y={height - barHeight}
            width={barWidth}
            height={barHeight}
          />
        )
      })}
      <path className="outline" d={`M${width * histogram.cut} 0v${height + 3}`} />
    </>
  )
}

export function SplitCard({ node, paints, width, height }: CardProps) {
  const { column, histogram } = node.split!
  const rows = formatCount(node.rows)
  // The name matters more than the count.
  const showsRows = textWidth(column, 11.5, 650) + textWidth(rows) + 22 <= width
  return (
    <>
      <rect className="card-face" width={width} height={height} rx={7} />
      <text className="card-title" x={8} y={17}>
        {fitText(column, width - 16, 11.5, 650)}
      </text>
      <text className="note" x={width - 8} y={17} textAnchor="end">
        {showsRows && rows}
      </text>
      <g transform="translate(8 24)">
        <Bins histogram={histogram} paints={paints} width={width - 16} height={height - 32} />
      </g>
    </>
  )
}

export function LeafCard({ node, paints, width, height }: CardProps) {
  const { mix, rows, paint } = node
  const colour = paints.colourOf(paint)
  const pad = width > 90 ? 9 : 5
  const inner = width - 2 * pad
  const right = formatCount(mix?.find((slice) => slice.paint === paint)?.rows ?? 0)
  const wordings = mix
    ? [
        `${right} of ${plural(rows, 'row')}`,
        `${right} of ${formatCount(rows)}`,
        `${right}/${formatCount(rows)}`,
      ]
    : [plural(rows, 'row')]
  return (
    <>
      {node.continues && <rect className="card-face" x={4} y={4} width={width - 8} height={height} rx={7} />}
      <rect className="card-face" width={width} height={height} rx={7} />
      <rect
        width={width}
        height={height}
        rx={7}
        fill={colour}
        fillOpacity={0.1}
        stroke={colour}
        strokeOpacity={0.45}
      />
      <text className="card-title" x={pad} y={18}>
        {fitText(node.prediction, inner, 11.5, 650)}
      </text>
      <StackedBar parts={partsOf(mix ?? [{ paint, rows }], paints)} x={pad} y={26} width={inner} height={8} />
      <text className="note" x={pad} y={50}>
        {wordings.find((wording) => textWidth(wording) <= inner) ?? formatCount(rows)}
      </text>
    </>
  )
}
