import { Fragment, useEffect, useState } from 'react'
import { paintInk } from '../../charts/paint-ink.ts'
import { formatCount } from '../../core/words.ts'
import type { RowCard } from '../../notebook/pictures/row-card.ts'
import { useNotebook } from '../editor/context.ts'

export function RowTooltip({ cellId, row }: { cellId: string; row: number }) {
  const session = useNotebook((state) => state.session)
  const [card, setCard] = useState<RowCard>()
  useEffect(() => {
    let isWanted = true
    void session
      .then((remote) => remote.describeRow(cellId, row))
      .then((described) => isWanted && setCard(described))
    return () => {
      isWanted = false
    }
  }, [session, cellId, row])
  if (!card) return null
  const { image } = card
  return (
    <div className="row-card">
      {image && <canvas ref={(canvas) => paintInk(canvas, image)} width={image.side} height={image.side} />}
      <dl>
        <dt>Row</dt>
        <dd>{formatCount(card.number)}</dd>
        {card.fields.map(([name, value]) => (
          <Fragment key={name}>
            <dt className="ellipsis">{name}</dt>
            <dd className="ellipsis">{value}</dd>
          </Fragment>
        ))}
        {card.moreFields > 0 && <dt>and {formatCount(card.moreFields)} more</dt>}
      </dl>
    </div>
  )
}
