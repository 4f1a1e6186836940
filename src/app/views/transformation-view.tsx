import type { ReactNode } from 'react'
import { Legend } from '../../charts/legend.tsx'
import { Sized } from '../../charts/sized.tsx'
import { SpreadChart } from '../../charts/spread-chart.tsx'
import type { Cells, TransformationPicture } from '../../notebook/pictures/transformation.ts'
import { RowScatter, ViewChoices } from './parts.tsx'
import type { ViewProps } from './view-props.ts'

function CellGrid({ side, cells: { columns, rows } }: { side: string; cells: Cells }) {
  const alignment = (column: number) => (columns[column].isNumber ? 'is-number' : '')
  return (
    <div className="cell-grid" tabIndex={0} role="region" aria-label={side}>
      <table>
        <thead>
          <tr>
            <th className="is-number muted">row</th>
            {columns.map(({ name }, column) => (
              <th key={name} className={alignment(column)} title={name}>
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ number, cells }, row) => (
            <tr key={row}>
              <td className="is-number muted">{number}</td>
              {cells.map(({ text, isMarked }, column) => (
                <td key={column} className={alignment(column)} data-marked={isMarked}>
                  {text ?? '–'}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  )
}

export default function TransformationView(props: ViewProps<TransformationPicture>) {
  const { spreads, clouds, cells, description, caption } = props.picture
  function contentOf(side: string, index: number): ReactNode {
    if (cells) return <CellGrid side={side} cells={cells[index]} />
    if (clouds)
      return (
        <RowScatter
          of={{ ...props, picture: { finding: `${side}: ${description}.`, cloud: clouds[index] } }}
        />
      )
    return spreads && <Sized>{(size) => <SpreadChart size={size} title={side} {...spreads[index]} />}</Sized>
  }
  return (
    <>
      <div className="view-bar">
        <ViewChoices {...props} />
        <Legend colouring={clouds?.[0].colouring} />
      </div>
      <div className="before-after">
        {['Before', 'After'].map((side, index) => (
          <div key={side} className="pane">
            <h3>{side}</h3>
            {contentOf(side, index)}
          </div>
        ))}
      </div>
      <figcaption>
        <strong>{description.charAt(0).toUpperCase() + description.slice(1)}.</strong>{' '}
        <span className="muted">{caption}</span>
      </figcaption>
    </>
  )
}
