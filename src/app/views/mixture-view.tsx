import { classColour } from '../../charts/palette.ts'
import type { PlotFrame } from '../../charts/plot-frame.ts'
import { Clipped } from '../../charts/scatter.tsx'
import { formatPercent } from '../../core/words.ts'
import type { Ellipse, MixturePicture } from '../../notebook/pictures/mixture.ts'
import CurvePanes from './curve-panes.tsx'
import type { ViewProps } from './view-props.ts'

const CORNERS = 64
// With one feature, the rows are strewn over a bare axis, and a component takes this much of it.
const BARE_HEIGHT = 0.14

/** Always of the same corners, so that it can glide from one round to the next. */
function ringOf(
  { centre: [x, y], shape: [width, shear, height] }: Ellipse,
  deviations: number,
  frame: PlotFrame,
): string {
  const corners = Array.from({ length: CORNERS }, (_, corner) => {
    const angle = (2 * Math.PI * corner) / CORNERS
    const [across, up] = [deviations * Math.cos(angle), deviations * Math.sin(angle)]
    const rise = shear * across + (frame.yAxis.isBare ? BARE_HEIGHT : height) * up
    return `${frame.x(x + width * across).toFixed(1)} ${frame.y(y + rise).toFixed(1)}`
  })
  return `M${corners.join('L')}Z`
}

function Components({ ellipses, frame }: { ellipses: readonly Ellipse[]; frame: PlotFrame }) {
  return (
    <Clipped frame={frame}>
      {ellipses.map((ellipse, index) => {
        const [x, y] = ellipse.centre
        const colour = classColour(index)
        return (
          <g key={index}>
            {[2, 1].map((deviations) => (
              <path
                key={deviations}
                className="bell"
                fill={colour}
                stroke={colour}
                d={ringOf(ellipse, deviations, frame)}
              />
            ))}
            <g className="centre" style={{ transform: `translate(${frame.x(x)}px, ${frame.y(y)}px)` }}>
              <title>{`Component ${index}: weight ${formatPercent(ellipse.weight)}`}</title>
              <circle r={3 + 7 * Math.sqrt(ellipse.weight)} fill={colour} />
            </g>
          </g>
        )
      })}
    </Clipped>
  )
}

export default function MixtureView(props: ViewProps<MixturePicture>) {
  return (
    <CurvePanes
      {...props}
      overlay={(frame) => <Components ellipses={props.picture.ellipses} frame={frame} />}
    />
  )
}
