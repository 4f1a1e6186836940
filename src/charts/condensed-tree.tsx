import { scaleLog } from 'd3-scale'
import { area } from 'd3-shape'
import { formatNumber, plural } from '../core/words.ts'
import type { Band } from '../notebook/pictures/condensed.ts'
import { Axes } from './axes.tsx'
import { classColour } from './palette.ts'
import { plotFrame } from './plot-frame.ts'
import type { Size } from './sized.tsx'

// Bands are drawn this much narrower than their places, which parts them.
const FILL = 0.6
// The axis is logarithmic, and stops this far below its top.
const WIDEST_RATIO = 1000
const CAPTION_ROOM = 20

export function CondensedTree({ size, bands }: { size: Size; bands: readonly Band[] }) {
  const [{ middle: half, outline: trunk }] = bands
  const high = trunk[0].radius || 1
  const radii = bands
    .flatMap(({ outline }) => outline.map(({ radius }) => radius))
    .filter((radius) => radius > 0)
  const low = Math.max(Math.min(high / 2, ...radii), high / WIDEST_RATIO) / 1.1
  const ticks = scaleLog([low, high], [0, 1]).ticks(6)
  const round = ticks.filter((tick) => /^[125]e/.test(tick.toExponential()))
  const texts = (round.length > 2 ? round : ticks).map((tick) => ({ tick, text: formatNumber(tick) }))
  const widest = texts.reduce((longest, { text }) => (text.length > longest.length ? text : longest), '')
  const plain = plotFrame(
    { ...size, height: size.height - CAPTION_ROOM },
    { label: '', domain: [0, 2 * half], isBare: true },
    { label: 'radius', domain: [Math.log(low), Math.log(high)] },
    { formatY: () => widest },
  )
  const y = (radius: number) => plain.y(Math.log(Math.max(radius, low)))
  const frame = { ...plain, yTicks: texts.map(({ tick, text }) => ({ at: y(tick), text })) }
  const { x } = frame
  const shapeOf = ({ middle, outline }: Band) =>
    area<Band['outline'][number]>()
      .y(({ radius }) => y(radius))
      .x0(({ rows }) => x(middle - (FILL * rows) / 2))
      .x1(({ rows }) => x(middle + (FILL * rows) / 2))(outline) ?? ''
  const forks = bands.map(({ from, middle, outline }) =>
    from === undefined ? '' : `M${x(from)} ${y(outline[0].radius)}H${x(middle)}`,
  )
  return (
    <svg
      {...size}
      role="img"
      aria-label={`How the rows split into ${plural(bands.length, 'branch', 'branches')} as the radius shrinks.`}
    >
      <Axes frame={frame} hasGrid />
      {bands.map((band, index) => (
        <path
          key={index}
          className="condensed-band"
          opacity={band.cluster < 0 ? 0.45 : 1}
          color={classColour(band.cluster)}
          d={shapeOf(band)}
        >
          <title>{`${band.cluster < 0 ? 'Not kept' : `Cluster ${band.cluster}`}: ${plural(band.outline[0].rows, 'row')}`}</title>
        </path>
      ))}
      <path className="trail" d={forks.join('')} />
      <text className="note" x={frame.right} y={size.height - 4} textAnchor="end">
        a band is as wide as the rows it still holds
      </text>
    </svg>
  )
}
