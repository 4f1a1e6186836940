// What the views of models have in common.
import { use, useMemo, useState } from 'react'
import type { ReactNode } from 'react'
import { Legend } from '../../charts/legend.tsx'
import { ROWS_AT_ONCE } from '../../charts/paint-points.ts'
import { Scatter } from '../../charts/scatter.tsx'
import type { ScatterProps } from '../../charts/scatter.tsx'
import { Sized } from '../../charts/sized.tsx'
import type { Turn } from '../../charts/turn.ts'
import { NO_ZOOM } from '../../charts/zoom.ts'
import type { Zoom } from '../../charts/zoom.ts'
import type { Cloud, PictureBase } from '../../notebook/pictures/shapes.ts'
import { Select } from '../controls/select.tsx'
import { useKit } from '../explore/use-kit.ts'
import { useSelection } from '../explore/use-selection.ts'
import { PickedRowContext } from './picked-row.ts'
import { RowTooltip } from './row-tooltip.tsx'
import type { ViewProps } from './view-props.ts'

type CloudProps = ViewProps<PictureBase & { readonly cloud: Cloud }>

export function ViewChoices({ picture, setView }: ViewProps<PictureBase>) {
  return (
    <div className="view-choices" data-no-export>
      {picture.choices?.map(({ key, label, value, options }) => (
        <label key={key}>
          {label}
          <Select
            className="inline"
            value={value}
            options={options}
            onChange={(chosen) => setView({ [key]: chosen })}
          />
        </label>
      ))}
    </div>
  )
}

export interface RowScatterProps extends Omit<
  ScatterProps,
  'size' | 'cloud' | 'description' | 'zoom' | 'tools'
> {
  readonly of: CloudProps
  /** Whether classes are named on the plot from the start. */
  readonly showsLabels?: boolean
}

/** The picture's rows as points, to hover over, zoom, turn and select. */
export function RowScatter({ of, showsLabels, ...scatter }: RowScatterProps) {
  const { picture, cellId } = of
  const { cloud: given } = picture
  const { keepsShape } = scatter
  const tryRow = use(PickedRowContext)
  const selecting = useSelection(cellId, given.x.length)
  const isCrowd = given.x.length > ROWS_AT_ONCE
  const kit = useKit(showsLabels === true || isCrowd || given.z !== undefined)
  const paintInStages = useMemo(() => (isCrowd ? kit?.stagedPainter() : undefined), [kit, isCrowd])
  // A zoom is of one pair of columns.
  const axes = `${given.xAxis.label}\n${given.yAxis.label}`
  const [{ zoom, ...zoomed }, setZoomed] = useState({ axes, zoom: NO_ZOOM })
  if (zoomed.axes !== axes) setZoomed({ axes, zoom: NO_ZOOM })
  const setZoom = (change: (before: Zoom) => Zoom) =>
    setZoomed((before) => ({ axes, zoom: change(before.zoom) }))
  const [turn, setTurn] = useState<Turn>()
  const turned = useMemo(() => given.z && kit?.turning(given, keepsShape), [kit, given, keepsShape])
  const cloud = useMemo(() => turned?.(turn) ?? given, [turned, turn, given])
  function onPick(row: number | undefined): void {
    scatter.onPick?.(row)
    if (row !== undefined) tryRow?.(row)
  }
  return (
    <Sized className="pane-scatter">
      {(size) => (
        <Scatter
          {...scatter}
          {...{ size, cloud, zoom, onPick, paintInStages }}
          keepsShape={keepsShape || cloud !== given}
          isLit={selecting.isSelected ?? scatter.isLit}
          description={picture.finding}
          tooltip={(row) => <RowTooltip cellId={cellId} row={row} />}
          tools={(scene) =>
            kit && (
              <kit.ScatterTools
                {...{ scene, given, cellId, selecting, showsLabels, onPick, zoom, setZoom, turn, setTurn }}
              />
            )
          }
        />
      )}
    </Sized>
  )
}

/** A scatter and a smaller chart side by side, under a legend and over a caption. */
export function TwoPanes({
  of,
  caption,
  children,
}: {
  of: ViewProps<PictureBase & { cloud: Cloud; description: string }>
  caption?: string
  children: ReactNode
}) {
  const { cloud, description } = of.picture
  return (
    <>
      <div className="view-bar">
        <ViewChoices {...of} />
        <Legend colouring={cloud.colouring} />
      </div>
      <div className="panes">{children}</div>
      <figcaption>
        <strong>{description.charAt(0).toUpperCase() + description.slice(1)}.</strong>{' '}
        <span className="muted">{caption}</span>
      </figcaption>
    </>
  )
}
