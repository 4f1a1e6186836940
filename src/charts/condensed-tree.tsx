import { area } from 'd3-shape'
import { plural } from '../core/words.ts'
import type { Band } from '../notebook/pictures/condensed.ts'
import { Axes } from './axes.tsx'
import { classColour } from './palette.ts'
import { plotFrame } from './plot-frame.ts'
import type { Size } from './sized.tsx'

// Bands are drawn this much narrower than their places, which parts them.
const FILL = 0.72
const CAPTION_ROOM = 20

export function CondensedTree({ size, bands }: { size: Size; bands: readonly Band[] }) {
  const [{ middle: half, outline: trunk }] = bands
  const frame = plotFrame(
    { ...size, height: size.height - CAPTION_ROOM },
    { label: '', domain: [0, 2 * half], isBare: true },
    { label: 'radius', domain: [0, trunk[0].radius || 1] },
  )
  const { x, y } = frame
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
        <path key={index} className="condensed-band" color={classColour(band.cluster)} d={shapeOf(band)}>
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
