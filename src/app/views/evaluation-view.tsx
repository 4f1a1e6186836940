import { lazy, Suspense } from 'react'
import type { EvaluationPicture } from '../../notebook/pictures/evaluation.ts'
import { LinkedMatrix } from './evaluation/matrix.tsx'
import { RowScatter } from './parts.tsx'
import { TabbedView } from './tabbed-view.tsx'
import type { ViewProps } from './view-props.ts'

const CloserLook = lazy(() => import('./evaluation/closer-look.tsx'))

function Overview(props: ViewProps<EvaluationPicture>) {
  const { figure, meaning, baseline, confusion, cloud } = props.picture
  return (
    <div className="evaluation">
      <p className="verdict">
        <strong>{figure}</strong> <span>{meaning}</span> <span className="muted">{baseline}</span>
      </p>
      {confusion && (
        <LinkedMatrix cellId={props.cellId} confusion={confusion} cellOfRow={props.picture.cellOfRow!} />
      )}
      {cloud && (
        <RowScatter
          of={{ ...props, picture: { ...props.picture, cloud } }}
          overlay={({ left, right, top, bottom }) => (
            <line className="guide" x1={left} y1={bottom} x2={right} y2={top} />
          )}
        />
      )}
    </div>
  )
}

export default function EvaluationView(props: ViewProps<EvaluationPicture>) {
  const { tabs, panel } = props.picture
  if (tabs.length === 1) return <Overview {...props} />
  return (
    <TabbedView of={props} label="Views of the evaluation">
      <Suspense fallback={<Overview {...props} />}>
        {panel ? <CloserLook {...props} panel={panel} /> : <Overview {...props} />}
      </Suspense>
    </TabbedView>
  )
}
