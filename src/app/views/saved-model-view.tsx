import { Fragment, useState } from 'react'
import type { SavedModelPicture } from '../../notebook/pictures/saved-model.ts'
import { addStyles } from '../lazy-styles.ts'
import css from '../styles/saved-model.css?inline'
import TryRow from '../try-row/try-row.tsx'
import type { ViewProps } from './view-props.ts'

addStyles(css)

const ignore = () => {}

export default function SavedModelView({
  picture: { facts, canTry },
  cellId,
  canAddCells,
}: ViewProps<SavedModelPicture>) {
  const [start, setStart] = useState({})
  return (
    <div className="saved-model">
      <dl>
        {facts.map(([label, text]) => (
          <Fragment key={label}>
            <dt className="muted">{label}</dt>
            <dd>{text}</dd>
          </Fragment>
        ))}
      </dl>
      {canAddCells && (
        <p className="muted">To use it on many rows, drop a table with these columns on the page.</p>
      )}
      {canTry && <TryRow cellId={cellId} frame={0} hint={ignore} {...{ start, setStart }} />}
    </div>
  )
}
