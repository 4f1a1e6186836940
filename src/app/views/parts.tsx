// What the views of models have in common.
import { use } from 'react'
import type { ReactNode } from 'react'
import { Legend } from '../../charts/legend.tsx'
import { Scatter } from '../../charts/scatter.tsx'
import type { ScatterProps } from '../../charts/scatter.tsx'
import { Sized } from '../../charts/sized.tsx'
import type { Cloud, PictureBase } from '../../notebook/pictures/shapes.ts'
import { Select } from '../controls/select.tsx'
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

/** The picture's rows as points, with each row's details on hover. */
export function RowScatter({
  of,
  ...scatter
}: { of: CloudProps } & Omit<ScatterProps, 'size' | 'cloud' | 'description'>) {
  const { picture, cellId } = of
  const tryRow = use(PickedRowContext)
  return (
    <Sized className="pane-scatter">
      {(size) => (
        <Scatter
          {...scatter}
          onPick={(row) => {
            scatter.onPick?.(row)
            if (row !== undefined) tryRow?.(row)
          }}
          size={size}
          cloud={picture.cloud}
          description={picture.finding}
          tooltip={(row) => <RowTooltip cellId={cellId} row={row} />}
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
