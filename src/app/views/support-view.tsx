import { useMemo } from 'react'
import { Contours, Rings } from '../../charts/overlays.tsx'
import type { SupportPicture } from '../../notebook/pictures/support.ts'
import { addStyles } from '../lazy-styles.ts'
import css from '../styles/support.css?inline'
import { SurfacePanes } from './surface-view.tsx'
import type { ViewProps } from './view-props.ts'

addStyles(css)

function memberOf(rows: Int32Array, rowCount: number): (row: number) => boolean {
  const isMember = new Uint8Array(rowCount)
  for (const row of rows) isMember[row] = 1
  return (row) => isMember[row] === 1
}

export default function SupportView(props: ViewProps<SupportPicture>) {
  const { cloud, support, isRinged, boundaries, margins } = props.picture
  const isLit = useMemo(
    () => (isRinged ? undefined : memberOf(support, cloud.x.length)),
    [isRinged, support, cloud],
  )
  return (
    <SurfacePanes
      of={props}
      isLit={isLit}
      overlay={(frame) => (
        <g className="support">
          {boundaries.map((lines, index) => (
            <Contours key={index} frame={frame} surface={lines} levels={lines.levels} />
          ))}
          {margins && <Contours frame={frame} surface={margins} levels={margins.levels} isDashed />}
          {isRinged && <Rings frame={frame} cloud={cloud} rows={support} />}
        </g>
      )}
    />
  )
}
