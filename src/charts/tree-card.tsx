import { least } from 'd3-array'
import { memo } from 'react'
import { formatCount, plural } from '../core/words.ts'
import type { TreeNode } from '../notebook/pictures/tree-nodes.ts'
import type { SplitChart } from '../notebook/pictures/tree-split-chart.ts'
import type { Paints } from './palette.ts'
import type { Size } from './sized.tsx'
import { StackedBar } from './stacked-bar.tsx'
import { fitText, textWidth, widestText } from './text.ts'

const SMALL = 9.5

/** A booster's leaves hold corrections, which have colours of their own. */
export interface TreePaints {
  readonly rows: Paints
  readonly leaves: Paints
}

interface CardProps extends Size {
  readonly node: TreeNode
  readonly paints: TreePaints
}

type ChartProps = Size & { readonly chart: SplitChart; readonly paints: Paints }

/** One path for each class. */
function Bars({ chart: { bars, slots, missing }, paints, width, height }: ChartProps) {
  const totals = new Float64Array(slots)
  for (let at = 0; at < bars!.length; at += 3) totals[bars![at]] += bars![at + 2]
  const tallest = Math.max(...totals)
  const pitch = width / slots
  const tops = new Float64Array(slots).fill(height)
  const paths = new Map<number, string>()
  for (let at = 0; at < bars!.length; at += 3) {
    const [slot, paint, rows] = bars!.subarray(at)
    const isMissing = missing && slot === (missing.isLeft ? 1 : slots - 2)
    const barWidth = Math.min(pitch * (isMissing ? 1.6 : 0.86), 30)
    const rise = (rows / totals[slot]) * Math.max((height * totals[slot]) / tallest, 1.5)
    tops[slot] -= rise
    const bar = `M${pitch * (slot + 0.5) - barWidth / 2} ${tops[slot]}h${barWidth}v${rise}h${-barWidth}z`
    paths.set(paint, (paths.get(paint) ?? '') + bar)
  }
  return [...paths].map(([paint, d]) => <path key={paint} d={d} fill={paints.colourOf(paint)} />)
}

function Dots({ chart: { dots, steps, slots, cut }, paints, width, height }: ChartProps) {
  const pitch = width / slots
  const yOf = (share: number) => (height - 1 - share * (height - 2)).toFixed(1)
  const paths = new Map<string, string>()
  for (let at = 0; at < dots!.length; at += 3) {
    const colour = paints.colourOf(dots![at + 2])
    paths.set(
      colour,
      `${paths.get(colour) ?? ''}M${(dots![at] * pitch).toFixed(1)} ${yOf(dots![at + 1])}h0.01`,
    )
  }
  const edges = [0, cut * pitch, width]
  const means = steps!.map((step, side) =>
    Number.isNaN(step) ? '' : `M${edges[side]} ${yOf(step)}H${edges[side + 1]}`,
  )
  return (
    <>
      <g className="card-dots" strokeLinecap="round">
        {[...paths].map(([colour, d]) => (
          <path key={colour} d={d} stroke={colour} />
        ))}
      </g>
      <path className="card-steps" d={means.join('')} />
    </>
  )
}

function Scale({ chart: { names, ends, slots }, width }: Pick<ChartProps, 'chart' | 'width'>) {
  const pitch = width / slots
  if (names && pitch >= 24)
    return names.map((name, slot) => (
      <text key={slot} className="card-scale" x={pitch * (slot + 0.5)} textAnchor="middle">
        {fitText(name, pitch - 2, SMALL)}
      </text>
    ))
  return ends.map((end, side) => (
    <text key={side} className="card-scale" x={side * width} textAnchor={side ? 'end' : 'start'}>
      {fitText(end, width / 2 - 2, SMALL)}
    </text>
  ))
}

function SplitCard({ node, paints, width, height }: CardProps) {
  const { column, chart } = node.split!
  const rows = formatCount(node.rows)
  // The name matters more than the count.
  const showsRows = textWidth(column, 11.5, 650) + textWidth(rows) + 22 <= width
  const plot = { chart, paints: paints.rows, width: width - 16, height: height - 42 }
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
        {chart.bars ? <Bars {...plot} /> : <Dots {...plot} />}
        <path
          className={chart.bars ? 'outline' : 'guide'}
          d={`M${(plot.width * chart.cut) / chart.slots} -1v${plot.height + 3}`}
        />
        <g transform={`translate(0 ${plot.height + 11})`}>
          <Scale chart={chart} width={plot.width} />
        </g>
      </g>
    </>
  )
}

function LeafCard({ node, paints: { leaves: paints }, width, height }: CardProps) {
  const { mix, span, rows, paint } = node
  const colour = paints.colourOf(paint)
  const pad = width > 90 ? 9 : 5
  const inner = width - 2 * pad
  const right = formatCount(node.agreeing ?? 0)
  // Cards of one width word it alike, unless the numbers are too long.
  const ratios = [`${right} of ${plural(rows, 'row')}`, `${right}/${formatCount(rows)}`]
  const wordings = mix ? ratios.slice(width > 110 ? 0 : 1) : [plural(rows, 'row')]
  const parts = (mix ?? []).map((slice) => ({
    colour: paints.colourOf(slice.paint),
    amount: slice.share,
  }))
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
      <StackedBar parts={parts} x={pad} y={26} width={inner} height={8} />
      {span && (
        <g fill={colour}>
          <rect x={pad} y={26} width={inner} height={8} fillOpacity={0.18} />
          <rect
            x={pad + span[0] * (inner - 2)}
            y={26}
            width={2 + (span[1] - span[0]) * (inner - 2)}
            height={8}
          />
        </g>
      )}
      <text className="note" x={pad} y={50}>
        {wordings.find((wording) => textWidth(wording.replaceAll('1', '0')) <= inner + 2) ??
          formatCount(rows)}
      </text>
    </>
  )
}

/** The whole answer on one line or two if it fits, and otherwise in brief. */
function labelLines({ branch, brief }: TreeNode, width: number): readonly string[] {
  if (textWidth(branch) <= width) return [branch]
  const breaks = [...branch.matchAll(/(?<=,) | (?=or )/g)].map(({ index }) => [
    branch.slice(0, index),
    branch.slice(index + 1),
  ])
  const best = least(breaks, (lines) => widestText(lines)) ?? [branch]
  return brief && widestText(best) > width ? brief : best
}

/** With the answer that leads to it written above. It is not drawn again as the view moves. */
export const Card = memo(function Card(props: CardProps) {
  const { node, width } = props
  const lines = labelLines(node, width + 4)
  const labelWidth = node.branch ? Math.min(widestText(lines) + 6, width) : 0
  return (
    <g aria-hidden="true">
      <rect
        className="card-gap"
        x={(width - labelWidth) / 2}
        y={-12 * lines.length - 3}
        width={labelWidth}
        height={12 * lines.length + 2}
        rx={6}
      />
      {lines.map((line, index) => (
        <text
          key={index}
          className="note"
          x={width / 2}
          y={12 * (index - lines.length) + 7}
          textAnchor="middle"
        >
          {fitText(line, width + 4)}
        </text>
      ))}
      {node.split ? <SplitCard {...props} /> : <LeafCard {...props} />}
    </g>
  )
})
