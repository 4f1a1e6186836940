import { lazy, Suspense } from 'react'
import { Tab, TabList, TabPanel, Tabs } from 'react-aria-components'
import type { EvaluationPicture } from '../../notebook/pictures/evaluation.ts'
import { LinkedMatrix } from './evaluation/matrix.tsx'
import { RowScatter, ViewChoices } from './parts.tsx'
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
  const { picture, view, setView } = props
  const { tabs, panel } = picture
  if (tabs.length === 1) return <Overview {...props} />
  // The panel follows a moment later, when the worker has made it.
  const tab = tabs.find((name) => name === view?.tab) ?? tabs[0]
  return (
    <Tabs className="tabs" selectedKey={tab} onSelectionChange={(chosen) => setView({ tab: chosen })}>
      <div className="view-bar">
        <TabList aria-label="Views of the evaluation" className="tab-list" data-no-export>
          {tabs.map((name) => (
            <Tab key={name} id={name} className="tab">
              {name}
            </Tab>
          ))}
        </TabList>
        <ViewChoices {...props} />
      </div>
      <TabPanel key={tab} id={tab}>
        <Suspense fallback={<Overview {...props} />}>
          {panel ? <CloserLook {...props} panel={panel} /> : <Overview {...props} />}
        </Suspense>
      </TabPanel>
    </Tabs>
  )
}
