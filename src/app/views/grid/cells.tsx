import { memo } from 'react'
import { DistributionMarks } from '../../../charts/mini-distribution.tsx'
import type { Distribution } from '../../../notebook/pictures/distribution.ts'
import type { GridCell, GridHeading, GridSort } from '../../../notebook/pictures/grid.ts'
import { Icon } from '../../controls/icon.tsx'

const PADDING = 12

type Manner = Partial<Pick<GridHeading, 'isNumber' | 'isNew'>>

interface Placed {
  readonly column: number
  readonly left: number
  readonly width: number
  /** Given only to the cell under the cursor. */
  readonly id?: string
}

/** The row names are column 1. */
function placing({ column, left, width, id }: Placed, { isNumber, isNew }: Manner = {}) {
  return {
    id,
    'aria-colindex': column + 2,
    'data-number': isNumber || undefined,
    'data-new': isNew || undefined,
    style: { left, width },
  }
}

const wordsOf = ({ extent, missing }: Distribution) => [extent, missing].filter(Boolean).join(', ')

function Shape({ of, width, height }: { of: Distribution; width: number; height: number }) {
  const size = { width: width - 2 * PADDING, height }
  return (
    <svg {...size} aria-hidden="true">
      <DistributionMarks {...of} {...size} />
    </svg>
  )
}

export function wholeText(cell: GridCell | undefined): string | undefined {
  if (!cell) return cell === null ? 'missing' : undefined
  return 'text' in cell ? (cell.whole ?? cell.text) : wordsOf(cell)
}

export const HeadingCell = memo(function HeadingCell({
  heading,
  sort,
  ...placed
}: Placed & { heading?: GridHeading; sort?: GridSort }) {
  const { name, kind, distribution, sortKey } = heading ?? {}
  const isSorted = sort && sort.column === sortKey
  const direction = sort?.descending ? 'descending' : 'ascending'
  return (
    <div
      role="columnheader"
      {...placing(placed, heading)}
      aria-sort={isSorted ? direction : undefined}
      data-sortable={sortKey !== undefined || undefined}
      title={[name, kind, distribution && wordsOf(distribution)].filter(Boolean).join('\n')}
    >
      <strong>
        <span className="ellipsis">{name}</span>
        {isSorted && <Icon name={sort.descending ? 'down' : 'up'} />}
      </strong>
      {distribution && (
        <>
          <small className="ellipsis">{kind}</small>
          <Shape of={distribution} width={placed.width} height={22} />
          <small className="ellipsis">{distribution.extent}</small>
          <small className="ellipsis">{distribution.missing}</small>
        </>
      )}
    </div>
  )
})

function contentOf(cell: GridCell | undefined, width: number) {
  if (cell === undefined) return null
  if (cell === null) return <span className="grid-missing">missing</span>
  if ('text' in cell) return cell.text
  return (
    <>
      <Shape of={cell} width={width} height={18} />
      <span className="visually-hidden" data-no-export>
        {wordsOf(cell)}
      </span>
    </>
  )
}

/** `cell` is undefined until the worker has sent it. */
export const BodyCell = memo(function BodyCell({
  cell,
  isNumber,
  isNew,
  ...placed
}: Placed & Manner & { cell?: GridCell }) {
  return (
    <div role="gridcell" {...placing(placed, { isNumber, isNew })} title={wholeText(cell)}>
      {contentOf(cell, placed.width)}
    </div>
  )
})
