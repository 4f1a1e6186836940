import { range } from 'd3-array'
import { formatScore } from '../core/words.ts'
import type { CorrelationPlots } from '../notebook/pictures/forecast.ts'
import { Axes } from './axes.tsx'
import { plotFrame } from './plot-frame.ts'
import { Probe } from './probe.tsx'
import type { Size } from './sized.tsx'

const TITLES = { acf: 'autocorrelation (ACF)', pacf: 'partial autocorrelation (PACF)' }
const WIDEST_STEM = 6
// Seasons closer than this many pixels are not marked.
const SEASON_ROOM = 24

interface CorrelogramProps {
  readonly size: Size
  readonly plots: CorrelationPlots
  readonly kind: keyof typeof TITLES
}

/** A stem for each lag, over the strip that noise would stay in. Both kinds share a scale. */
export function Correlogram({ size, plots, kind }: CorrelogramProps) {
  const { bound, period, lagName } = plots
  const values = plots[kind]
  const reach = Math.min(
    Math.ceil(10 * Math.max(bound, ...[...plots.acf, ...plots.pacf].map(Math.abs))) / 10,
    1,
  )
  const frame = plotFrame(
    size,
    { label: lagName, domain: [0.5, values.length + 0.5] },
    { label: TITLES[kind], domain: [-reach, reach] },
    { wholeX: true },
  )
  const { left, right, top, bottom, x, y } = frame
  const slot = (right - left) / values.length
  const stem = Math.min(Math.max(0.6 * slot, 1), WIDEST_STEM)
  const strip = Math.min(bound, reach)
  const seasons = period > 1 && period * slot > SEASON_ROOM ? range(period, values.length + 1, period) : []
  const outstanding = values.filter((value) => Math.abs(value) > bound).length
  return (
    <>
      <svg
        {...size}
        role="img"
        aria-label={`${TITLES[kind]}: ${outstanding} of ${values.length} lags stand out`}
      >
        <Axes frame={frame} hasGrid />
        <rect
          className="fitted-band"
          x={left}
          y={y(strip)}
          width={right - left}
          height={y(-strip) - y(strip)}
        />
        {seasons.map((lag) => (
          <path key={lag} className="guide" d={`M${x(lag)} ${top}V${bottom}`} />
        ))}
        {values.map((value, at) => (
          <rect
            key={at}
            className={Math.abs(value) > bound ? 'lag-stem stands-out' : 'lag-stem'}
            x={x(at + 1) - stem / 2}
            y={y(Math.max(value, 0))}
            width={stem}
            height={Math.abs(y(value) - y(0))}
          />
        ))}
      </svg>
      <Probe
        label={TITLES[kind]}
        size={size}
        area={{ left, top, width: right - left, height: bottom - top }}
        across={values.length}
        describe={(at) => `lag ${at + 1}: ${formatScore(values[at])}`}
      />
    </>
  )
}
