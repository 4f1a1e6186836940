import { line } from 'd3-shape'
import { CurveChart } from '../../charts/curve-chart.tsx'
import { classColour } from '../../charts/palette.ts'
import type { PlotFrame } from '../../charts/plot-frame.ts'
import { Sized } from '../../charts/sized.tsx'
import { plural } from '../../core/words.ts'
import type { ClustersPicture } from '../../notebook/pictures/clusters.ts'
import { RowScatter, TwoPanes } from './parts.tsx'
import type { ViewProps } from './view-props.ts'

const MOST_CENTRES = 200

function Centres({ picture: { trails, sizes }, frame }: { picture: ClustersPicture; frame: PlotFrame }) {
  const paths = trails
    .slice(0, MOST_CENTRES)
    .map((trail) => trail.map(([x, y]): [number, number] => [frame.x(x), frame.y(y)]))
  return paths.map((path, cluster) => {
    const [x, y] = path.at(-1)!
    return (
      <g key={cluster}>
        <path className="trail" d={line()(path) ?? ''} />
        <circle className="trail" cx={path[0][0]} cy={path[0][1]} r={2.5} />
        <g className="centre" style={{ transform: `translate(${x}px, ${y}px)` }}>
          <title>{`Cluster ${cluster}: ${plural(sizes[cluster], 'row')}`}</title>
          <circle r={paths.length > 20 ? 5 : 8} fill={classColour(cluster)} />
        </g>
      </g>
    )
  })
}

export default function ClustersView(props: ViewProps<ClustersPicture>) {
  const { picture } = props
  return (
    <TwoPanes of={props} caption={picture.caption}>
      <RowScatter of={props} overlay={(frame) => <Centres picture={picture} frame={frame} />} />
      <Sized>{(size) => <CurveChart size={size} curves={picture.curves} />}</Sized>
    </TwoPanes>
  )
}
