import { formatCount, plural } from '../core/words.ts'
import type { HistogramPicture } from '../notebook/looking/histogram.ts'
import { Axes } from './axes.tsx'
import { classColour } from './palette.ts'
import { plotFrame } from './plot-frame.ts'
import { Probe } from './probe.tsx'
import type { Marking } from './probe.tsx'
import type { Size } from './sized.tsx'

export function Histogram({
  size,
  picture,
  marking,
}: {
  size: Size
  picture: HistogramPicture
  marking?: Marking
}) {
  const { axis, edges, edgeTexts, totals, groups, by, finding } = picture
  const whole = plotFrame(size, axis, { label: 'rows', domain: [0, Math.max(...totals) * 1.05] })
  const frame = { ...whole, yTicks: whole.yTicks.filter(({ text }) => !/^\d+\.\d+$/.test(text)) }
  const { x, y, top, bottom } = frame
  const [left, right] = [x(edges[0]), x(edges.at(-1)!)]
  const pitch = (right - left) / totals.length
  const breadth = pitch - (pitch > 4 ? 1 : 0)
  // A bin with any rows at all is tall enough to see.
  const heightOf = (bin: number, rows: number) =>
    (Math.max(bottom - y(totals[bin]), 1.5) * rows) / totals[bin]

  const stacked = totals.map(() => 0)
  const paths = groups.map(({ counts }) =>
    counts
      .map((count, bin) => {
        if (count === 0) return ''
        const base = bottom - heightOf(bin, stacked[bin])
        stacked[bin] += count
        return `M${left + bin * pitch} ${base}v${-heightOf(bin, count)}h${breadth}V${base}z`
      })
      .join(''),
  )
  const selected =
    marking?.selected &&
    Array.from(marking.selected, (count, bin) =>
      count > 0
        ? `M${left + bin * pitch} ${bottom}v${-Math.max(heightOf(bin, count), 1.5)}h${breadth}V${bottom}z`
        : '',
    )
  function describe(bin: number): string {
    const parts = groups.filter(({ counts }) => by !== null && counts[bin] > 0)
    return [
      `${edgeTexts[bin]} to ${edgeTexts[bin + 1]}: ${plural(totals[bin], 'row')}`,
      ...parts.map(({ label, counts }) => `${label}: ${formatCount(counts[bin])}`),
    ].join('\n')
  }
  return (
    <>
      <svg {...size} role="img" aria-label={finding}>
        <Axes frame={frame} hasGrid />
        {groups.map(({ colour }, index) => (
          <path
            key={index}
            d={paths[index]}
            opacity={selected && 0.25}
            {...(by === null ? { className: 'bar' } : { fill: classColour(colour) })}
          />
        ))}
        {selected && <path className="selected-part" d={selected.join('')} />}
      </svg>
      <Probe
        label="Bin"
        size={size}
        area={{ left, top, width: right - left, height: bottom - top }}
        across={totals.length}
        describe={describe}
        marking={marking}
      />
    </>
  )
}
