import { classColour } from '../../charts/palette.ts'
import type { PlotFrame } from '../../charts/plot-frame.ts'
import type { AxisBells, BellsPicture } from '../../notebook/pictures/bells.ts'
import { SurfacePanes } from './surface-view.tsx'
import type { ViewProps } from './view-props.ts'

const TALLEST = 56

function Bells({ bells: { along, places, curves }, frame }: { bells: AxisBells; frame: PlotFrame }) {
  const pointAt = (place: number, height: number) =>
    along === 'x'
      ? `${frame.x(place)},${frame.bottom - TALLEST * height}`
      : `${frame.left + TALLEST * height},${frame.y(place)}`
  return curves.map(({ paint, heights }) => (
    <polyline
      key={paint}
      className="bell"
      points={[
        pointAt(places[0], 0),
        ...Array.from(places, (place, at) => pointAt(place, heights[at])),
        pointAt(places.at(-1)!, 0),
      ].join(' ')}
      fill={classColour(paint)}
      fillOpacity={0.22}
      stroke={classColour(paint)}
      strokeWidth={1.5}
      pointerEvents="none"
    />
  ))
}

export default function BellsView(props: ViewProps<BellsPicture>) {
  return (
    <SurfacePanes
      of={props}
      overlay={(frame) =>
        props.picture.bells.map((bells) => <Bells key={bells.along} bells={bells} frame={frame} />)
      }
    />
  )
}
