import { CurveChart } from '../../charts/curve-chart.tsx'
import { Sized } from '../../charts/sized.tsx'
import type { MapPicture } from '../../notebook/pictures/map.ts'
import { RowScatter, TwoPanes } from './parts.tsx'
import type { ViewProps } from './view-props.ts'

export default function MapView(props: ViewProps<MapPicture>) {
  const { descent, keepsDistances } = props.picture
  return (
    <TwoPanes
      of={props}
      caption={
        keepsDistances
          ? 'Points far apart on the map are far apart in the data. Near ones may differ in ways that it cannot show.'
          : 'Neighbours on the map are alike. The sizes of groups, and the gaps between them, mean little.'
      }
    >
      <RowScatter of={props} keepsShape showsLabels />
      {descent && (
        <Sized>
          {(size) => (
            <CurveChart
              size={size}
              curves={descent.curves}
              phase={{ until: descent.exaggeratedUntil, label: 'early exaggeration' }}
            />
          )}
        </Sized>
      )}
    </TwoPanes>
  )
}
